// What a value may be although its type does not admit to it.
//   const user: User = JSON.parse(text);   anything, and so may its members
//   const [first] = names;                 undefined
import { memoize, memoizeWeakly } from "../../collections.js";
import { ts } from "../../compiler.js";
import {
  type Absence,
  type Access,
  descendants,
  isAccess,
  isBinary,
  isCast,
  isConst,
  isGlobalMember,
  isLiteral,
  isWrapper,
  isWritten,
  keyOf,
} from "../syntax/expressions.js";
import { flowOwnerOf, isAwaiting, isImplementation, ownNodes, returnedExpressions } from "../syntax/functions.js";
import type { Analysis } from "./analysis.js";
import type { Binding } from "./references.js";
import { type Types, BOTH_ABSENCES, isNever, isUntyped, presentMembers, statedAbsences } from "./types.js";
import { isBinding, mentionsOf, testedAt } from "./variables.js";

const { AmpersandAmpersandToken, BarBarToken, CommaToken, EqualsToken, QuestionQuestionToken } = ts.SyntaxKind;

/** Flags. `Members` says that nothing has checked the value's members and elements either. */
export const Doubt = { None: 0, Undefined: 1, Null: 2, Absent: 3, Falsy: 4, Members: 8, All: 15 } as const;

/** How far a value is followed back: a variable is one step, and a call two. */
const STEPS = 5;

const tracerFor = memoizeWeakly((types: Types) => memoize((steps: number) => new Tracer(types, steps)));

/** A parameter and a field are taken at their word. */
export function doubtAbout(types: Types, expression: ts.Expression): number {
  return tracerFor(types)(STEPS).of(expression);
}

/** Whether only a cast, `any`, an index or a stale narrowing says that the value is there, or that it is truthy. */
export function isUnchecked({ types }: Analysis, expression: ts.Expression): boolean {
  return (doubtAbout(types, expression) & (Doubt.Absent | Doubt.Falsy)) !== 0;
}

export function absencesIn(doubt: number): Absence[] {
  return BOTH_ABSENCES.filter((absence) => doubt & flagsFor([absence]));
}

function flagsFor(absences: readonly Absence[]): number {
  return absences.reduce((all, absence) => all | (absence === "null" ? Doubt.Null : Doubt.Undefined), 0);
}

const inherited = (owner: number): number => (owner & Doubt.Members ? Doubt.All : Doubt.None);

class Tracer {
  private readonly types: Types;
  private readonly steps: number;

  readonly of: (node: ts.Expression) => number = memoize((node) => {
    const doubt = this.traced(node);
    return doubt && doubt & ~flagsFor(statedAbsences(this.types.of(node)));
  });

  constructor(types: Types, steps: number) {
    this.types = types;
    this.steps = steps;
  }

  private behind(values: readonly ts.Expression[], cost: number): number {
    if (this.steps < cost) return Doubt.None;
    const tracer = tracerFor(this.types)(this.steps - cost);
    return values.reduce((all, value) => all | tracer.of(value), 0);
  }

  private traced(node: ts.Expression): number {
    const { types } = this;
    if (isCast(node) || ts.isNonNullExpression(node)) return this.of(node.expression) | this.hiddenByCast(node);
    if (isWrapper(node)) return this.of(node.expression);
    if (isLiteral(node) || ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node)) return Doubt.None;
    if (ts.isAwaitExpression(node)) return isUntyped(types.of(node)) ? Doubt.All : this.of(node.expression);
    if (ts.isConditionalExpression(node)) return this.of(node.whenTrue) | this.of(node.whenFalse);
    if (isBinary(node, QuestionQuestionToken)) return (this.of(node.left) & ~Doubt.Absent) | this.of(node.right);
    if (isBinary(node, BarBarToken)) return (this.of(node.left) & Doubt.Members) | this.of(node.right);
    if (isBinary(node, AmpersandAmpersandToken)) return (this.of(node.left) & ~Doubt.Members) | this.of(node.right);
    if (isBinary(node, CommaToken, EqualsToken)) return this.of(node.right);
    if (ts.isIdentifier(node)) return this.ofName(node);
    if (ts.isCallExpression(node) && isGlobalMember(node.expression, "JSON.parse")) return Doubt.All & ~Doubt.Undefined;
    if (isUntyped(types.of(node))) return Doubt.All;
    if (isAccess(node)) return this.ofMember(node);
    return ts.isCallExpression(node) ? this.ofCall(node) : Doubt.None;
  }

  /** A generic result, as of `identity(x)`, `first(rows)` or `rows.find(...)`, is no surer than what went in. */
  private ofCall(call: ts.CallExpression): number {
    const { types } = this;
    const declaration = types.calledBy(call);
    if (!declaration || ts.isJSDocSignature(declaration)) return Doubt.None;
    const isGeneric = (type: ts.Type): boolean => presentMembers(type).some((member) => member.isTypeParameter());
    const handsOut = isGeneric(types.resultOf(declaration));
    if (!handsOut && !declaration.typeParameters) return this.ofResult(declaration);
    const argumentsFor = (accepts: (parameter: ts.ParameterDeclaration) => boolean): ts.Expression[] =>
      call.arguments.filter((_, at) => {
        const parameter = declaration.parameters[at];
        return parameter && accepts(parameter);
      });
    const passed = argumentsFor((parameter) => isGeneric(types.of(parameter)));
    const containers = [
      ...(isAccess(call.expression) ? [call.expression.expression] : []),
      ...argumentsFor((parameter) =>
        descendants(parameter).some((node) => ts.isTypeReferenceNode(node) && types.of(node).isTypeParameter()),
      ),
    ];
    const given = this.behind(passed, 0) | inherited(this.behind(containers, 0));
    // `Option.from(parsed)` is surely an object, but what is taken out of it is as doubtful as `parsed`.
    return this.ofResult(declaration) | (handsOut ? given : given & Doubt.Members);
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

  private ofResult(declaration: ts.Node | undefined): number {
    return declaration && isImplementation(declaration) && !declaration.asteriskToken
      ? this.behind(returnedExpressions(declaration), 2)
      : Doubt.None;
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
    const isPromised = declaration && ts.isPropertyDeclaration(declaration) && declaration.exclamationToken;
    const getter = member.declarations?.find(ts.isGetAccessor);
    const stale = this.leftOut(checker.getTypeOfSymbol(member), types.of(access));
    return (
      owner |
      this.ofResult(getter) |
      (isPromised ? Doubt.Undefined : Doubt.None) |
      (stale && (getter || mayHaveChanged(access)) ? stale : Doubt.None)
    );
  }

  private ofName(name: ts.Identifier): number {
    const { types } = this;
    const type = types.of(name);
    const declaration = types.symbolOf(name)?.valueDeclaration;
    if (!declaration || !isBinding(declaration)) return isUntyped(type) ? Doubt.All : Doubt.None;
    // Only a value that has broken its type comes to a place where the compiler has ruled everything out.
    if (isNever(type)) return Doubt.All;
    const declared = types.of(declaration.name);
    const isNarrowedFromUntyped = isUntyped(declared) && !isUntyped(type) && isConst(declaration);
    if (isNarrowedFromUntyped && !types.canBeFalsy(type)) return Doubt.None;
    const writes = isConst(declaration) ? [] : mentionsOf(types, declaration).filter(isWritten);
    const assigned = writes.map(({ parent }) => {
      if (ts.isBinaryExpression(parent)) return this.behind([parent.right], 1);
      return ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent) ? Doubt.None : Doubt.Undefined;
    });
    const isShared = writes.some((write) => flowOwnerOf(write) !== flowOwnerOf(name));
    const doubt = assigned.reduce((all, one) => all | one, isUntyped(type) ? Doubt.All : this.ofBinding(declaration));
    const tested = doubt && !isShared ? testedAt(types, declaration, name) : undefined;
    const cleared = tested === "truthy" ? Doubt.Absent | Doubt.Falsy : tested ? Doubt.Absent : Doubt.None;
    return (doubt & ~cleared) | (isShared ? this.leftOut(declared, type) : Doubt.None);
  }

  private ofBinding(binding: Binding): number {
    const given = binding.initializer ? this.behind([binding.initializer], 1) : Doubt.None;
    if (ts.isParameter(binding)) return given;
    if (ts.isVariableDeclaration(binding)) {
      const loop = binding.parent.parent;
      if (ts.isForOfStatement(loop)) return inherited(this.behind([loop.expression], 1));
      return given | (binding.exclamationToken ? Doubt.Undefined : Doubt.None);
    }
    const owner = this.ofBinding(binding.parent.parent);
    if (binding.dotDotDotToken) return owner & Doubt.Members;
    const taken = inherited(owner) | (this.isDeclaredSlot(binding) ? Doubt.None : Doubt.Undefined);
    const stated = flagsFor(statedAbsences(this.types.of(binding.name)));
    return ((binding.initializer ? taken & ~Doubt.Undefined : taken) | given) & ~stated;
  }

  /** Whether the pattern's type has this very element or member, and not only an index signature. */
  private isDeclaredSlot(element: ts.BindingElement): boolean {
    const { parent, propertyName = element.name } = element;
    const key = ts.isArrayBindingPattern(parent)
      ? `${parent.elements.indexOf(element)}`
      : (ts.isIdentifier(propertyName) || ts.isLiteralExpression(propertyName)) && propertyName.text;
    const source = ts.isVariableDeclaration(parent.parent) ? parent.parent.initializer : undefined;
    return key !== false && this.types.propertyOf(this.types.of(source ?? parent), key) !== undefined;
  }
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
