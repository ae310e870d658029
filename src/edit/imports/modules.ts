import type { ts } from "../../compiler.js";
import type { ImportHabit, ImportKind } from "./habit.js";

/** What must stay of an import whose names are all gone, so that its module loads as it did. */
export type Remainder = "nothing" | "bare-import" | "empty-list";

/** What lies behind the module names of one file. */
export interface Modules {
  /** How this file spells the module. */
  specifierOf(module: string): string;
  kindOf(module: string): ImportKind;
  isModule(declaration: ts.ImportDeclaration, module: string): boolean;
  /** A runtime copy or a target's library, whose loading does nothing. */
  isOurs(declaration: ts.ImportDeclaration): boolean;
  /** Whether a function of this file can be called while that import loads. */
  canCallBack(declaration: ts.ImportDeclaration): boolean;
  remainderOf(declaration: ts.ImportDeclaration): Remainder;
  /** The project's habit, for a file that shows none of its own. */
  usualHabit(): ImportHabit;
}
