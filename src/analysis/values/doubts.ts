// What a value may be although its type does not admit to it.
//   const user: User = JSON.parse(text);   anything, and so may its members
//   const [first] = names;                 undefined
//   let last: Error; ... return last!;     undefined
import { memoize, memoizeWeakly } from "../../collections.js";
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
  type Implementation,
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

/** The doubt about `members` is that nothing has checked the value's members and elements either. */
type Doubt = Absence | "falsy" | "members";

/**
 * Whether the value may be falsy although its type denies it. It is followed through any number of variables, calls and
 * promises. Parameters and fields are taken at their word.
 */
export function mayHideFalsy(analysis: Analysis, expression: ts.Expression): boolean {
  return tracersOf(analysis).trusting("falsy").of(expression);
}

/** Like `mayHideFalsy`, for null and undefined. */
export function uncheckedAbsences(analysis: Analysis, expression: ts.Expression): Absence[] {
  return BOTH_ABSENCES.filter((absence) => tracersOf(analysis).trusting(absence).of(expression));
}

/**
 * Like `uncheckedAbsences`, for a rewrite whose outcome depends on the answer. It also follows an undefined through
 * parameters and fields, and a value that it cannot trace may be undefined.
 */
export function hiddenAbsences(
  analysis: Analysis,
  expression: ts.Expression,
  sought: readonly Absence[] = BOTH_ABSENCES,
): Absence[] {
  return sought.filter((absence) => tracersOf(analysis).thorough(absence).of(expression));
}

/** Whether only a cast, `any`, an index or a stale narrowing says that the value is there, or that it is truthy. */
export function isUnchecked(analysis: Analysis, expression: ts.Expression): boolean {
  return uncheckedAbsences(analysis, expression).length > 0 || mayHideFalsy(analysis, expression);
}

const tracersOf = memoizeWeakly((analysis: Analysis) => {
  // One doubt leads to another: `row.name` may be null if the members of `row` are in doubt. So all settle together.
  const answer = fixedPoint<() => boolean, boolean>(false, (question) => question());
  const tracers = (isThorough: boolean): ((doubt: Doubt) => Tracer) => {
    const about = memoize((doubt: Doubt): Tracer => new Tracer({ analysis, isThorough, answer, about }, doubt));
    return about;
  };
  return { trusting: tracers(false), thorough: tracers(true) };
});

interface Tracing {
  readonly analysis: Analysis;
  readonly isThorough: boolean;
  answer(question: () => boolean): boolean;
  about(doubt: Doubt): Tracer;
}

/** Follows one doubt, and only where that one can come from. Each method says whether the doubt holds. */
class Tracer {
  private readonly types: Types;
  private readonly questionAt = memoize((node: ts.Expression) => () => !this.isStatedAt(node) && this.traced(node));

  constructor(
    private readonly search: Tracing,
    private readonly doubt: Doubt,
  ) {
    this.types = search.analysis.types;
  }

  readonly of = (node: ts.Expression): boolean => this.search.answer(this.questionAt(node));

  private get isAboutAbsence(): boolean {
    return this.doubt === "null" || this.doubt === "undefined";
  }

  private isStatedAt(node: ts.Node): boolean {
    return this.isAboutAbsence && statedAbsences(this.types.of(node)).some((absence) => absence === this.doubt);
  }

  /** A member or an element of this value can be anything. */
  private hasUncheckedMembers(owner: ts.Expression): boolean {
    return this.search.about("members").of(owner);
  }

  /** What a parameter is given. */
  private ofArguments(parameter: ts.ParameterDeclaration): boolean {
    const { analysis, isThorough } = this.search;
    return isThorough && this.isAboutAbsence && this.ofStored(storedInParameter(analysis, parameter));
  }

  /** What a field is given. So many are filled from `any` that only an undefined is passed on. */
  private ofField(member: ts.Symbol): boolean {
    const { analysis, isThorough } = this.search;
    return isThorough && this.doubt === "undefined" && this.ofStored(storedInMember(analysis, member));
  }

  private ofStored({ values, isComplete }: Stored): boolean {
    return (!isComplete && this.doubt === "undefined") || values.some(this.of);
  }

  /** For an array or another container. `ofContents` says whether a tracer's doubt holds for what is put in. */
  private ofContainer(ofContents: (tracer: Tracer) => boolean): boolean {
    const { isThorough, about } = this.search;
    return this.doubt === "members" && (ofContents(this) || (isThorough && BOTH_ABSENCES.map(about).some(ofContents)));
  }

  private isFilledWith(values: () => readonly ts.Expression[]): boolean {
    return this.search.isThorough && this.ofContainer((tracer) => values().some(tracer.of));
  }

  private traced(node: ts.Expression): boolean {
    const { types, doubt, of } = this;
    const { analysis } = this.search;
    if (isCast(node) || ts.isNonNullExpression(node)) return this.isHiddenByCast(node) || of(node.expression);
    if (isWrapper(node)) return of(node.expression);
    if (isLiteral(node) || ts.isObjectLiteralExpression(node)) return false;
    if (ts.isArrayLiteralExpression(node)) return this.isFilledWith(() => node.elements);
    if (ts.isSpreadElement(node)) return doubt === "members" && of(node.expression);
    if (ts.isAwaitExpression(node)) return isUntyped(types.of(node)) || of(node.expression);
    if (ts.isConditionalExpression(node)) return of(node.whenTrue) || of(node.whenFalse);
    if (isBinary(node, QuestionQuestionToken)) return (!this.isAboutAbsence && of(node.left)) || of(node.right);
    if (isBinary(node, BarBarToken)) return (doubt === "members" && of(node.left)) || of(node.right);
    if (isBinary(node, AmpersandAmpersandToken)) return (doubt !== "members" && of(node.left)) || of(node.right);
    if (isBinary(node, CommaToken, EqualsToken, ...LOGICAL_ASSIGNMENTS)) return of(node.right);
    if (ts.isIdentifier(node)) return this.ofName(node);
    if (ts.isCallExpression(node) && isGlobalMember(node.expression, "JSON.parse")) return doubt !== "undefined";
    if (isUntyped(types.of(node))) return true;
    if (isAccess(node)) return this.ofMember(node) || this.ofPayload(node);
    if (ts.isNewExpression(node)) return settledWith(analysis, node, "resolve")?.some(of) ?? false;
    if (ts.isTaggedTemplateExpression(node)) return this.ofCallees(callGraphOf(analysis).calleesOf(node));
    return ts.isCallExpression(node) && (this.ofCall(node) || this.ofPayload(node));
  }

  /** The `result.value` of `const result = Try.run(work)` is what `work` returns, on every target. */
  private ofPayload(node: ts.Expression): boolean {
    const { checker } = this.types;
    const [result] = libraryUseAt(checker, node, "value", "unwrap", "unwrapOr", "unwrapOrElse")?.operands ?? [];
    const parts = result ? ownNodes(this.types.constantBehind(result) ?? result) : [];
    const works = parts.filter(isImplementation).filter((fn) => runnerOf(checker, fn));
    return works.flatMap(returnedExpressions).some(this.of);
  }

  /** A promise has the doubt of the value that it gives. */
  private ofCall(call: ts.CallExpression): boolean {
    const graph = callGraphOf(this.search.analysis);
    if (!isMethodCall(call, /^(then|catch|finally)$/) || !this.types.isThenable(this.types.of(call)))
      return this.ofCallees(graph.calleesOf(call)) || this.ofGenericCall(call);
    const step = call.expression.name.text;
    const [first] = call.arguments;
    const passesOn = step !== "then" || !first || absenceOf(first) !== undefined;
    return (
      (passesOn && this.of(call.expression.expression)) ||
      (step !== "finally" && this.ofCallees(graph.callbacksOf(call)))
    );
  }

  /** A library is taken at its word. */
  private ofCallees({ routines, parameters, isUnknown }: Callees): boolean {
    const { analysis, isThorough } = this.search;
    const callees = routines.filter(isImplementation);
    const functions = callees.filter(({ asteriskToken }) => !asteriskToken);
    const mayGiveNothing = (): boolean =>
      isUnknown || parameters.length > 0 || functions.some((fn) => mayReachEnd(analysis, fn));
    return (
      (isThorough && this.doubt === "undefined" && mayGiveNothing()) ||
      functions.flatMap(returnedExpressions).some(this.of) ||
      this.isFilledWith(() => callees.flatMap(yieldedBy))
    );
  }

  /** A generic result, as of `identity(x)`, `rows.find(...)` or `retry(() => rows[0])`, is no surer than what went in. */
  private ofGenericCall(call: ts.CallExpression): boolean {
    const { types } = this;
    const declaration = types.calledBy(call);
    if (!declaration || ts.isJSDocSignature(declaration)) return false;
    const isGeneric = (type: ts.Type): boolean =>
      presentMembers(type).some(({ flags }) => flags & ts.TypeFlags.InstantiableNonPrimitive);
    const handsOut = isGeneric(types.resultOf(declaration));
    if (!handsOut && !declaration.typeParameters) return false;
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
    const ofGiven = (tracer: Tracer): boolean =>
      passed.some(tracer.of) ||
      containers.some((container) => this.hasUncheckedMembers(container)) ||
      callbacks.some((callback) => tracer.ofCallees(callGraphOf(this.search.analysis).functionsBehind(callback)));
    // `Option.from(parsed)` is surely an object, but what is taken out of it is as doubtful as `parsed`.
    return handsOut ? ofGiven(this) : this.ofContainer(ofGiven);
  }

  private isHiddenByCast(cast: ts.AssertionExpression | ts.NonNullExpression): boolean {
    const { types } = this;
    const [actual, claimed] = [types.of(cast.expression), types.of(cast)];
    if (this.doubt === "members")
      return [actual, claimed].some(isUntyped) || (isCast(cast) && !types.checker.isTypeAssignableTo(actual, claimed));
    // The next cast, as in `x as unknown as User`, no longer sees what `x` was.
    return !isUntyped(actual) && this.isLeftOut(actual, isUntyped(claimed) ? types.checker.getNeverType() : claimed);
  }

  /** Whether the wider type admits what is in doubt, and the narrower does not. */
  private isLeftOut(wide: ts.Type, narrow: ts.Type): boolean {
    const { types, doubt } = this;
    if (wide === narrow || doubt === "members") return false;
    const admits = (type: ts.Type): boolean =>
      doubt === "falsy" ? types.canBeFalsy(type) : types.possibleAbsences(type).includes(doubt);
    return admits(wide) && !admits(narrow);
  }

  private ofMember(access: Access): boolean {
    const { types } = this;
    const { checker } = types;
    const key = keyOf(access);
    const member =
      ts.isPropertyAccessExpression(access) && ts.isPrivateIdentifier(access.name)
        ? checker.getSymbolAtLocation(access.name)
        : key !== undefined && types.propertyOf(checker.getNonNullableType(types.of(access.expression)), key);
    if (!member) return this.doubt === "undefined" || this.hasUncheckedMembers(access.expression);
    const declaration = member.valueDeclaration;
    // A variable that is read through its module, as in `settings.current`.
    if (declaration && ts.isVariableDeclaration(declaration)) return this.ofVariable(declaration, access);
    const isPromised = declaration && ts.isPropertyDeclaration(declaration) && declaration.exclamationToken;
    const isStale =
      this.isLeftOut(checker.getTypeOfSymbol(member), types.of(access)) &&
      (member.declarations?.some(ts.isGetAccessor) || mayHaveChanged(access));
    return (
      (isPromised && this.doubt === "undefined") ||
      isStale ||
      this.hasUncheckedMembers(access.expression) ||
      this.ofCallees(callGraphOf(this.search.analysis).calleesOf(access)) ||
      this.ofField(member)
    );
  }

  private ofName(name: ts.Identifier): boolean {
    const { types, doubt } = this;
    const type = types.of(name);
    const declaration = types.definitionOf(name);
    if (declaration && ts.isExportAssignment(declaration)) return this.of(declaration.expression);
    if (!declaration || !isBinding(declaration)) return isUntyped(type);
    // Only a value that has broken its type comes to a place where the compiler has ruled everything out.
    if (isNever(type)) return true;
    const declared = types.of(declaration.name);
    const isNarrowedFromUntyped = isUntyped(declared) && !isUntyped(type) && isConst(declaration);
    if (isNarrowedFromUntyped && !types.canBeFalsy(type)) return false;
    const isShared = writesTo(types, declaration).some((write) => flowOwnerOf(write) !== flowOwnerOf(name));
    if (isShared && this.isLeftOut(declared, type)) return true;
    const tested = isShared || doubt === "members" ? undefined : testedAt(types, declaration, name);
    if (tested === "truthy" || (tested && this.isAboutAbsence)) return false;
    return isUntyped(type) || this.ofVariable(declaration, name);
  }

  private ofVariable(variable: Binding, read: ts.Expression): boolean {
    const { types, doubt } = this;
    const ofWrite = ({ parent }: ts.Node): boolean =>
      ts.isBinaryExpression(parent)
        ? this.of(parent.right)
        : doubt === "undefined" && !ts.isPrefixUnaryExpression(parent) && !ts.isPostfixUnaryExpression(parent);
    return (
      (doubt === "undefined" && mayBeUnassigned(variable, read)) ||
      writesTo(types, variable).some(ofWrite) ||
      this.ofBinding(variable) ||
      this.isFilledWith(() => mentionsOf(types, variable).flatMap(addedTo))
    );
  }

  private ofBinding(binding: Binding): boolean {
    const { doubt } = this;
    const { initializer } = binding;
    const isGiven = initializer !== undefined && this.of(initializer);
    const isDefaulted = initializer !== undefined && doubt === "undefined";
    if (ts.isParameter(binding)) return isGiven || (!isDefaulted && this.ofParameter(binding));
    if (ts.isVariableDeclaration(binding)) {
      const loop = binding.parent.parent;
      return ts.isForOfStatement(loop) ? this.hasUncheckedMembers(loop.expression) : isGiven;
    }
    const isUncheckedPart = this.search.about("members").ofBinding(binding.parent.parent);
    if (binding.dotDotDotToken) return doubt === "members" && isUncheckedPart;
    if (this.isStatedAt(binding.name)) return false;
    const member = this.memberTakenBy(binding);
    return isGiven || (!isDefaulted && (isUncheckedPart || (member ? this.ofField(member) : doubt === "undefined")));
  }

  private ofParameter(parameter: ts.ParameterDeclaration): boolean {
    const call = parameter.parent.parent;
    if (isMethodCall(call, /^then$/) && call.arguments[0] === parameter.parent)
      return this.of(call.expression.expression);
    const isCallback = ts.isCallExpression(call) && isAccess(call.expression) && isInlineFunction(parameter.parent);
    const isUncheckedElement =
      isCallback && this.search.isThorough && this.hasUncheckedMembers(call.expression.expression);
    return isUncheckedElement || this.ofArguments(parameter);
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

function yieldedBy({ asteriskToken, body }: Implementation): ts.Expression[] {
  const yields = asteriskToken ? ownNodes(body).filter(ts.isYieldExpression) : [];
  return yields.flatMap(({ expression }) => expression ?? []);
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
