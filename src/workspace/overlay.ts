import path from "node:path";
import type { ts } from "../compiler.js";
import { isFile, isWithin, realPath } from "../files/paths.js";

/** Texts that stand in for what is on disk, and for files that are not there yet. */
export type Overlay = ReadonlyMap<string, string>;

/** Lets imports resolve to an overlay's new files, also through a link to their package. */
export function withOverlay<Host extends ts.ModuleResolutionHost>(host: Host, overlay: Overlay): Host {
  const created = [...overlay.keys()].filter((file) => !isFile(file));
  if (created.length === 0) return host;
  const names = new Set(created.flatMap((file) => file.split("/")));
  const isCreated = (file: string): boolean =>
    names.has(path.basename(file)) && created.some((known) => isWithin(realPath(file), known));
  return {
    ...host,
    fileExists: (file) => host.fileExists(file) || (isCreated(file) && overlay.has(realPath(file))),
    directoryExists: (folder) => host.directoryExists?.(folder) !== false || isCreated(folder),
    realpath: realPath,
  };
}
