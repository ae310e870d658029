import { type Absence, isConst } from "../../../src/analysis/syntax/expressions.js";
import { ts } from "../../../src/compiler.js";
import { hasComments } from "../../../src/edit/comments.js";
import type { Change } from "../../../src/vocabulary/change.js";
import type { OptionTracker } from "../tracker.js";

/** An expression that is, or can be had as, an Option. */
export interface IdiomSite {
  readonly tracker: OptionTracker;
  readonly node: ts.Expression;
  /** What stands around it, parentheses aside. */
  readonly user: ts.Node;
  readonly owners: readonly Change[];
}

/** Registers a better way to write the code around a site, if it has one. An edit that renders nothing leaves the bridge. */
export type Idiom = (site: IdiomSite) => void;

/** A statement `const user = userOf(id);` whose value is an Option. */
export interface OptionConstant {
  readonly statement: ts.VariableStatement;
  readonly declaration: ts.VariableDeclaration;
  readonly value: ts.Expression;
  readonly absences: readonly Absence[];
}

export function optionConstantAt(tracker: OptionTracker, statement: ts.Node | undefined): OptionConstant | undefined {
  if (!statement || !ts.isVariableStatement(statement)) return undefined;
  const [declaration, ...others] = statement.declarationList.declarations;
  const value = declaration?.initializer;
  if (!value || others.length > 0 || !isConst(declaration) || hasComments(statement, [value])) return undefined;
  const absences = tracker.ready(value)?.absences;
  return absences && { statement, declaration, value, absences };
}
