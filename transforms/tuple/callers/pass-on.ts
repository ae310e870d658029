// const [error, user] = find(id);
// if (error) return [error, null];    ->    return find(id);
// return [null, user];
import { contains, soleStatementOf, statementsAfter } from "../../../src/analysis/syntax/expressions.js";
import { ts } from "../../../src/compiler.js";
import { type Code, code, textOf } from "../../../src/edit/code.js";
import { hasComments, isCommented } from "../../../src/edit/comments.js";
import { type Variant, payloadKey, variantOf } from "../layout/roles.js";
import { type Pairs, withoutAssertions } from "../pairs.js";
import type { Held } from "./consumers.js";
import type { Slots } from "./slots.js";

/** Where a pair is taken apart only to be put together again, the Result is returned as it is. */
export function passOn(pairs: Pairs, held: Held, slots: Slots, variable: Code): void {
  const { holder, outcome, reads, forwards, unpackings } = held;
  const { plan } = pairs;
  const { editor } = plan;
  const statement = ts.isVariableDeclaration(holder) ? soleStatementOf(holder) : undefined;
  if (!statement || reads.length !== 3 || forwards.length + unpackings.length > 0 || slots.source.isHelper) return;
  const [guard, last] = statementsAfter(statement);
  if (!guard || !last || !ts.isIfStatement(guard) || guard.elseStatement) return;
  const [only, ...others] = ts.isBlock(guard.thenStatement) ? guard.thenStatement.statements : [guard.thenStatement];
  const tested = reads.find(({ node }) => contains(guard.expression, node));
  const found = tested && slots.testOf(tested);
  const isPlainGuard = found?.test.node === guard.expression && found.ok === false && found.err === true;

  const repacked = (exit: ts.Statement | undefined, variant: Variant): ts.Expression | undefined => {
    const value = exit && ts.isReturnStatement(exit) ? exit.expression : undefined;
    const made = value && pairs.literals.get(value);
    const payload = made && made.literal.entries.get(payloadKey(made.change.shape.layout, variant) ?? "");
    const read = payload && reads.find(({ node }) => node === withoutAssertions(payload));
    const isSame = made && read && variantOf(made.change.shape.layout, made.literal) === variant;
    return isSame && pairs.payloads.get(read.node)?.variant === variant ? value : undefined;
  };
  const success = repacked(last, "ok");
  if (!isPlainGuard || others.length > 0 || !success || !repacked(only, "err")) return;
  if (hasComments(guard) || isCommented(guard)) return;
  const isRemarked = hasComments(statement, [outcome]) || hasComments(last) || isCommented(last);
  // The rewrite of a try statement takes its blocks apart, statement by statement.
  if (isRemarked || ts.findAncestor(statement, ts.isTryStatement))
    return editor.remove(guard, [slots.source.change], () => textOf(editor.wrapped(success)) === textOf(variable));
  const refinement = plan.refinement(statement, "pass-on");
  const span = { start: statement.getStart(), end: last.end };
  if (refinement)
    editor.replaceSpan(span, [refinement], () => code`return ${editor.code(outcome)}${plan.style.semicolon}`);
}
