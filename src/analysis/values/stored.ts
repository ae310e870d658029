// One step back from a parameter or a field, to the values that the project puts there.
import { memoize, memoizeWeakly } from "../../collections.js";
import { ts } from "../../compiler.js";
import { isStrictAbout } from "../../workspace/compiler-options.js";
import { isOwnCode } from "../../workspace/file-kinds.js";
import { callGraphOf } from "../effects/call-graph.js";
import type { Analysis } from "../semantics/analysis.js";
import { argumentsAt, mentionsOfFunction } from "../semantics/flow/arguments.js";
import { accessOn, isWritten, methodCallOn, withWrappers } from "../syntax/expressions.js";
import { flowOwnerOf, isInlineFunction, nameOf, positionOf } from "../syntax/functions.js";
import { isMarked } from "../syntax/members.js";

export interface Stored {
  readonly values: readonly ts.Expression[];
  /** False where the project may put in more than can be seen. What comes from outside it is taken at its word. */
  readonly isComplete: boolean;
}

export function storedInParameter(analysis: Analysis, parameter: ts.ParameterDeclaration): Stored {
  const position = positionOf(parameter);
  const values: ts.Expression[] = [];
  let isComplete = true;
  for (const mention of mentionsOfFunction(analysis)(parameter.parent)) {
    const given = argumentsAt(mention)?.slice(0, position + 1);
    if (given) values.push(...given.slice(position));
    isComplete &&= given ? !given.some(ts.isSpreadElement) : isCalledByLibrary(analysis, mention);
  }
  return { values, isComplete };
}

/** A callback that is written in a library's call. One that is passed by name may get an array's doubtful elements. */
function isCalledByLibrary(analysis: Analysis, mention: ts.Expression): boolean {
  const call = withWrappers(mention).parent;
  if (!isInlineFunction(mention) || !ts.isCallOrNewExpression(call)) return false;
  const { routines, parameters, isUnknown } = callGraphOf(analysis).calleesOf(call);
  return routines.length + parameters.length === 0 && !isUnknown;
}

export function storedInMember(analysis: Analysis, member: ts.Symbol): Stored {
  const own = (member.declarations ?? []).filter((declaration) => isOwnCode(declaration.getSourceFile()));
  const parts = own.map(storedInDeclaration(analysis));
  return { values: parts.flatMap(({ values }) => values), isComplete: parts.every(({ isComplete }) => isComplete) };
}

const storedInDeclaration = memoizeWeakly((analysis: Analysis) =>
  memoize((member: ts.Declaration): Stored => {
    const name = nameOf(member) ?? "";
    const assigned = callGraphOf(analysis).implementers.assignedTo([member], name);
    const passed = ts.isParameter(member) ? storedInParameter(analysis, member) : { values: [], isComplete: true };
    // An interface's member is filled by the object literals that are written for that interface.
    const definitions = ts.isPropertySignature(member) ? definitionsOf(analysis, member, name) : [member];
    const values = [...passed.values, ...assigned, ...definitions.flatMap(initialValueOf)];
    return { values, isComplete: passed.isComplete && !mayBeUnset(analysis, member, assigned) };
  }),
);

/** A field with no initial value, which the compiler does not hold the constructor to set. */
function mayBeUnset({ workspace }: Analysis, member: ts.Node, assigned: readonly ts.Expression[]): boolean {
  if (!ts.isPropertyDeclaration(member) || member.initializer) return false;
  if (isMarked(member, "Static") || isMarked(member, "Ambient") || isMarked(member, "Abstract")) return true;
  const { options } = workspace.loader.projectOf(member.getSourceFile().fileName);
  const isInConstructor = (value: ts.Node): boolean => ts.isConstructorDeclaration(flowOwnerOf(value));
  return (
    !(options.strictPropertyInitialization ?? isStrictAbout(options, "strictNullChecks")) &&
    !assigned.some(isInConstructor)
  );
}

/** What is put into the array, map or set that this mention names: `rows.push(row)`, `rows[at] = row`. */
export function addedTo(container: ts.Expression): readonly ts.Expression[] {
  const element = accessOn(container);
  const write = element && ts.isElementAccessExpression(element) && isWritten(element) ? element.parent : undefined;
  if (write && ts.isBinaryExpression(write)) return [write.right];
  return methodCallOn(container, /^(push|unshift|splice|fill|set|add)$/)?.arguments ?? [];
}

function definitionsOf({ index, types, checker }: Analysis, signature: ts.PropertySignature, name: string): ts.Node[] {
  return index.named(name).flatMap(({ parent }) => {
    if (!ts.isPropertyAssignment(parent) && !ts.isShorthandPropertyAssignment(parent)) return [];
    const expected = checker.getContextualType(parent.parent);
    const declared = expected && types.declarationsOf(checker.getAwaitedType(expected) ?? expected, name);
    return declared?.includes(signature) ? parent : [];
  });
}

function initialValueOf(member: ts.Node): ts.Expression[] {
  if (ts.isShorthandPropertyAssignment(member)) return [member.name];
  const { initializer } = member as Partial<ts.PropertyDeclaration>;
  return initializer ? [initializer] : [];
}
