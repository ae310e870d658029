// Many small packages in one workspace, so that one run answers for all of them.
import { type Files, OPTIONS, Sandbox } from "./sandbox.js";

export interface PackageSpec {
  files: Files;
  options?: object;
  manifest?: object;
}

/** Each package is `@shop/<name>` in the folder `<name>`, and resolves as a bundler does unless its options differ. */
export function workspaceWith(packages: Record<string, PackageSpec>) {
  const sandbox = new Sandbox({ "package.json": { private: true, workspaces: Object.keys(packages) } });
  for (const [name, { files, options, manifest }] of Object.entries(packages)) {
    const own = {
      "package.json": { name: `@shop/${name}`, private: true, type: "module", ...manifest },
      "tsconfig.json": { compilerOptions: { ...OPTIONS, module: "preserve", ...options } },
      ...files,
    };
    sandbox.write(Object.fromEntries(Object.entries(own).map(([file, text]) => [`${name}/${file}`, text])));
    sandbox.link(`node_modules/@shop/${name}`, `../../${name}`);
  }
  return sandbox;
}

export const copiesIn = (sandbox: Sandbox, folders: string[]) =>
  folders
    .flatMap((folder) => Object.entries(sandbox.snapshot(folder)))
    .flatMap(([file, text]) => (text.includes("// The unnull runtime.") ? [file] : []));
