// bus.emit("ready", store) ... bus.on("ready", (it: any) => it[name]()): the trace back from `it` ends in a library.
// Such a value can be any object that loses its type somewhere, and only those.
import { memoizeWeakly, unique } from "../../collections.js";
import { ts } from "../../compiler.js";
import type { Analysis } from "../semantics/analysis.js";
import type { Call } from "../semantics/builtins.js";
import { isOfTheLanguage } from "../semantics/flow/arguments.js";
import type { Origin } from "../semantics/flow/origins.js";
import { typesAt } from "../semantics/flow/shapes.js";
import { subtypesOf } from "../semantics/subtypes.js";
import { callSignaturesOf, isUntyped } from "../semantics/types.js";
import { descendants, isBinary, isLiteral, withoutWrappers } from "../syntax/expressions.js";
import { isInlineFunction } from "../syntax/functions.js";
import { isLogging } from "../syntax/logging.js";
import { valueOfProperty } from "../syntax/members.js";

/** Whether the trace gave up at a type that says nothing about the object. */
export function isLost({ ending, type }: Origin): boolean {
  return ending === "lost" && saysNothing(type);
}

function saysNothing(type: ts.Type): boolean {
  const isOpenParameter = type.isTypeParameter() && type.symbol?.declarations?.some(ts.isTypeParameterDeclaration);
  return isUntyped(type) || (type.flags & ts.TypeFlags.NonPrimitive) !== 0 || isOpenParameter === true;
}

/**
 * The types of the values that code outside tests passes, assigns or casts to `any`, `unknown`, `object` or a type
 * parameter. This asks the checker about most arguments in the program, so it is for the few projects that need it.
 */
export const untypedObjectsOf: (analysis: Analysis) => ts.Type[] = memoizeWeakly((analysis) => {
  const { index, types, checker, workspace } = analysis;
  const isOpen = (type: ts.Type | undefined): boolean => type !== undefined && saysNothing(type);
  const assignments = index.files
    .filter(({ fileName }) => !workspace.isTest(fileName))
    .flatMap((file) => descendants(file).filter((node) => isBinary(node, ts.SyntaxKind.EqualsToken)));
  const values = [
    ...index.calls.flatMap((call) => untypedArgumentsOf(analysis, call)),
    ...index.casts.filter(({ type }) => isOpen(types.of(type))).map(({ expression }) => expression),
    ...index.annotated.flatMap(({ type, initializer }) =>
      type && initializer && isOpen(types.of(type)) ? initializer : [],
    ),
    ...assignments.filter(({ left, right }) => mayBeObject(right) && isOpen(types.of(left))).map(({ right }) => right),
  ];
  const objects = unique(
    values
      .filter((value) => !workspace.isInTest(value))
      .flatMap(withContents)
      .flatMap((value) => typesAt(analysis, types.of(value), []))
      .map((type) => checker.getApparentType(type)),
  );
  return [...objects, ...objects.flatMap((type) => subtypesOf(analysis, type))];
});

function untypedArgumentsOf(analysis: Analysis, call: Call): ts.Expression[] {
  const { types, checker } = analysis;
  const given = call.arguments ?? [];
  if (!given.some(mayBeObject) || isLogging(call)) return [];
  // Any overload may be the one. Finding out which would cost a check of every such call in the program.
  const callee = checker.getNonNullableType(types.of(call.expression));
  const signatures = ts.isNewExpression(call) ? callee.getConstructSignatures() : callSignaturesOf(callee);
  const overloads = signatures.map(({ declaration }) => declaration);
  // `push(item: T)` keeps the type of what it is given, unless the array is one of `any`.
  const isStandard = overloads.some((it) => it && analysis.program.isSourceFileDefaultLibrary(it.getSourceFile()));
  if (isStandard && isOfTheLanguage(analysis, call))
    return given.filter((argument) => saysNothing(checker.getContextualType(argument) ?? checker.getAnyType()));
  const takesAnything = (overload: (typeof overloads)[number], position: number): boolean => {
    const parameters = [...(overload?.parameters ?? [])].filter(ts.isParameter);
    const parameter = parameters[Math.min(position, parameters.length - 1)];
    const type = parameter && types.of(parameter);
    const expected = parameter?.dotDotDotToken ? (type?.getNumberIndexType() ?? type) : type;
    return !expected || saysNothing(expected);
  };
  const losesType = (at: number): boolean => overloads.length === 0 || overloads.some((it) => takesAnything(it, at));
  return given.filter((argument, at) => mayBeObject(argument) && losesType(at));
}

function mayBeObject(value: ts.Expression): boolean {
  return !isLiteral(value) && !isInlineFunction(value) && !ts.isTemplateExpression(value);
}

/** The value, and whatever an object or an array that is written in its place holds. */
function withContents(expression: ts.Expression): ts.Expression[] {
  const value = withoutWrappers(expression);
  if (ts.isArrayLiteralExpression(value)) return value.elements.flatMap(withContents);
  const parts = ts.isObjectLiteralExpression(value) ? value.properties.flatMap((it) => valueOfProperty(it) ?? []) : [];
  return [value, ...parts.flatMap(withContents)];
}
