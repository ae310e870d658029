// What a value may be although its type does not admit to it.
//   const user: User = JSON.parse(text);   anything, and so may its members
//   const [first] = names;                 undefined
//   let last: Error; ... return last!;     undefined
import { memoizeWeakly } from "../../collections.js";
import { ts } from "../../compiler.js";
import { libraryUseAt, runnerOf } from "../../libraries/index.js";
import { type Callees, callGraphOf } from "../effects/call-graph.js";
import { fixedPoint } from "../effects/fixed-point.js";
import { mayReachEnd } from "../semantics/completion.js";
import { settledWith } from "../semantics/flow/executors.js";
import {
  type Absence,
  type Access,
  absenceOf,
  descendants,
  isAccess,
  isBinary,
  isCast,
  isConst,
  isGlobalMember,
  isLiteral,
  isMethodCall,
  isWrapper,
  isWritten,
  keyOf,
} from "../syntax/expressions.js";
import {
  flowOwnerOf,
  isAwaiting,
  isImplementation,
  isInlineFunction,
  ownNodes,
  returnedExpressions,
} from "../syntax/functions.js";
import type { Analysis } from "../semantics/analysis.js";
import type { Binding } from "../semantics/references.js";
import {
  type Types,
  BOTH_ABSENCES,
  callSignaturesOf,
  isNever,
  isUntyped,
  membersOf,
  presentMembers,
  statedAbsences,
} from "../semantics/types.js";
import { isBinding, mentionsOf, testedAt } from "../semantics/variables.js";
import { type Stored, addedTo, storedInMember, storedInParameter } from "./stored.js";

const { AmpersandAmpersandToken, BarBarToken, CommaToken, EqualsToken, QuestionQuestionToken } = ts.SyntaxKind;

const LOGICAL_ASSIGNMENTS = [ts.SyntaxKind.QuestionQuestionEqualsToken, ts.SyntaxKind.BarBarEqualsToken];

/** Flags. `Members` says that nothing has checked the value's members and elements either. */
export const Doubt = { None: 0, Undefined: 1, Null: 2, Absent: 3, Falsy: 4, Members: 8, All: 15 } as const;

const tracersOf = memoizeWeakly((analysis: Analysis) => ({
  trusting: new Tracer(analysis, false),
  thorough: new Tracer(analysis, true),
}));

/**
 * Follows the value through any number of variables, calls and promises. Parameters and fields are taken at their word.
 */
export function doubtAbout(analysis: Analysis, expression: ts.Expression): number {
  return tracersOf(analysis).trusting.of(expression);
}

/**
 * Which of null and undefined the value may be although its type denies it, for a rewrite whose outcome depends on
 * that. It also follows an undefined through parameters and fields, and a value that it cannot trace may be undefined.
 */
export function hiddenAbsences(analysis: Analysis, expression: ts.Expression): Absence[] {
  return absencesIn(tracersOf(analysis).thorough.of(expression));
}

/** Whether only a cast, `any`, an index or a stale narrowing says that the value is there, or that it is truthy. */
export function isUnchecked(analysis: Analysis, expression: ts.Expression): boolean {
  return (doubtAbout(analysis, expression) & (Doubt.Absent | Doubt.Falsy)) !== 0;
}

export function absencesIn(doubt: number): Absence[] {
  return BOTH_ABSENCES.filter((absence) => doubt & flagsFor([absence]));
}

function flagsFor(absences: readonly Absence[]): number {
  return absences.reduce((all, absence) => all | (absence === "null" ? Doubt.Null : Doubt.Undefined), 0);
}

const inherited = (owner: number): number => (owner & Doubt.Members ? Doubt.All : Doubt.None);

class Tracer {
  private readonly analysis: Analysis;
  private readonly types: Types;
  private readonly isThorough: boolean;

  readonly of: (node: ts.Expression) => number = fixedPoint<ts.Expression, number>(Doubt.None, (node) => {
    const doubt = this.traced(node);
    return doubt && doubt & ~flagsFor(statedAbsences(this.types.of(node)));
  });

  constructor(analysis: Analysis, isThorough: boolean) {
    this.analysis = analysis;
    this.types = analysis.types;
    this.isThorough = isThorough;
  }

  private ofAll(values: readonly ts.Expression[]): number {
    return values.reduce((all, value) => all | this.of(value), 0);
  }

  /** What a parameter is given. */
  private ofArguments(parameter: ts.ParameterDeclaration): number {
    return this.isThorough ? this.ofStored(storedInParameter(this.analysis, parameter)) & Doubt.Absent : Doubt.None;
  }

  /** What a field is given. So many are filled from `any` that only an undefined is passed on. */
  private ofField(member: ts.Symbol): number {
    return this.isThorough ? this.ofStored(storedInMember(this.analysis, member)) & Doubt.Undefined : Doubt.None;
  }

  private ofStored({ values, isComplete }: Stored): number {
    return this.ofAll(values) | (isComplete ? Doubt.None : Doubt.Undefined);
  }

  /** The doubt about an array or another container that is filled with these. */
  private ofContainer(contents: number): number {
    return (contents & Doubt.Members) | (this.isThorough && contents & Doubt.Absent ? Doubt.Members : Doubt.None);
  }

  private traced(node: ts.Expression): number {
    const { types } = this;
    if (isCast(node) || ts.isNonNullExpression(node)) return this.of(node.expression) | this.hiddenByCast(node);
    if (isWrapper(node)) return this.of(node.expression);
    if (isLiteral(node) || ts.isObjectLiteralExpression(node)) return Doubt.None;
    if (ts.isArrayLiteralExpression(node))
      return this.isThorough ? this.ofContainer(this.ofAll(node.elements)) : Doubt.None;
    if (ts.isSpreadElement(node)) return this.of(node.expression) & Doubt.Members;
    if (ts.isAwaitExpression(node)) return isUntyped(types.of(node)) ? Doubt.All : this.of(node.expression);
    if (ts.isConditionalExpression(node)) return this.of(node.whenTrue) | this.of(node.whenFalse);
    if (isBinary(node, QuestionQuestionToken)) return (this.of(node.left) & ~Doubt.Absent) | this.of(node.right);
    if (isBinary(node, BarBarToken)) return (this.of(node.left) & Doubt.Members) | this.of(node.right);
    if (isBinary(node, AmpersandAmpersandToken)) return (this.of(node.left) & ~Doubt.Members) | this.of(node.right);
    if (isBinary(node, CommaToken, EqualsToken, ...LOGICAL_ASSIGNMENTS)) return this.of(node.right);
    if (ts.isIdentifier(node)) return this.ofName(node);
    if (ts.isCallExpression(node) && isGlobalMember(node.expression, "JSON.parse")) return Doubt.All & ~Doubt.Undefined;
    if (isUntyped(types.of(node))) return Doubt.All;
    if (isAccess(node)) return this.ofMember(node) | this.ofPayload(node);
    if (ts.isNewExpression(node)) return this.ofAll(settledWith(this.analysis, node, "resolve") ?? []);
    if (ts.isTaggedTemplateExpression(node)) return this.ofCallees(callGraphOf(this.analysis).calleesOf(node));
    return ts.isCallExpression(node) ? this.ofCall(node) | this.ofPayload(node) : Doubt.None;
  }

  /** The `result.value` of `const result = Try.run(work)` is what `work` returns, on every target. */
  private ofPayload(node: ts.Expression): number {
    const { checker } = this.types;
    const [result] = libraryUseAt(checker, node, "value", "unwrap", "unwrapOr", "unwrapOrElse")?.operands ?? [];
    const parts = result ? ownNodes(this.types.constantBehind(result) ?? result) : [];
    const works = parts.filter(isImplementation).filter((fn) => runnerOf(checker, fn));
    return this.ofAll(works.flatMap(returnedExpressions));
  }

  /** A promise has the doubt of the value that it gives. */
  private ofCall(call: ts.CallExpression): number {
    const graph = callGraphOf(this.analysis);
    if (!isMethodCall(call, /^(then|catch|finally)$/) || !this.types.isThenable(this.types.of(call)))
      return this.ofCallees(graph.calleesOf(call)) | this.ofGenericCall(call);
    const step = call.expression.name.text;
    const [first] = call.arguments;
    const passesOn = step !== "then" || !first || absenceOf(first) !== undefined;
    return (
      (passesOn ? this.of(call.expression.expression) : Doubt.None) |
      (step === "finally" ? Doubt.None : this.ofCallees(graph.callbacksOf(call)))
    );
  }

  /** A library is taken at its word. */
  private ofCallees({ routines, parameters, isUnknown }: Callees): number {
    const functions = routines.filter(isImplementation).filter(({ asteriskToken }) => !asteriskToken);
    const doubt = this.ofAll(functions.flatMap(returnedExpressions));
    if (!this.isThorough) return doubt;
    const yielded = routines
      .filter(isImplementation)
      .flatMap(({ asteriskToken, body }) => (asteriskToken ? ownNodes(body).filter(ts.isYieldExpression) : []));
    const elements = this.ofContainer(this.ofAll(yielded.flatMap(({ expression }) => expression ?? [])));
    const mayEnd = functions.some((fn) => mayReachEnd(this.analysis, fn));
    return doubt | elements | (isUnknown || parameters.length > 0 || mayEnd ? Doubt.Undefined : Doubt.None);
  }

  /**
   * A generic result, as of `identity(x)`, `rows.find(...)` or `retry(() => rows[0])`, is no surer than what went in.
   */
  private ofGenericCall(call: ts.CallExpression): number {
    const { types } = this;
    const declaration = types.calledBy(call);
    if (!declaration || ts.isJSDocSignature(declaration)) return Doubt.None;
    const isGeneric = (type: ts.Type): boolean =>
      presentMembers(type).some(({ flags }) => flags & ts.TypeFlags.InstantiableNonPrimitive);
    const handsOut = isGeneric(types.resultOf(declaration));
    if (!handsOut && !declaration.typeParameters) return Doubt.None;
    const argumentsFor = (accepts: (parameter: ts.ParameterDeclaration) => boolean): ts.Expression[] =>
      call.arguments.filter((_, at) => {
        const parameter = declaration.parameters[at];
        return parameter && accepts(parameter);
      });
    const passed = argumentsFor((parameter) => isGeneric(types.of(parameter)));
    const callbacks = argumentsFor((parameter) =>
      callSignaturesOf(types.of(parameter)).some((signature) =>
        membersOf(signature.getReturnType()).some((result) => isGeneric(types.promisedBy(result) ?? result)),
      ),
    );
    const containers = [
      ...(isAccess(call.expression) ? [call.expression.expression] : []),
      ...argumentsFor((parameter) =>
        descendants(parameter).some((node) => ts.isTypeReferenceNode(node) && types.of(node).isTypeParameter()),
      ),
    ];
    const given = callbacks.reduce(
      (all, callback) => all | this.ofCallees(callGraphOf(this.analysis).functionsBehind(callback)),
      this.ofAll(passed) | inherited(this.ofAll(containers)),
    );
    // `Option.from(parsed)` is surely an object, but what is taken out of it is as doubtful as `parsed`.
    return handsOut ? given : this.ofContainer(given);
  }

  private hiddenByCast(cast: ts.AssertionExpression | ts.NonNullExpression): number {
    const { types } = this;
    const [actual, claimed] = [types.of(cast.expression), types.of(cast)];
    if (isUntyped(actual)) return Doubt.Members;
    // The next cast, as in `x as unknown as User`, no longer sees what `x` was.
    if (isUntyped(claimed)) return this.leftOut(actual, types.checker.getNeverType()) | Doubt.Members;
    const isWidening = !isCast(cast) || types.checker.isTypeAssignableTo(actual, claimed);
    return this.leftOut(actual, claimed) | (isWidening ? Doubt.None : Doubt.Members);
  }

  /** What the wider type admits and the narrower does not. */
  private leftOut(wide: ts.Type, narrow: ts.Type): number {
    const { types } = this;
    if (wide === narrow) return Doubt.None;
    const absences = flagsFor(types.possibleAbsences(wide)) & ~flagsFor(types.possibleAbsences(narrow));
    return absences | (types.canBeFalsy(wide) && !types.canBeFalsy(narrow) ? Doubt.Falsy : Doubt.None);
  }

  private ofMember(access: Access): number {
    const { types } = this;
    const { checker } = types;
    const key = keyOf(access);
    const member =
      ts.isPropertyAccessExpression(access) && ts.isPrivateIdentifier(access.name)
        ? checker.getSymbolAtLocation(access.name)
        : key !== undefined && types.propertyOf(checker.getNonNullableType(types.of(access.expression)), key);
    const owner = inherited(this.of(access.expression));
    if (!member) return owner | Doubt.Undefined;
    const declaration = member.valueDeclaration;
    // A variable that is read through its module, as in `settings.current`.
    if (declaration && ts.isVariableDeclaration(declaration)) return this.ofVariable(declaration, access);
    const isPromised = declaration && ts.isPropertyDeclaration(declaration) && declaration.exclamationToken;
    const getters = callGraphOf(this.analysis).calleesOf(access);
    const stale = this.leftOut(checker.getTypeOfSymbol(member), types.of(access));
    return (
      owner |
      this.ofCallees(getters) |
      this.ofField(member) |
      (isPromised ? Doubt.Undefined : Doubt.None) |
      (stale && (member.declarations?.some(ts.isGetAccessor) || mayHaveChanged(access)) ? stale : Doubt.None)
    );
  }

  private ofName(name: ts.Identifier): number {
    const { types } = this;
    const type = types.of(name);
    const symbol = types.symbolOf(name);
    const declaration = symbol && types.original(symbol).valueDeclaration;
    if (declaration && ts.isExportAssignment(declaration)) return this.of(declaration.expression);
    if (!declaration || !isBinding(declaration)) return isUntyped(type) ? Doubt.All : Doubt.None;
    // Only a value that has broken its type comes to a place where the compiler has ruled everything out.
    if (isNever(type)) return Doubt.All;
    const declared = types.of(declaration.name);
    const isNarrowedFromUntyped = isUntyped(declared) && !isUntyped(type) && isConst(declaration);
    if (isNarrowedFromUntyped && !types.canBeFalsy(type)) return Doubt.None;
    const isShared = writesTo(types, declaration).some((write) => flowOwnerOf(write) !== flowOwnerOf(name));
    const doubt = isUntyped(type) ? Doubt.All : this.ofVariable(declaration, name);
    const tested = doubt && !isShared ? testedAt(types, declaration, name) : undefined;
    const cleared = tested === "truthy" ? Doubt.Absent | Doubt.Falsy : tested ? Doubt.Absent : Doubt.None;
    return (doubt & ~cleared) | (isShared ? this.leftOut(declared, type) : Doubt.None);
  }

  private ofVariable(variable: Binding, read: ts.Expression): number {
    const assigned = writesTo(this.types, variable).map(({ parent }) => {
      if (ts.isBinaryExpression(parent)) return this.of(parent.right);
      return ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent) ? Doubt.None : Doubt.Undefined;
    });
    const initial = this.ofBinding(variable) | (mayBeUnassigned(variable, read) ? Doubt.Undefined : Doubt.None);
    const added = this.isThorough
      ? this.ofContainer(this.ofAll(mentionsOf(this.types, variable).flatMap(addedTo)))
      : Doubt.None;
    return assigned.reduce((all, one) => all | one, initial | added);
  }

  private ofBinding(binding: Binding): number {
    const given = binding.initializer ? this.of(binding.initializer) : Doubt.None;
    if (ts.isParameter(binding)) {
      const passed = this.ofParameter(binding);
      return given | (binding.initializer ? passed & ~Doubt.Undefined : passed);
    }
    if (ts.isVariableDeclaration(binding)) {
      const loop = binding.parent.parent;
      return ts.isForOfStatement(loop) ? inherited(this.of(loop.expression)) : given;
    }
    const owner = this.ofBinding(binding.parent.parent);
    if (binding.dotDotDotToken) return owner & Doubt.Members;
    const member = this.memberTakenBy(binding);
    const taken = inherited(owner) | (member ? this.ofField(member) : Doubt.Undefined);
    const stated = flagsFor(statedAbsences(this.types.of(binding.name)));
    return ((binding.initializer ? taken & ~Doubt.Undefined : taken) | given) & ~stated;
  }

  private ofParameter(parameter: ts.ParameterDeclaration): number {
    const call = parameter.parent.parent;
    if (isMethodCall(call, /^then$/) && call.arguments[0] === parameter.parent)
      return this.of(call.expression.expression);
    const isCallback = ts.isCallExpression(call) && isAccess(call.expression) && isInlineFunction(parameter.parent);
    const element = isCallback && this.isThorough ? inherited(this.of(call.expression.expression)) : Doubt.None;
    return element | this.ofArguments(parameter);
  }

  /** Undefined where the pattern's type has only an index signature for it. */
  private memberTakenBy(element: ts.BindingElement): ts.Symbol | undefined {
    const { parent, propertyName = element.name } = element;
    const key = ts.isArrayBindingPattern(parent)
      ? `${parent.elements.indexOf(element)}`
      : (ts.isIdentifier(propertyName) || ts.isLiteralExpression(propertyName)) && propertyName.text;
    const source = ts.isVariableDeclaration(parent.parent) ? parent.parent.initializer : undefined;
    return key === false ? undefined : this.types.propertyOf(this.types.of(source ?? parent), key);
  }
}

function writesTo(types: Types, variable: Binding): ts.Identifier[] {
  return isConst(variable) ? [] : mentionsOf(types, variable).filter(isWritten);
}

/** The compiler checks that `let last: Error;` is assigned, but not for `last!`, nor for a read in another function. */
function mayBeUnassigned(variable: Binding, read: ts.Expression): boolean {
  if (!ts.isVariableDeclaration(variable) || variable.initializer || !ts.isVariableStatement(variable.parent.parent))
    return false;
  if (isConst(variable) || variable.getSourceFile().isDeclarationFile) return false;
  return (
    variable.exclamationToken !== undefined ||
    ts.isNonNullExpression(read.parent) ||
    flowOwnerOf(read) !== flowOwnerOf(variable)
  );
}

/** Whether other code has had a turn since the member was first mentioned, and so narrowed. */
function mayHaveChanged(access: Access): boolean {
  const owner = flowOwnerOf(access);
  const earlier = ownNodes(isImplementation(owner) ? owner.body : owner).filter(({ end }) => end <= access.pos);
  const first = earlier.find((node) => isAccess(node) && keyOf(node) === keyOf(access));
  const since = first && isBinary(first.parent, EqualsToken) ? first.parent.end : first?.end;
  return (
    since !== undefined &&
    earlier.some(
      (node) => node.pos >= since && (ts.isCallExpression(node) || isAwaiting(node) || ts.isYieldExpression(node)),
    )
  );
}
