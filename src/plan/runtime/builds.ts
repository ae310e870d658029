// What a project's build would make of a file that is not there yet.
import picomatch from "picomatch";
import { ts } from "../../compiler.js";
import * as paths from "../../files/paths.js";
import { isDeclarationFile } from "../../files/source-kinds.js";
import type { Project } from "../../workspace/projects.js";

/** Whether the manifest's `type` and a file's ending decide between CommonJS and ES modules, as in Node.js. */
export function followsNode({ options: { module } }: Project): boolean {
  return module !== undefined && module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext;
}

/** The folder that every source must be in. A file outside it is an error, or moves all of the output. */
export function sourceRootOf({ options, folder, fileNames }: Project): string | undefined {
  const { rootDir, composite, outDir, noEmit } = options;
  if (rootDir || composite) return rootDir ?? folder;
  const sources = fileNames.filter((file) => !isDeclarationFile(file));
  if (!outDir || noEmit || sources.length === 0) return undefined;
  return paths.commonFolder(sources.map(paths.folderOf));
}

export function matchesAny(folder: string, patterns: readonly string[], file: string): boolean {
  // Only `*` and `?` mean something in a tsconfig, and a folder stands for all that is in it.
  const globs = patterns.map((pattern) => paths.absolute(folder, pattern).replace(/[()[\]{}!+@|]/g, "\\$&"));
  return globs.some((glob) => picomatch([glob, `${glob}/**`], { dot: true })(file));
}

export function isIncluded(project: Project, file: string): boolean {
  if (project.fileNames.includes(file)) return true;
  const { includes, excludes } = project.patterns;
  return matchesAny(project.folder, includes, file) && !matchesAny(project.folder, excludes, file);
}
