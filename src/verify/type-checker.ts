import type { ts } from "../compiler.js";

export interface Diagnostic {
  readonly file: string;
  readonly start: number;
  readonly end: number;
  readonly code: number;
  readonly message: string;
}

/** Files that are checked together, under the options that their project gives them. */
export interface Unit {
  readonly folder: string;
  readonly options: ts.CompilerOptions;
  readonly roots: readonly string[];
  /** The roots that no other unit checks under equivalent options. */
  readonly checked: readonly string[];
}

export type Texts = ReadonlyMap<string, string>;

export interface TypeChecker {
  /** The errors in some files of a unit, as they are on disk. */
  before(unit: Unit, files: readonly string[]): Promise<Diagnostic[]>;
  /** The same with `texts` in place of what is on disk. */
  after(unit: Unit, files: readonly string[], texts: Texts): Promise<Diagnostic[]>;
}

export function emitsDeclarations({ declaration, composite, isolatedDeclarations }: ts.CompilerOptions): boolean {
  return Boolean(declaration || composite || isolatedDeclarations);
}
