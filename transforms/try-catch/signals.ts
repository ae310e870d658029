// try { if (done()) break; step() }   ->   Try.run(() => { if (done()) return true; step(); return false })
// A block that leaves on some paths only has its closure say which it took. The jump is made outside.
import { isLiteral } from "../../src/analysis/syntax/expressions.js";
import { catcherOf } from "../../src/analysis/syntax/functions.js";
import { groupBy } from "../../src/collections.js";
import { ts } from "../../src/compiler.js";
import type { Blocker } from "../../src/vocabulary/blocker.js";

export interface Signals {
  readonly kind: "signals";
  readonly exits: readonly ts.Statement[];
  /** The exits by their keyword and label, such as `continue outer`. Undefined where they return values: `{ returned: value }`. */
  readonly byWords: ReadonlyMap<string, readonly ts.Statement[]> | undefined;
  /** Why no plainer form will do. */
  readonly cause: Blocker;
}

export function signalsOf(
  statement: ts.TryStatement,
  exits: readonly ts.Statement[],
  cause: Blocker,
): Signals | Blocker {
  // An exit within an inner try block is rewritten for that block's closure, so the inner statement has to be converted first.
  if (exits.some((exit) => catcherOf(exit) !== statement)) return cause;
  const values = exits.filter(ts.isReturnStatement).map(({ expression }) => expression);
  const areAlike = values.every((value) => (!value || isLiteral(value)) && value?.getText() === values[0]?.getText());
  if (areAlike) return { kind: "signals", exits, byWords: groupBy(exits, wordsOf), cause };
  return values.length === exits.length ? { kind: "signals", exits, byWords: undefined, cause } : cause;
}

function wordsOf(exit: ts.Statement): string {
  if (!ts.isBreakOrContinueStatement(exit)) return "return";
  const keyword = ts.isBreakStatement(exit) ? "break" : "continue";
  return exit.label ? `${keyword} ${exit.label.text}` : keyword;
}
