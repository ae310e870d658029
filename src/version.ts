import fs from "node:fs";

/** The folder of unnull's own package, whether this file runs from `src`, from `dist/src` or in the bundle in `dist/bin`. */
export const PACKAGE_ROOT: URL = new URL(
  fs.existsSync(new URL("../package.json", import.meta.url)) ? "../" : "../../",
  import.meta.url,
);

interface OwnManifest {
  readonly version: string;
  readonly optionalDependencies: Readonly<Record<string, string>>;
}

export function ownManifest(): OwnManifest {
  return JSON.parse(fs.readFileSync(new URL("package.json", PACKAGE_ROOT), "utf8")) as OwnManifest;
}

export function version(): string {
  return ownManifest().version;
}
