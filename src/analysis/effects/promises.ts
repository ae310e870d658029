// What kind of promise a value may be. Adding `await` or `.then` is harmless only for one that is fresh.
import { allDefined, memoizeWeakly } from "../../collections.js";
import { ts } from "../../compiler.js";
import { isOwnCode } from "../../workspace/file-kinds.js";
import type { Analysis } from "../semantics/analysis.js";
import { type Binding, localReferences } from "../semantics/references.js";
import { isUntyped, membersOf, presentMembers, type Types } from "../semantics/types.js";
import {
  hasModifier,
  isAccess,
  isBinary,
  isConst,
  isGlobalMember,
  isLiteral,
  isMethodCall,
  isShortCircuit,
  isWritten,
  withoutWrappers,
} from "../syntax/expressions.js";
import { flowOwnerOf, isAsync, isImplementation, returnedExpressions } from "../syntax/functions.js";
import { callGraphOf } from "./call-graph.js";
import { fixedPoint } from "./fixed-point.js";

/** A value may be of several kinds, so these are bits. 0 is no promise at all. */
const Kind = {
  /** Running already, and held by nobody else. */
  Fresh: 1,
  /** Others hold it, so it may have a handler that one derived from it would lack. */
  Shared: 2,
  /** A query builder or the like, which starts its work when `then` is called. */
  Lazy: 4,
  Any: 7,
} as const;

/** Also true of `void`, `object`, `unknown` and a type parameter, unless the value is traced to something else. */
export function mayBePromise(analysis: Analysis, expression: ts.Expression): boolean {
  return tracerOf(analysis).kindsOf(expression) !== 0;
}

/** Whether awaiting the value, or calling its `then`, may start something. */
export function mayBeLazy(analysis: Analysis, expression: ts.Expression): boolean {
  return (tracerOf(analysis).kindsOf(expression) & Kind.Lazy) !== 0;
}

/** Whether nobody else can hold the promise, so that it has no handler yet. True of what is no promise. */
export function isMadeHere(analysis: Analysis, expression: ts.Expression): boolean {
  return (tracerOf(analysis).kindsOf(expression) & Kind.Shared) === 0;
}

const tracerOf = memoizeWeakly((analysis: Analysis) => new PromiseTracer(analysis));

class PromiseTracer {
  constructor(private readonly analysis: Analysis) {}

  kindsOf(expression: ts.Expression): number {
    const { types } = this.analysis;
    const node = withoutWrappers(expression);
    if (ts.isAwaitExpression(node) || isLiteral(node)) return 0;
    if (ts.isConditionalExpression(node)) return this.ofAll([node.whenTrue, node.whenFalse]);
    const isThenable = types.isThenable(types.of(node));
    // `next() as string` says nothing of what the project's own callback gives.
    const isCastAway = node !== expression && ts.isCallExpression(node) && this.callsOwnCode(node);
    const type = types.of(isCastAway ? node : expression);
    if (!(isThenable || admitsPromise(types, type)) || isParsedJson(types, node)) return 0;
    if (ts.isBinaryExpression(node)) {
      if (isShortCircuit(node)) return this.ofAll([node.left, node.right]);
      if (isBinary(node, ts.SyntaxKind.CommaToken)) return this.kindsOf(node.right);
      return shared(this.ofAll(isBinary(node, ts.SyntaxKind.EqualsToken) ? [node.right] : [node.left, node.right]));
    }
    if (ts.isObjectLiteralExpression(node) || ts.isNewExpression(node))
      return !isThenable ? 0 : types.promisedBy(types.of(node)) ? Kind.Fresh : Kind.Lazy;
    return ts.isCallExpression(node) ? this.ofCall(node) : this.ofStored(node);
  }

  private callsOwnCode(call: ts.CallExpression): boolean {
    const { routines, parameters } = callGraphOf(this.analysis).calleesOf(call);
    return routines.length + parameters.length > 0;
  }

  private ofAll(values: readonly ts.Expression[]): number {
    return values.reduce((kinds, value) => kinds | this.kindsOf(value), 0);
  }

  private ofCall(call: ts.CallExpression): number {
    if (call.expression.kind === ts.SyntaxKind.ImportKeyword) return Kind.Fresh;
    // `Promise.resolve(p)` is `p` itself.
    if (isGlobalMember(call.expression, "Promise.resolve"))
      return Kind.Fresh | (this.ofAll(call.arguments) & Kind.Shared);
    const { routines, library, contracts, parameters, isUnknown } = callGraphOf(this.analysis).calleesOf(call);
    if (isUnknown || parameters.length > 0) return Kind.Any;
    const own = routines.reduce((kinds, routine) => kinds | this.heldBy(routine), 0);
    return (contracts.length > 0 ? shared(own) : own) | (library.length > 0 ? this.ofLibraryCall(call) : 0);
  }

  /** A library's word is taken where it says `Promise` or `void` outright. A `T` is what somebody put in. */
  private ofLibraryCall(call: ts.CallExpression): number {
    const { types } = this.analysis;
    const signature = types.calledBy(call);
    const declared = signature && !ts.isJSDocSignature(signature) ? types.returnTypeOf(signature) : undefined;
    const members = declared && presentMembers(declared).filter((member) => admitsPromise(types, member));
    if (!members?.every((member) => types.promisedBy(member))) return Kind.Any;
    return members.length > 0 ? Kind.Fresh : 0;
  }

  private ofStored(node: ts.Expression): number {
    const { types, checker } = this.analysis;
    const member = ts.isPropertyAccessExpression(node) ? checker.getSymbolAtLocation(node.name) : undefined;
    const holder = member ? types.original(member).valueDeclaration : types.definitionOf(node);
    if (!holder || !isOwnCode(holder)) return Kind.Any;
    if (ts.isPropertyDeclaration(holder)) return shared(this.heldBy(holder));
    if (!ts.isVariableDeclaration(holder)) return Kind.Any;
    const isOnlyUse = flowOwnerOf(holder) === flowOwnerOf(node) && localReferences(this.analysis, holder).length === 1;
    return isOnlyUse ? this.heldBy(holder) : shared(this.heldBy(holder));
  }

  /** What a function returns, or all that a variable or a field is given. */
  private readonly heldBy: (holder: ts.Node) => number = fixedPoint<ts.Node, number>(0, (holder) => {
    if (isImplementation(holder))
      return holder.asteriskToken ? 0 : isAsync(holder) ? Kind.Fresh : this.ofAll(returnedExpressions(holder));
    const values = this.valuesOf(holder as ts.VariableDeclaration | ts.PropertyDeclaration);
    return values ? this.ofAll(values) : Kind.Any;
  });

  private valuesOf(holder: ts.VariableDeclaration | ts.PropertyDeclaration): ts.Expression[] | undefined {
    const { initializer } = holder;
    if (isConst(holder)) return initializer && [initializer];
    const isSetElsewhere = ts.isPropertyDeclaration(holder)
      ? ts.getDecorators(holder) || hasModifier(holder, ts.SyntaxKind.DeclareKeyword)
      : !ts.isVariableStatement(holder.parent.parent);
    const assigned = ts.isPropertyDeclaration(holder)
      ? callGraphOf(this.analysis).implementers.assignedTo([holder], holder.name.getText())
      : assignedTo(this.analysis, holder);
    const values = assigned && (initializer ? [initializer, ...assigned] : assigned);
    return isSetElsewhere || !values?.length ? undefined : values;
  }
}

function shared(kinds: number): number {
  return kinds && kinds | Kind.Shared;
}

/** Undefined if a pattern or a loop writes the variable. */
function assignedTo(analysis: Analysis, variable: Binding): ts.Expression[] | undefined {
  const writes = localReferences(analysis, variable).filter(isWritten);
  return allDefined(writes.map(({ parent }) => (ts.isBinaryExpression(parent) ? parent.right : undefined)));
}

/** Whether the compiler would let a promise pass for this type. `() => void` takes an async function. */
export function admitsPromise(types: Types, type: ts.Type): boolean {
  const asksNothing = (bound: ts.Type): boolean =>
    (bound.flags & ts.TypeFlags.Object) !== 0 &&
    bound.getCallSignatures().length === 0 &&
    bound.getProperties().every(({ flags }) => flags & ts.SymbolFlags.Optional);
  const isWide = (bound: ts.Type): boolean =>
    isUntyped(bound) ||
    types.isThenable(bound) ||
    (bound.isIntersection() ? bound.types.every(admits) : types.isLoose(bound));
  const admits = (member: ts.Type): boolean =>
    types.bounds(member).some((bound) => isWide(bound) || (bound !== member && asksNothing(bound)));
  return membersOf(type).some((member) => member.aliasSymbol?.name !== "Awaited" && admits(member));
}

/** Parsed JSON, or a part of it, is typed `any` but holds no promise. */
function isParsedJson(types: Types, expression: ts.Expression): boolean {
  const node = withoutWrappers(expression);
  if (isAccess(node)) return isParsedJson(types, node.expression);
  if (ts.isCallExpression(node)) return isGlobalMember(node.expression, "JSON.parse") && node.arguments.length === 1;
  if (ts.isAwaitExpression(node)) {
    const call = withoutWrappers(node.expression);
    const declaration = isMethodCall(call, /^json$/) ? types.calledBy(call) : undefined;
    return declaration?.getSourceFile().isDeclarationFile ?? false;
  }
  const declaration = types.declarationOf(node);
  const isTaken = declaration && ts.isBindingElement(declaration) && !declaration.initializer;
  const whole = isTaken ? declaration.parent.parent : declaration;
  const origin = whole && ts.isVariableDeclaration(whole) && isConst(whole) ? whole.initializer : undefined;
  // Going only backwards in one file rules out a circle.
  const isAbove = origin?.getSourceFile() === node.getSourceFile() && origin.end <= node.pos;
  return isAbove && isParsedJson(types, origin);
}
