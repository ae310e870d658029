// Follows built files (`dist/index.d.ts`), whether they exist or not, back to the source they come from.
import { firstOf } from "../collections.js";
import { absolute, commonFolder, folderOf, isFile, isWithin, relative } from "../files/paths.js";
import { isDeclarationFile, TYPESCRIPT_ENDINGS, withoutExtension } from "../files/source-kinds.js";
import type { Layout } from "./layout.js";
import { entryPoints, type Package, starIn } from "./packages.js";
import type { Project } from "./projects.js";

const SOURCE_ENDINGS = [".", "/index."].flatMap((start) => TYPESCRIPT_ENDINGS.map((ending) => start + ending));
const OUTPUT_FOLDERS = /^((dist|lib|build|out|esm|cjs|es|types|typings|commonjs|node|browser)([-.]\w+)?\/)*/;

function likelySourceRootOf({ options, folder, fileNames }: Project): string {
  const sources = fileNames.filter((file) => !isDeclarationFile(file));
  return options.rootDir ?? (sources.length > 0 ? commonFolder(sources.map(folderOf)) : folder);
}

export function sourceOfBuilt(built: string, owner: Package | undefined, { projects }: Layout): string | undefined {
  const stem = withoutExtension(built);
  const byConfig = projects.flatMap((project) =>
    [project.options.outDir, project.options.declarationDir].flatMap((output) =>
      output && isWithin(output, stem)
        ? [likelySourceRootOf(project), project.folder].map((root) => absolute(root, relative(output, stem)))
        : [],
    ),
  );
  // A bundler's output folder is in no tsconfig, so go by convention.
  const inner = owner && relative(owner.folder, stem).replace(OUTPUT_FOLDERS, "");
  const byConvention = owner ? [`${owner.folder}/src/${inner}`, `${owner.folder}/${inner}`] : [];
  return firstOf([stem, ...byConfig, ...byConvention], (base) => SOURCE_ENDINGS.map((end) => base + end).find(isFile));
}

/** The source behind `package/subpath`, going by the manifest alone. */
export function sourceOfEntry(owner: Package, subpath: string, layout: Layout): string | undefined {
  const offered = [...entryPoints(owner.manifest)].flatMap(([pattern, files]) => {
    const star = starIn(pattern, subpath);
    return star === undefined ? [] : files.map((file) => (pattern.includes("*") ? file.replaceAll("*", star) : file));
  });
  const candidates = offered.length > 0 ? offered : [subpath === "." ? "index" : subpath];
  return firstOf(candidates, (file) => sourceOfBuilt(absolute(owner.folder, file), owner, layout));
}
