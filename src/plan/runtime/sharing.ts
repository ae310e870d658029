// One copy serves a workspace where the other packages depend on its package and can import the file by name.
import { firstOf } from "../../collections.js";
import { ts } from "../../compiler.js";
import { relative } from "../../files/paths.js";
import { isTypeScriptSource, withoutExtension } from "../../files/source-kinds.js";
import { declaredRange, entryPoints, type Manifest, type Package, starIn } from "../../workspace/packages.js";
import type { Workspace } from "../../workspace/workspace.js";
import { followsNode, isIncluded, sourceRootOf } from "./builds.js";

/** The name by which the package in `home` imports the runtime at `location`, if it can. */
export function sharedNameOf(workspace: Workspace, location: string, home: string): string | undefined {
  const [owner, user] = [workspace.packageOf(location), workspace.packageOf(`${home}/index.ts`)];
  if (!owner || !user || !dependsOn(user, owner)) return undefined;
  const project = workspace.loader.projectOf(`${home}/index.ts`);
  const isNode = followsNode(project);
  const isRequired = project.options.module === ts.ModuleKind.CommonJS || (isNode && user.manifest.type !== "module");
  // Not every Node.js can require an ES module.
  const hasCommonJs =
    owner.manifest.type !== "module" || JSON.stringify(owner.manifest.exports ?? "").includes('"require"');
  if (isRequired && !hasCommonJs) return undefined;
  const subpath = owner.manifest.exports
    ? exportedAs(owner.manifest, formsOf(workspace, owner, location))
    : deepPathOf(owner, location, isNode && !isRequired);
  return subpath && `${owner.manifest.name}${subpath.slice(1)}`;
}

/** A published package takes only its `dependencies` and peers along. */
export function dependsOn(user: Package, { folder, manifest: { name } }: Package): boolean {
  const manifest = user.manifest.private ? user.manifest : { ...user.manifest, devDependencies: {} };
  return user.folder !== folder && name !== undefined && declaredRange({ ...user, manifest }, name) !== undefined;
}

/** Lets the new imports resolve to the source, since no build has the file yet. Call it before the program loads. */
export function expectSharedRuntime(workspace: Workspace, requested: string | undefined): void {
  if (!requested) return;
  for (const { folder } of workspace.layout.members) {
    const name = sharedNameOf(workspace, requested, folder);
    if (name) workspace.loader.resolver.expected.set(name, requested);
  }
}

/** The file and what the compiler builds from it, as a manifest spells them. */
function formsOf({ loader }: Workspace, { folder }: Package, location: string): string[] {
  const project = loader.projectOf(location);
  const [{ outDir, noEmit }, root] = [project.options, sourceRootOf(project)];
  const isBuilt = outDir && root && !noEmit && isIncluded(project, location);
  const built = isBuilt ? [`${outDir}/${relative(root, location).replace(/ts$/, "js")}`] : [];
  return [location, ...built].map((file) => `./${relative(folder, file)}`);
}

function exportedAs(manifest: Manifest, forms: readonly string[]): string | undefined {
  const keys = Object.keys(manifest.exports ?? {});
  return firstOf(entryPoints({ exports: manifest.exports }), ([key, files]) => {
    const stars = files.flatMap((file) => forms.flatMap((form) => starIn(file, form) ?? []));
    const subpath = stars[0] === undefined ? undefined : key.replace("*", stars[0]);
    // A longer key wins, and may lead elsewhere or forbid the path.
    const isOutdone = (other: string): boolean =>
      other !== key && starIn(other, subpath ?? "") !== undefined && (other === subpath || other.length > key.length);
    return key.includes("*") && keys.some(isOutdone) ? undefined : subpath;
  });
}

/** Without `exports` every file can be imported, but source only where the package is used as source. */
function deepPathOf({ folder, manifest }: Package, location: string, needsEnding: boolean): string | undefined {
  const entries = entryPoints(manifest).get(".") ?? [];
  if (entries.length === 0 || !entries.every(isTypeScriptSource)) return undefined;
  const inner = `./${relative(folder, location)}`;
  return needsEnding || !inner.endsWith(".ts") ? inner.replace(/ts$/, "js") : withoutExtension(inner);
}
