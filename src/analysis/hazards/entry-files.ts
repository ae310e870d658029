// The files whose exports a package offers to its users. A package is public unless its manifest shows otherwise.
import picomatch from "picomatch";
import { firstOf, groupBy, memoize } from "../../collections.js";
import type { ts } from "../../compiler.js";
import type { Warn } from "../../errors.js";
import { absolute, ancestors, folderOf, isFile, isWithin, relative } from "../../files/paths.js";
import { readJsonc } from "../../files/settings-files.js";
import { isCodeFile, withoutExtension } from "../../files/source-kinds.js";
import { LIBRARY_SETTINGS } from "../../frameworks/angular.js";
import { FRAMEWORKS } from "../../frameworks/index.js";
import { entryPoints, type Manifest, type Package } from "../../workspace/packages.js";
import { sourceOfBuilt } from "../../workspace/sources-of-builds.js";
import type { Workspace } from "../../workspace/workspace.js";
import type { Analysis } from "../semantics/analysis.js";
import { hasModule } from "./frameworks.js";

const JSR_MANIFESTS = ["jsr.json", "jsr.jsonc"];

export function entryFilesOf({ index, workspace }: Analysis, warn: Warn): ts.SourceFile[] {
  const sources = index.files.filter(({ fileName }) => !workspace.isTest(fileName));
  const jsrPackageAt = memoize(readJsrPackage);
  const jsrOwners = groupBy(sources, ({ fileName }) =>
    firstOf(ancestors(folderOf(fileName)), (folder) =>
      isWithin(workspace.layout.root, folder) ? jsrPackageAt(folder) : undefined,
    ),
  );
  const npmOwners = [...groupBy(sources, ({ fileName }) => workspace.packageOf(fileName)?.folder).values()].map(
    (files) => [files[0] && workspace.packageOf(files[0].fileName), files] as const,
  );
  return [...npmOwners, ...jsrOwners].flatMap(([owner, files]) => {
    if (!owner) return [];
    if (!owner.manifest.private) return entriesOf(workspace, owner, files, warn);
    if (looksPublished(workspace, owner) && files.some(({ fileName }) => workspace.isInScope(fileName)))
      warn(
        `${nameOf(owner)} is marked "private" but looks published. Its exports count as not public, so they may change: callers outside this workspace are not updated.`,
      );
    return [];
  });
}

const nameOf = ({ manifest, folder }: Package): string => manifest.name ?? folder;

/** A JSR manifest describes a package once it has `exports`. */
function readJsrPackage(folder: string): Package | undefined {
  return firstOf(JSR_MANIFESTS, (name) => {
    const file = `${folder}/${name}`;
    const { name: given, exports } = ((isFile(file) && readJsonc(file)) || {}) as Manifest;
    return exports ? { folder, manifest: { name: given ?? folder, exports } } : undefined;
  });
}

/** A package marked `private` may still be published from its build folder, under another manifest. */
function looksPublished({ layout }: Workspace, { folder, manifest }: Package): boolean {
  const { publishConfig, files, scripts, version, exports, module, types, typings } = manifest;
  // Within a workspace, entry points are there for the other members.
  const offersEntries = layout.members.length < 2 && version && (exports ?? module ?? types ?? typings);
  const isLibrary = isFile(`${folder}/${LIBRARY_SETTINGS}`);
  return Boolean(publishConfig || files || scripts?.prepublishOnly || offersEntries || isLibrary);
}

/** Of a package with no entry point: whether it has a page, or the config of a framework that builds sites. */
function isApplication({ folder, manifest }: Package): boolean {
  if (manifest.files ?? manifest.publishConfig ?? hasModule(folder, "index")) return false;
  return isFile(`${folder}/index.html`) || FRAMEWORKS.some(({ config }) => config && hasModule(folder, config));
}

function entriesOf(workspace: Workspace, owner: Package, files: ts.SourceFile[], warn: Warn): ts.SourceFile[] {
  const sourcesOf = (file: string): ts.SourceFile[] => {
    if (file.includes("*")) return filesMatching(file, owner, files);
    const source = sourceOfBuilt(absolute(owner.folder, file), owner, workspace.layout);
    return files.filter(({ fileName }) => fileName === source);
  };
  const everyExport = (cause: string): ts.SourceFile[] => {
    if (files.some(({ fileName }) => workspace.isInScope(fileName)))
      warn(`${cause}, so every export of ${nameOf(owner)} counts as public.`);
    return files;
  };
  const { publishConfig } = owner.manifest;
  const offers = [owner.manifest, publishConfig ?? {}].flatMap((manifest) => [...entryPoints(manifest).values()]);
  if (offers.length === 0) {
    // npm publishes nothing that has no name. A manifest that cannot be read is empty, and shows nothing.
    if (!owner.manifest.name && Object.keys(owner.manifest).length > 0) return [];
    if (isApplication(owner)) return [];
    const byDefault = files.filter(({ fileName }) => withoutExtension(fileName) === `${owner.folder}/index`);
    return byDefault.length > 0 ? byDefault : everyExport('package.json names no entry point and is not "private"');
  }
  const entries: ts.SourceFile[] = [];
  for (const offered of offers) {
    const code = offered.filter((file) => isCodeFile(file) || /\/[^./]*$|^[^./]+$/.test(file));
    const found = code.flatMap(sourcesOf);
    if (code.length > 0 && found.length === 0) return everyExport(`Cannot tell which source ${code[0]} is built from`);
    entries.push(...found);
  }
  return entries;
}

/** `./dist/utils/*.js` is taken to offer the sources in any `utils` folder. Matching too many only converts less. */
function filesMatching(pattern: string, owner: Package, files: readonly ts.SourceFile[]): ts.SourceFile[] {
  const inner = withoutExtension(pattern)
    .replace(/^\.\//, "")
    .replace(/^((dist|lib|build|out|esm|cjs|types)\/)+/, "");
  const matches = picomatch([`**/${inner}`, `**/${inner.replace("*", "**/*")}`]);
  return files.filter(({ fileName }) => matches(withoutExtension(relative(owner.folder, fileName))));
}
