// Try.run((): State => ({ kind: "read" }))
// In a closure a value loses the type that its destination gave it, unless the closure is annotated.
import { isUntyped, membersOf, statedAbsences } from "../../src/analysis/semantics/types.js";
import { booleanOf, contains, isLiteral, withoutParentheses } from "../../src/analysis/syntax/expressions.js";
import {
  flowOwnerOf,
  isAbsentTypeNode,
  isAsync,
  isImplementation,
  promisedTypeNode,
  returnedExpressions,
  unionMembers,
} from "../../src/analysis/syntax/functions.js";
import { ts } from "../../src/compiler.js";
import { type Code, code, joined, sequence } from "../../src/edit/code.js";
import { Layer } from "../../src/edit/editor.js";
import { typeText } from "../../src/edit/type-text.js";
import type { FilePlan } from "../../src/plan/file-plan.js";

/** What the closure's value must be assignable to. */
export interface Expected {
  /** Undefined where it cannot be written. */
  type(): Code | undefined;
  /** Whether inference is sure to give another type. */
  readonly isNeeded: boolean;
}

/** The type of the variable that the block's last statement assigns. */
export function variableTypeOf(
  plan: FilePlan,
  name: ts.Identifier,
  value: ts.Expression,
  isUnwrapped: boolean,
): Expected | undefined {
  const { types } = plan.analysis;
  const variable = types.declarationOf(name);
  const annotation =
    variable && ts.isVariableDeclaration(variable) && variable.getSourceFile() === plan.file
      ? variable.type
      : undefined;
  if (!annotation) return undefined;
  // The assignment narrows `T | undefined` to `T`, and later code may count on that.
  const members = unionMembers(annotation);
  const present = members.filter((member) => !isAbsentTypeNode(member) && !ts.isFunctionTypeNode(member));
  const isNarrowing =
    present.length < members.length &&
    present.length + members.filter(isAbsentTypeNode).length === members.length &&
    !plan.editor.isEdited(annotation) &&
    !isUntyped(types.of(value)) &&
    statedAbsences(types.of(value)).length === 0;
  const type = (): Code =>
    joined(
      present.map((member) => plan.editor.code(member)),
      " | ",
    );
  return isNarrowing
    ? { type, isNeeded: needsContext(plan, value) }
    : annotated(plan, annotation, [value], isUnwrapped);
}

/** The return type of the function around a block. `mayBePromise` says that the closure does not await its values. */
export function returnTypeOf(
  plan: FilePlan,
  block: ts.Block,
  { isUnwrapped = false, mayBePromise = false },
): Expected | undefined {
  const { analysis } = plan;
  const { types } = analysis;
  const fn = flowOwnerOf(block);
  if (!isImplementation(fn) || fn.asteriskToken || (fn.type && ts.isTypePredicateNode(fn.type))) return undefined;
  const values = returnedExpressions(fn).filter((value) => contains(block, value));
  const promises = mayBePromise ? values.filter((value) => types.isThenable(types.of(value))) : [];
  if (fn.type) {
    const promised = promisedTypeNode(fn.type);
    const expected = annotated(plan, promises.length > 0 ? fn.type : (promised ?? fn.type), values, isUnwrapped);
    const isMixed = promised && isAsync(fn) && promises.length > 0 && promises.length < values.length && !isUnwrapped;
    return expected && isMixed
      ? { ...expected, type: () => code`${plan.editor.wrapped(promised)} | ${expected.type() ?? ""}` }
      : expected;
  }
  // Inferred from all its returns together, the function's type keeps literals that a closure's would widen.
  const literals = values.filter(
    (value) => ts.isLiteralExpression(value) || (ts.isObjectLiteralExpression(value) && needsContext(plan, value)),
  );
  if (literals.length === 0 || promises.length > 0 || plan.returns.rewritersOf(fn).length > 0) return undefined;
  const result = types.resultOf(fn);
  const type = (): Code | undefined => {
    const text = typeText(analysis, [result], block);
    return text === undefined ? undefined : sequence([text]);
  };
  const keepsLiterals = membersOf(result).some((member) => member.isLiteral());
  return { type, isNeeded: keepsLiterals };
}

/** The closure's type, from the annotation of the values' destination. `isUnwrapped` says that they lack their Option. */
function annotated(
  plan: FilePlan,
  annotation: ts.TypeNode,
  values: readonly ts.Expression[],
  isUnwrapped: boolean,
): Expected | undefined {
  const { editor } = plan;
  const kinds = isUnwrapped ? values.map((value) => editor.wrapped(value).form?.kind) : [];
  // The annotation describes a pair such as `[T, null]`, and not the `T` that the closure now returns.
  if (kinds.includes("ok")) return undefined;
  const type = editor.wrapped(annotation);
  const isOnlyValue = kinds.length === 1 && kinds[0] === "some" && returnsOnlyThis(values[0]);
  const present = isOnlyValue && type.form?.kind === "some" ? type.form.inner : undefined;
  return {
    type: () => present ?? (isUnwrapped ? editor.code(annotation) : type),
    isNeeded: values.some((value) => needsContext(plan, value)),
  };
}

/** Whether the value is in the last statement of its try block. */
function returnsOnlyThis(value: ts.Expression | undefined): boolean {
  const statement = value && ts.findAncestor(value, ts.isStatement);
  const block = statement?.parent;
  return (
    block !== undefined && ts.isBlock(block) && ts.isTryStatement(block.parent) && block.statements.at(-1) === statement
  );
}

/** Whether the value takes its type from where it goes, as `{ kind: "a" }` and `new Map()` do. */
function needsContext(plan: FilePlan, expression: ts.Expression): boolean {
  const { types, checker } = plan.analysis;
  const node = withoutParentheses(expression);
  if (
    plan.editor.isEdited(expression, Layer.Wrap) &&
    ts.isArrayLiteralExpression(node) &&
    checker.isTupleType(types.of(node))
  )
    return false;
  if (ts.isAwaitExpression(node)) return needsContext(plan, node.expression);
  if (ts.isConditionalExpression(node)) return needsContext(plan, node.whenTrue) || needsContext(plan, node.whenFalse);
  if (isLiteral(node)) {
    const wanted = checker.getContextualType(expression);
    return (
      ts.isLiteralExpression(node) &&
      wanted !== undefined &&
      !checker.isTypeAssignableTo(
        checker.getBaseTypeOfLiteralType(types.of(node)),
        checker.getAwaitedType(wanted) ?? wanted,
      ) &&
      !isUntyped(wanted)
    );
  }
  if (ts.isCallExpression(node) || ts.isNewExpression(node)) {
    const callee = node.typeArguments ? undefined : checker.getNonNullableType(types.of(node.expression));
    const signatures =
      (ts.isNewExpression(node) ? callee?.getConstructSignatures() : callee?.getCallSignatures()) ?? [];
    return signatures.some(({ declaration }) => declaration !== undefined && hasUnboundTypeParameter(declaration));
  }
  if (ts.isArrayLiteralExpression(node))
    return checker.isTupleType(types.of(node)) || node.elements.some((element) => needsContext(plan, element));
  if (!ts.isObjectLiteralExpression(node)) return ts.isFunctionLike(node);
  return node.properties.some((property) =>
    ts.isPropertyAssignment(property)
      ? booleanOf(property.initializer) !== undefined || needsContext(plan, property.initializer)
      : ts.isFunctionLike(property),
  );
}

/** A type parameter that no argument can settle. */
function hasUnboundTypeParameter({
  typeParameters = [],
  parameters,
}: ts.SignatureDeclaration | ts.JSDocSignature): boolean {
  const spelled = new Set(parameters.flatMap((parameter) => parameter.getText().match(/[\w$]+/g) ?? []));
  return typeParameters.some(
    (parameter) => ts.isTypeParameterDeclaration(parameter) && !spelled.has(parameter.name.text),
  );
}
