import type { ts } from "../../compiler.js";
import type { Package } from "../../workspace/packages.js";
import type { Types } from "./types.js";

/** The part of an `Analysis` that can also be had for a program that ESLint owns: no index, and no loader. */
export interface ProjectFacts {
  readonly program: ts.Program;
  readonly checker: ts.TypeChecker;
  readonly types: Types;
  readonly workspace: {
    readonly layout: { readonly root: string };
    packageOf(file: string): Package | undefined;
  };
}
