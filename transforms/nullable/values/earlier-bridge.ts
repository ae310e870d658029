// find(id).toNull(), which an earlier run wrote, is the Option find(id).
import { callGraphOf } from "../../../src/analysis/effects/call-graph.js";
import {
  type Absence,
  absenceOf,
  withoutParentheses,
  withoutWrappers,
} from "../../../src/analysis/syntax/expressions.js";
import { isImplementation, returnedExpressions } from "../../../src/analysis/syntax/functions.js";
import { mayHideFalsy } from "../../../src/analysis/values/doubts.js";
import { ts } from "../../../src/compiler.js";
import type { Code } from "../../../src/edit/code.js";
import { hasComments } from "../../../src/edit/comments.js";
import { Precedence } from "../../../src/edit/precedence.js";
import { wrappersDeclaredIn } from "../../../src/libraries/index.js";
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

/** Whether the Option may hold something that only a cast or `any` calls truthy. It may, if its maker is out of sight. */
function wrapsDoubtfulValue(tracker: OptionTracker, option: ts.Expression): boolean {
  const { analysis } = tracker.plan;
  const options = new Set([option]);
  for (const next of options) {
    const node = withoutWrappers(analysis.types.constantBehind(next) ?? next);
    const written = writtenAt(tracker, node, "from", "none");
    if (written) {
      if (written.operands.some((value) => mayHideFalsy(analysis, value))) return true;
    } else if (ts.isAwaitExpression(node)) options.add(node.expression);
    else if (ts.isConditionalExpression(node)) options.add(node.whenTrue).add(node.whenFalse);
    else {
      const { routines, isUnknown } = callGraphOf(analysis).calleesOf(node);
      const makers = routines
        .filter(isImplementation)
        .filter((fn) => wrappersDeclaredIn(fn.getSourceFile()).length === 0);
      if (isUnknown || makers.length === 0) return true;
      for (const returned of makers.flatMap(returnedExpressions)) options.add(returned);
    }
  }
  return false;
}
