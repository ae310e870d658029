// find(id).toNull(), which an earlier run wrote, is the Option find(id).
import { type Absence, absenceOf, withoutParentheses } from "../../../src/analysis/syntax/expressions.js";
import { isImplementation, ownNodes } from "../../../src/analysis/syntax/functions.js";
import { Doubt, doubtAbout } from "../../../src/analysis/values/doubts.js";
import { ts } from "../../../src/compiler.js";
import type { Code } from "../../../src/edit/code.js";
import { hasComments } from "../../../src/edit/comments.js";
import { Precedence } from "../../../src/edit/precedence.js";
import type { Operation } from "../../../src/libraries/library.js";
import type { OptionTracker, OptionValue } from "../tracker.js";
import { orNone, withFallback } from "./compound.js";
import { UNWRAPPING, resultOf, writtenAt } from "./earlier.js";
import { chainAt } from "./optional-chain.js";

const BRIDGES: Partial<Record<Operation, Absence>> = { toNull: "null", toUndefined: "undefined" };

export function earlierBridgeAt(tracker: OptionTracker, node: ts.Expression): OptionValue | undefined {
  const written = writtenAt(tracker, node, ...UNWRAPPING);
  const [receiver, argument] = written?.operands ?? [];
  if (!written || !receiver || hasComments(node, written.operands)) return undefined;
  const fallback = written.operation === "unwrapOrElse" ? argument && resultOf(argument) : argument;
  const absence = BRIDGES[written.operation] ?? (fallback && absenceOf(fallback));
  const source: OptionValue = {
    code: () => receiverCode(tracker, receiver),
    absences: absence ? [absence] : [],
    change: undefined,
    kind: "call",
    mayBeFalsy: wrapsDoubtfulValue(tracker, receiver),
  };
  if (!tracker.isOpenChain(node)) {
    const isLazy = fallback && (written.operation === "unwrapOrElse" || ts.isIdentifier(fallback));
    return absence ? source : isLazy ? withFallback(tracker, node, source, fallback) : undefined;
  }
  return absence && (chainAt(tracker, receiver, source) ?? orNone(tracker, source));
}

function receiverCode(tracker: OptionTracker, receiver: ts.Expression): Code {
  const inner = withoutParentheses(receiver);
  const written = tracker.plan.editor.code(hasComments(receiver, [inner]) ? receiver : inner);
  const isClosed = written.precedence === Precedence.OptionalChain && !tracker.isOpenChain(inner);
  return isClosed ? { ...written, precedence: Precedence.Call } : written;
}

/** Whether the function that gave the Option wraps something that only a cast or `any` calls truthy. */
function wrapsDoubtfulValue(tracker: OptionTracker, option: ts.Expression): boolean {
  const { types } = tracker;
  const node = withoutParentheses(types.constantBehind(option) ?? option);
  const call = ts.isAwaitExpression(node) ? node.expression : node;
  const callee = ts.isCallExpression(call) ? types.calledBy(call) : undefined;
  const wrapped =
    callee && isImplementation(callee)
      ? ownNodes(callee.body).flatMap((part) => writtenAt(tracker, part, "from")?.operands ?? [])
      : [];
  return wrapped.some((value) => doubtAbout(tracker.plan.analysis, value) & Doubt.Falsy);
}
