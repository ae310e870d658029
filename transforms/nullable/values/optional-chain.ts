// find(id)?.profile.name   ->   find(id).map((user) => user.profile.name)
import { type Absence, isAccess } from "../../../src/analysis/syntax/expressions.js";
import { uncheckedAbsences } from "../../../src/analysis/values/doubts.js";
import { unique } from "../../../src/collections.js";
import { ts } from "../../../src/compiler.js";
import { lambda, sequence } from "../../../src/edit/code.js";
import { hasComments } from "../../../src/edit/comments.js";
import { Layer } from "../../../src/edit/editor.js";
import { Precedence } from "../../../src/edit/precedence.js";
import { isCallee } from "../../../src/edit/receivers.js";
import { indentOf } from "../../../src/edit/style.js";
import type { OptionTracker, OptionValue } from "../tracker.js";
import { isEarlierBridge } from "./earlier.js";

export function chainAt(tracker: OptionTracker, node: ts.Expression, source?: OptionValue): OptionValue | undefined {
  const { editor, option, names } = tracker.plan;
  // `(find(id)?.format)?.(7)` calls a method on its object, which the mapped member would no longer have.
  if (isAccess(node) && isCallee(node)) return undefined;
  const start =
    editor.isEdited(node, Layer.Call) || tracker.promises.has(node)
      ? undefined
      : chainStart(tracker, node, source !== undefined);
  if (!start) return undefined;
  const { link, first, moved } = start;
  const isOpenAfter = hasLinkBetween(node, link);
  const own = source?.absences ?? absencesAtEnd(tracker, node);
  const marked = tracker.deferred(node, moved);
  if (!marked) return undefined;
  const withParts: OptionValue["withParts"] = (build, scope) => {
    const initial = first.kind === "variable" ? link.expression.getText().charAt(0) : "";
    const name = names.parameter(scope, [...names.forValue(link.expression), initial]);
    const body = sequence(
      [name, tracker.afterLink(link, node.end)],
      isOpenAfter ? Precedence.OptionalChain : Precedence.Call,
    );
    const startsLine = /^\s*\n/.test(tracker.plan.file.text.slice(link.expression.end, link.end));
    const receiver = startsLine ? { ...first.code(), brokenFrom: indentOf(node) } : first.code();
    return marked(build(receiver, name, body, isOpenAfter || own.length > 0));
  };
  return {
    code: () =>
      withParts(
        // `find(id)?.name ?? "?"` also covers a `name` that is missing in spite of its type, so the map must too.
        (receiver, name, body) =>
          source ? option.andThen(receiver, lambda(name, body)) : option.map(receiver, name, body, true),
        node,
      ),
    withParts: source ? undefined : withParts,
    absences: unique(["undefined" as const, ...own]),
    change: source?.change ?? first.change,
    kind: "derived",
  };
}

/** The leftmost `?.` on an Option from which the rest of the chain can go into one callback as it is written. */
function chainStart(
  tracker: OptionTracker,
  node: ts.Expression,
  endsInOption: boolean,
): { link: ts.OptionalChain; first: OptionValue; moved: ts.Node[] } | undefined {
  const isOption = (link: ts.Node): boolean => tracker.sources.has(link) || isEarlierBridge(tracker, link);
  const moved: ts.Node[] = [];
  let found: ReturnType<typeof chainStart>;
  for (let link: ts.Node = node; ts.isOptionalChain(link) && !ts.isNonNullExpression(link); link = link.expression) {
    const isRewritten = isOption(link) || tracker.promises.has(link) || tracker.plan.editor.isEdited(link, Layer.Call);
    if (ts.isCallExpression(link)) moved.push(...link.arguments);
    if (ts.isElementAccessExpression(link)) moved.push(link.argumentExpression);
    if (
      tracker.closedLinks.has(link) ||
      (link !== node && isRewritten) ||
      hasComments(link, [link.expression, ...moved])
    )
      break;
    if (!link.questionDotToken) continue;
    const isInner = ts.isOptionalChain(link.expression) && !isOption(link.expression);
    const first = isInner && !endsInOption ? undefined : tracker.ready(link.expression);
    if (first) found = { link, first, moved: [...moved] };
    // A converted call at the end has to be reached for sure, or it would give undefined and not an Option.
    if (found || endsInOption) break;
  }
  return found;
}

function hasLinkBetween(outer: ts.Node, inner: ts.Node): boolean {
  if (outer === inner || !ts.isOptionalChain(outer)) return false;
  return (
    (!ts.isNonNullExpression(outer) && outer.questionDotToken !== undefined) || hasLinkBetween(outer.expression, inner)
  );
}

/** The absences of `name` itself in `user?.name`. The chain's type cannot tell, since it always has undefined. */
function absencesAtEnd(tracker: OptionTracker, node: ts.Expression): readonly Absence[] {
  const { types } = tracker;
  const member = ts.isPropertyAccessExpression(node) ? types.checker.getSymbolAtLocation(node.name) : undefined;
  const stated = types.possibleAbsences(member ? types.checker.getTypeOfSymbol(member) : types.of(node));
  return unique([...stated, ...uncheckedAbsences(tracker.plan.analysis, node)]);
}
