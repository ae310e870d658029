// await save(user);        a failure goes unnoticed, now that save returns a Result
import { callSignaturesOf, membersOf, presentMembers } from "../../analysis/semantics/types.js";
import { isCallTo, isMethodCall, isShortCircuit, withoutWrappers } from "../../analysis/syntax/expressions.js";
import { isInlineFunction, returnedExpressions } from "../../analysis/syntax/functions.js";
import { firstOf } from "../../collections.js";
import { ts } from "../../compiler.js";
import type { Wrapper } from "../../libraries/library.js";
import type { Mend } from "../mends/mend.js";
import { mendsOfDropped, mendsOfDroppingCallback } from "../mends/unused.js";
import { nounOf, spelled } from "../wrappers/spelling.js";
import type { Hit, Rule, RuleContext } from "./rule.js";

const { SyntaxKind } = ts;

/** An array's methods that hand back what was already in it. */
const REARRANGES = /^(pop|shift|splice|sort|reverse|fill|copyWithin)$/;

export const unusedResult: Rule = {
  kinds: [
    SyntaxKind.ExpressionStatement,
    SyntaxKind.ArrowFunction,
    SyntaxKind.FunctionExpression,
    SyntaxKind.CallExpression,
  ],
  readsTests: true,
  dependsOnOtherFiles: () => true,
  hitsAt(node, context) {
    if (ts.isCallExpression(node)) return isMethodCall(node, /^forEach$/) ? droppedByName(context, node) : [];
    if (!context.wrappers.concern(node)) return [];
    if (ts.isExpressionStatement(node)) return dropped(context, node.expression);
    // `const again = () => save()`, or a callback with a return type, gives the Result to its caller.
    if (!isInlineFunction(node) || node.type || (ts.isVariableDeclaration(node.parent) && !node.parent.type)) return [];
    const hits = returnedExpressions(node).flatMap((result) => dropped(context, result));
    return hits.length > 0 && isResultIgnored(context, node) ? hits : [];
  },
};

/** The calls whose Result is lost when the value of this expression is. */
function dropped(context: RuleContext, expression: ts.Expression): Hit[] {
  const node = withoutWrappers(expression);
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].flatMap((it) => dropped(context, it));
  if (ts.isBinaryExpression(node)) {
    const isSequence = node.operatorToken.kind === SyntaxKind.CommaToken;
    const parts = isSequence ? [node.left, node.right] : isShortCircuit(node) ? [node.right] : [];
    return parts.flatMap((part) => dropped(context, part));
  }
  const isAwaited = ts.isAwaitExpression(node);
  if (!isAwaited && !ts.isCallExpression(node)) return [];
  const wrapper = resultIn(context, context.wrappers.typeOf(node));
  if (!wrapper || handsBack(context, node)) return [];
  const optOut = isAwaited ? "void (await ...)" : "void before the call";
  return [hitAt(node, wrapper, optOut, () => mendsOfDropped(context, node, wrapper))];
}

/** `items.forEach(save)` */
function droppedByName(context: RuleContext, call: ts.CallExpression): Hit[] {
  const [callback] = call.arguments;
  if (!callback || isInlineFunction(callback) || !context.wrappers.concern(call)) return [];
  const signatures = context.wrappers.typeOf(callback)?.getCallSignatures() ?? [];
  const wrapper = firstOf(signatures, (signature) => resultIn(context, signature.getReturnType()));
  if (!wrapper || !isResultIgnored(context, callback)) return [];
  const mends = (): Mend[] => mendsOfDroppingCallback(context, callback, wrapper);
  return [hitAt(callback, wrapper, "a callback that uses void", mends)];
}

function hitAt(node: ts.Expression, wrapper: Wrapper, optOut: string, mends: () => Mend[]): Hit {
  const message = `This drops ${nounOf(wrapper)}, so a failure goes unnoticed. Test it with ${spelled(wrapper, "isAbsent")} or return it; to ignore the failure, write ${optOut}.`;
  return { node, shown: node, content: [node], message, isMigratable: false, mends };
}

/** A Result, the promise of one, or an array of either. */
function resultIn({ wrappers, types, checker }: RuleContext, type: ts.Type | undefined): Wrapper | undefined {
  const awaited = (it: ts.Type): ts.Type => (types.isThenable(it) ? (checker.getAwaitedType(it) ?? it) : it);
  const values = type ? presentMembers(type).map(awaited) : [];
  const candidates = values.flatMap((value) => [value, ...wrappers.elementsOf(value).map(awaited)]);
  return candidates.map((candidate) => wrappers.among(candidate)).find((wrapper) => wrapper?.kind === "result");
}

function handsBack({ types, wrappers }: RuleContext, node: ts.Expression): boolean {
  if (isMethodCall(node, REARRANGES)) return wrappers.elementsOf(types.of(node.expression.expression)).length > 0;
  return isCallTo(node, /^Object\.(assign|freeze|seal)$/);
}

/** A callback may return anything where `void` is expected. */
function isResultIgnored({ checker }: RuleContext, callback: ts.Expression): boolean {
  const signatures = callSignaturesOf(checker.getContextualType(callback));
  const isVoid = (signature: ts.Signature): boolean =>
    membersOf(signature.getReturnType()).every(({ flags }) => flags & ts.TypeFlags.Void);
  return signatures.length > 0 && signatures.every(isVoid);
}
