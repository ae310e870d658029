// Small sources that have Options and Results, in each library.
import fs from "node:fs";
import { TARGETS } from "../support/programs.js";
import { REPO, type Sandbox } from "../support/sandbox.js";

export const RUNTIME = fs.readFileSync(`${REPO}/src/runtime/option-result.ts`, "utf8");

export const BUILTIN = 'import type { Option, Result } from "./option-result.js";';
export const LIBRARIES = {
  builtin: [BUILTIN, ".isSome()", ".isErr()"],
  neverthrow: [
    'import type { Option } from "./option-result.js"; import type { Result } from "neverthrow";',
    ".isSome()",
    ".isErr()",
  ],
  "true-myth": ['import type { Maybe as Option, Result } from "true-myth";', ".isJust.", ".isErr "],
  "effect 3": [
    'import type { Option } from "effect/Option"; import type { Either as Result } from "effect/Either";',
    "Option.isSome()",
    "Either.isLeft()",
  ],
  "effect 4": [
    'import type { Option } from "effect/Option"; import type { Result } from "effect/Result";',
    "Option.isSome()",
    "Result.isFailure()",
  ],
};

export const USERS = `
export type Found = Option<string>;
export declare function find(id: number): Option<string>;
export declare function findLater(id: number): Promise<Option<string>>;
export declare function save(id: number): Result<number, Error>;
export declare function saveLater(id: number): Promise<Result<number, Error>>;
`;
export const IMPORTS = 'import { type Found, find, findLater, save, saveLater } from "./users.js";\n';

export const EACH_LIBRARY = Object.keys(LIBRARIES);

/** Adds `src/users.ts`, and installs the library that its types are from. */
export function withLibrary(library: string, sandbox: Sandbox) {
  const { flag, installed } = TARGETS[library];
  if (installed) sandbox.install(flag, installed);
  return sandbox.write({ "src/option-result.ts": RUNTIME, "src/users.ts": LIBRARIES[library][0] + USERS });
}
