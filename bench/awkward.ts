// A workspace with all that makes a run slow: options that TypeScript 7 has dropped, eleven tsconfigs that overlap,
// a missing dependency, changes that must be withdrawn, and Prettier. Its code is that of the two real packages.
import fs from "node:fs";
import path from "node:path";
import { HOME, OLD_OPTIONS, OPTIONS, TOOLS, installPackage, prepared, put, sh } from "./setup.js";

export const WITHDRAWALS = 10;

/** Nothing declares that `Fixed` stands in for `Quota`, so only the compiler finds that `limit` cannot change. */
const unconvertible = (at: number): string => `export class Quota${at} {
  limit${at}(): number | undefined {
    return undefined;
  }
}

class Fixed${at} {
  limit${at}(): number {
    return ${at};
  }
}

export const quota${at}: Quota${at} = new Fixed${at}();
export const allowed${at} = quota${at}.limit${at}() ?? 0;
`;

const MEMBERS = [
  { name: "client", from: "matrix", parts: ["models", "crypto", "webrtc"] },
  { name: "core", from: "effect", parts: ["internal"] },
] as const;

export function awkwardWorkspace(): string {
  const root = path.join(HOME, "awkward");
  return prepared(root, () => {
    put(`${root}/package.json`, { private: true, workspaces: ["packages/*"] });
    put(`${root}/.prettierrc`, { printWidth: 120 });
    put(`${root}/tsconfig.json`, { compilerOptions: { ...OPTIONS, ...OLD_OPTIONS }, include: ["packages/*/src"] });
    for (const { name, from, parts } of MEMBERS) {
      const [source, folder] = [installPackage(from), `${root}/packages/${name}`];
      fs.cpSync(`${source}/src`, `${folder}/src`, { recursive: true });
      fs.cpSync(`${source}/node_modules`, `${root}/node_modules`, {
        recursive: true,
        filter: (file) => !file.endsWith(".bin"),
      });
      put(`${folder}/package.json`, { name, private: true });
      put(`${folder}/tsconfig.json`, { extends: "../../tsconfig.json", include: ["src"] });
      for (const [tool, compilerOptions] of Object.entries({ build: { sourceMap: true }, lint: {} }))
        put(`${folder}/${tool}/tsconfig.json`, { extends: "../tsconfig.json", compilerOptions, include: ["../src"] });
      for (const part of parts)
        put(`${folder}/src/${part}/tsconfig.json`, { extends: "../../tsconfig.json", include: [".", "../@types"] });
    }
    fs.rmSync(`${root}/node_modules/loglevel`, { recursive: true });

    const client = `${root}/packages/client/src`;
    for (let at = 0; at < WITHDRAWALS; at++) {
      put(`${client}/quotas/quota${at}.ts`, unconvertible(at));
      fs.appendFileSync(`${client}/matrix.ts`, `export * from "./quotas/quota${at}.ts";\n`);
    }
    fs.cpSync(`${TOOLS}/node_modules/prettier`, `${root}/node_modules/prettier`, { recursive: true });
    sh(root, process.execPath, "node_modules/prettier/bin/prettier.cjs", "--write", "packages/*/src/**/*.ts");
  });
}
