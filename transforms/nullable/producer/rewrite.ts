// return null  ->  return Option.none()
// return user  ->  return Option.some(user)
import { mayBePromise } from "../../../src/analysis/effects/promises.js";
import { neverReturns } from "../../../src/analysis/semantics/completion.js";
import { type Types, presentMembers, statedAbsences } from "../../../src/analysis/semantics/types.js";
import { descendants, isGlobal, isGlobalMember, withoutParentheses } from "../../../src/analysis/syntax/expressions.js";
import {
  isAbsentTypeNode,
  isAsync,
  promisedTypeNode,
  unionMembers,
  withoutTypeParentheses,
} from "../../../src/analysis/syntax/functions.js";
import { uncheckedAbsences } from "../../../src/analysis/values/doubts.js";
import { ts } from "../../../src/compiler.js";
import { type Code, call, code, joined, newline, noted, operand, sequence } from "../../../src/edit/code.js";
import { commentsIn, hasComments } from "../../../src/edit/comments.js";
import { Layer } from "../../../src/edit/editor.js";
import { Precedence } from "../../../src/edit/precedence.js";
import { indentOf } from "../../../src/edit/style.js";
import { typeText } from "../../../src/edit/type-text.js";
import type { FilePlan } from "../../../src/plan/file-plan.js";
import type { OptionTracker } from "../tracker.js";
import { withBranches } from "../values/compound.js";
import { passedThrough } from "../values/earlier.js";
import { correctDocComment } from "./doc-comment.js";
import { resolvedValue } from "./resolved.js";
import type { NullableChange } from "./shape.js";

export function rewriteProducer(
  tracker: OptionTracker,
  signature: ts.SignatureDeclaration,
  change: NullableChange,
): void {
  const { plan, types } = tracker;
  tracker.producers.set(signature, change);
  correctDocComment(plan, signature, change);
  plan.returns.rewrite(signature, {
    owner: change,
    isInsidePromise: change.shape.isAsync,
    nothing: () => plan.option.none(),
    type(previous, annotation) {
      const result = types.resultOf(signature);
      const optionOf = (present: Code): Code => plan.option.type(present, change.shape.isOpen);
      if (annotation && presentMembers(result).length > 0) return optionOf(presentType(plan, annotation));
      if (!annotation && previous) return optionOf(code`NonNullable<${previous}>`);
      const present = types.presentParts(presentMembers(result).length > 0 ? result : familyResult(tracker, change));
      const text = typeText(plan.analysis, present, signature) ?? (annotation && "never");
      return text ? optionOf(sequence([text])) : undefined;
    },
    value(expression) {
      if (neverReturns(types, expression)) return undefined;
      const bare = change.shape.isAsync ? settled(tracker, signature, expression) : tracker.from(expression);
      // A conditional keeps the parentheses that set it apart from the arrow.
      const isSetApart = ts.isParenthesizedExpression(expression) && ts.isArrowFunction(expression.parent);
      const wrapped = isSetApart ? operand(bare, Precedence.Coalesce) : bare;
      const isDoubtful = uncheckedAbsences(plan.analysis, resolvedValue(expression)?.value ?? expression).some(
        (absence) => !change.shape.absences.includes(absence),
      );
      // The result of another converted function has been marked there.
      const returned = withoutParentheses(expression);
      return isDoubtful && !tracker.sources.has(returned) && !tracker.promises.has(returned)
        ? noted(wrapped, { type: "review", change, at: expression, review: "unchecked-value" })
        : wrapped;
    },
  });
}

/** The value type for an implementation that only ever returns null: that of another member of its family. */
function familyResult({ types }: OptionTracker, { family }: NullableChange): ts.Type {
  const results = family.signatures.map((signature) => types.resultOf(signature));
  return results.find((result) => presentMembers(result).length > 0) ?? types.checker.getNeverType();
}

/** An annotation without its null and undefined, in the words that it was written in. */
export function presentType(plan: FilePlan, annotation: ts.TypeNode): Code {
  const { editor, analysis } = plan;
  const members = unionMembers(annotation).filter((member) => !isAbsentTypeNode(member));
  const spelled = members.map((member) => {
    const type = analysis.types.of(member);
    if (statedAbsences(type).length === 0)
      return members.length > 1 && ts.isFunctionOrConstructorTypeNode(member)
        ? code`(${editor.code(member)})`
        : editor.code(member);
    const argument = wrappedArgument(plan, member);
    if (argument) return presentType(plan, argument);
    const text = typeText(analysis, analysis.types.presentParts(type), annotation);
    return text && text.length <= 40 ? sequence([text]) : code`NonNullable<${editor.code(member)}>`;
  });
  const comments = commentsIn(annotation, members).map(({ start, end }) => {
    const endsLine = plan.file.text.startsWith("//", start);
    return code` ${editor.range(start, end)}${endsLine ? newline(indentOf(annotation)) : ""}`;
  });
  return sequence([joined(spelled, " | "), ...comments]);
}

/** The `User` of `Maybe<User>`, where `Maybe<T>` is `T` or nothing. */
function wrappedArgument({ analysis: { types, checker } }: FilePlan, type: ts.TypeNode): ts.TypeNode | undefined {
  if (!ts.isTypeReferenceNode(type) || type.typeArguments?.length !== 1) return undefined;
  const symbol = checker.getSymbolAtLocation(type.typeName);
  const alias = symbol && types.original(symbol).declarations?.find(ts.isTypeAliasDeclaration);
  const present = alias ? unionMembers(alias.type).filter((member) => !isAbsentTypeNode(member)) : [];
  const [only, parameter] = [present.length === 1 ? present[0] : undefined, alias?.typeParameters?.[0]];
  const isWrapper = only && parameter && types.of(only) === types.of(parameter);
  return isWrapper && !hasComments(type, type.typeArguments) ? type.typeArguments[0] : undefined;
}

/** The returned expression of a function that gives a promise. */
function settled(tracker: OptionTracker, fn: ts.SignatureDeclaration, expression: ts.Expression): Code {
  const { plan, types } = tracker;
  const { editor, option } = plan;
  const node = hasComments(expression, [withoutParentheses(expression)]) ? expression : withoutParentheses(expression);
  const promised = promiseOfOption(tracker, node);
  if (promised) return promised;
  if (isAsync(fn) && !mayBePromise(plan.analysis, node)) return tracker.from(expression);
  if (ts.isConditionalExpression(node)) return withBranches(tracker, node, (branch) => settled(tracker, fn, branch));
  if (ts.isCallExpression(node) && isGlobalMember(node.expression, "Promise.reject")) return editor.code(node);

  const resolved = resolvedValue(node);
  const passedOn = resolved?.value && !hasComments(node, [resolved.value]) && promiseOfOption(tracker, resolved.value);
  if (passedOn) return call(editor.code(resolved.call.expression), passedOn);
  if (
    resolved &&
    !hasComments(node, resolved.call.arguments) &&
    !(resolved.value && mayBePromise(plan.analysis, resolved.value))
  ) {
    return sequence(
      [editor.code(resolved.call.expression), "(", resolved.value ? tracker.from(resolved.value) : option.none(), ")"],
      Precedence.Call,
    );
  }
  const awaitedType = types.checker.getAwaitedType(types.of(node));
  const isSure =
    option.isSomeForgiving &&
    awaitedType !== undefined &&
    types.possibleAbsences(awaitedType).length === 0 &&
    uncheckedAbsences(plan.analysis, node).length === 0;
  return plan.returns.intoPromise(
    fn,
    node,
    withOwnType(plan, fn, node),
    isSure && !ts.isNewExpression(node) ? option.some : option.from,
  );
}

/** A converted call, or one that an earlier run bridged with `then`. */
function promiseOfOption(tracker: OptionTracker, node: ts.Expression): Code | undefined {
  if (tracker.isOpenChain(node)) return undefined;
  const earlier = passedThrough(tracker, node, "toNull", "toUndefined", "unwrapOr");
  return earlier ? tracker.plan.editor.code(earlier) : tracker.promises.get(node)?.code();
}

/**
 * `return new Promise(...)` and `return request(url)` took their `T` from the return type. Once wrapped, they must
 * state it.
 */
function withOwnType({ editor, analysis }: FilePlan, fn: ts.SignatureDeclaration, node: ts.Expression): Code {
  const type = fn.type && promisedTypeNode(withoutTypeParentheses(fn.type));
  const isRewritten = editor.isEdited(node, Layer.Call) || editor.isEdited(node, Layer.Use);
  if (!type || !ts.isCallOrNewExpression(node) || node.typeArguments || isRewritten) return editor.code(node);
  if (!(ts.isNewExpression(node) ? isGlobal(node.expression, "Promise") : givesWhatIsAskedFor(analysis.types, node)))
    return editor.code(node);
  return sequence(
    [
      editor.range(node.getStart(), node.expression.end),
      "<",
      editor.code(type),
      ">",
      editor.range(node.expression.end, node.end),
    ],
    Precedence.Call,
  );
}

/** A call of `request<T>(url: string): Promise<T>`, where no argument says what `T` is. */
function givesWhatIsAskedFor(types: Types, call: ts.CallExpression): boolean {
  const callee = ts.isOptionalChain(call) ? undefined : types.calledBy(call);
  if (!callee || ts.isJSDocSignature(callee) || callee.typeParameters?.length !== 1) return false;
  const result = types.resultOf(callee);
  const mentionsIt = (node: ts.Node): boolean => ts.isTypeReferenceNode(node) && types.of(node) === result;
  return (
    callee.typeParameters.some((parameter) => types.of(parameter) === result) &&
    !callee.parameters.flatMap((parameter) => descendants(parameter)).some(mentionsIt)
  );
}
