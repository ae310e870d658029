// Inferring a return type can cost as much as checking the whole function. For most functions, the annotation
// or the declarations of what they call already rule out the kind of result that a transform looks for.
import { memoizeWeakly } from "../../collections.js";
import { ts } from "../../compiler.js";
import { descendants, dottedName, isShortCircuit } from "../syntax/expressions.js";
import {
  branchesOf,
  isImplementation,
  positionOf,
  promisedTypeNode,
  returnedExpressions,
} from "../syntax/functions.js";
import { type Types, callSignaturesOf, membersOf, presentMembers } from "./types.js";

export interface Interest {
  /** Whether a result of this type, or with this among its union's members, may be of interest. */
  inType(type: ts.Type): boolean;
  /** Whether a returned array or object literal may be of interest. */
  readonly inLiterals: boolean;
}

/** False only where the function's result is surely of no interest. */
export function mayInterest(types: Types, signature: ts.SignatureDeclaration, interest: Interest): boolean {
  if (signature.type) return annotationMay(types, signature.type, interest);
  return (
    isImplementation(signature) &&
    returnedExpressions(signature)
      .flatMap(branchesOf)
      .some((value) => valueMay(types, value, interest))
  );
}

function annotationMay(types: Types, annotation: ts.TypeNode, interest: Interest): boolean {
  const type = promisedTypeNode(annotation) ?? annotation;
  if (
    ts.isToken(type) ||
    ts.isArrayTypeNode(type) ||
    ts.isFunctionTypeNode(type) ||
    ts.isTypePredicateNode(type) ||
    ts.isThisTypeNode(type)
  )
    return false;
  if (ts.isTupleTypeNode(type) || ts.isTypeLiteralNode(type)) return interest.inLiterals;
  const named = ts.isTypeReferenceNode(type) ? types.checker.getSymbolAtLocation(type.typeName) : undefined;
  const symbol = named && types.original(named);
  // A generic type's name is far cheaper to resolve than its instance.
  if (!symbol || symbol.flags & ts.SymbolFlags.TypeAlias || symbol.name === "Promise") return true;
  return interest.inLiterals && !(symbol.flags & ts.SymbolFlags.Class) && (symbol.members?.size ?? 0) < 8;
}

function valueMay(types: Types, value: ts.Expression, interest: Interest): boolean {
  if (ts.isObjectLiteralExpression(value) || ts.isArrayLiteralExpression(value)) return interest.inLiterals;
  if (ts.isBinaryExpression(value))
    return isShortCircuit(value) || /^(,|=|(\?\?|&&|\|\|)=)$/.test(value.operatorToken.getText());
  if (
    ts.isFunctionLike(value) ||
    ts.isLiteralExpression(value) ||
    ts.isTemplateExpression(value) ||
    ts.isPrefixUnaryExpression(value)
  )
    return false;
  if (ts.isAssertionExpression(value) && !ts.isToken(value.type) && !ts.isConstTypeReference(value.type))
    return annotationMay(types, value.type, interest);
  if (ts.isNewExpression(value) && ts.isIdentifier(value.expression)) {
    const constructors = types.of(value.expression).getConstructSignatures();
    return constructors.length === 0 || constructors.some((signature) => resultMay(signature, interest));
  }
  if (!isPlainCall(value)) return true;

  // The callee's declared results, without inferring type arguments from the call.
  const signatures = signaturesFor(types, value);
  const signatureMay = (signature: ts.Signature): boolean => {
    const places = signature.declaration && !value.typeArguments ? callbacksDeciding(signature.declaration) : [];
    if (places.length === 0) return resultMay(signature, interest);
    return places.some((at) => callbackMay(types, value.arguments[at], interest));
  };
  return signatures.length === 0 || signatures.some(signatureMay);
}

function isPlainCall(value: ts.Node): value is ts.CallExpression {
  return (
    ts.isCallExpression(value) &&
    !ts.isOptionalChain(value) &&
    dottedName(value.expression) !== undefined &&
    !value.arguments.some(ts.isSpreadElement)
  );
}

/** The overloads that take this many arguments. */
function signaturesFor(types: Types, call: ts.CallExpression): ts.Signature[] {
  const all = callSignaturesOf(types.of(call.expression));
  const isSure = ({ valueDeclaration: parameter }: ts.Symbol): boolean =>
    parameter !== undefined &&
    ts.isParameter(parameter) &&
    !parameter.dotDotDotToken &&
    !parameter.questionToken &&
    !parameter.initializer;
  const fits = ({ parameters }: ts.Signature): boolean =>
    parameters.length === call.arguments.length || !parameters.every(isSure);
  return all.some(fits) ? all.filter(fits) : all;
}

/**
 * The object type that a call's parameter is declared with, where a literal is its argument. It has the members that the
 * checker expects there, but is known without inferring type arguments, which means checking every callback of the call.
 */
export function declaredTypeFor(types: Types, literal: ts.ObjectLiteralExpression): ts.Type | undefined {
  const { parent: call } = literal;
  if (!isPlainCall(call)) return undefined;
  const [signature, ...others] = signaturesFor(types, call);
  const parameter = others.length === 0 && signature?.parameters[call.arguments.indexOf(literal)];
  if (!parameter || (parameter.valueDeclaration as ts.ParameterDeclaration | undefined)?.dotDotDotToken)
    return undefined;
  const [type, ...alternatives] = presentMembers(types.checker.getTypeOfSymbol(parameter));
  const isWrittenOut = (type?.getSymbol()?.flags ?? 0) & (ts.SymbolFlags.Interface | ts.SymbolFlags.TypeLiteral);
  return type && isWrittenOut && !isMapped(type) && alternatives.length === 0 ? type : undefined;
}

function isMapped(type: ts.Type): boolean {
  return ((type as ts.ObjectType).objectFlags & ts.ObjectFlags.Mapped) !== 0;
}

function resultMay(signature: ts.Signature, interest: Interest): boolean {
  const isOpen = (member: ts.Type): boolean =>
    (member.flags & ts.TypeFlags.InstantiableNonPrimitive) !== 0 ||
    member.isIntersection() ||
    member.getSymbol()?.name === "Promise" ||
    isMapped(member);
  return membersOf(signature.getReturnType()).some((member) => isOpen(member) || interest.inType(member));
}

/** In `pipe<A, B>(a: A, step: (a: A) => B): B` the result is that of `step`. Gives the positions of such parameters. */
const callbacksDeciding = memoizeWeakly((signature: ts.SignatureDeclaration | ts.JSDocSignature): number[] => {
  if (ts.isJSDocSignature(signature) || !signature.type) return [];
  const result = signature.type.getText();
  if (!signature.typeParameters?.some(({ name }) => name.text === result)) return [];
  const mentionsIn = (node: ts.Node): number =>
    descendants(node).filter((inner) => ts.isIdentifier(inner) && inner.text === result).length;
  const deciding = signature.parameters.filter((parameter) => mentionsIn(parameter) > 0);
  const isCallback = ({ type, dotDotDotToken }: ts.ParameterDeclaration): boolean =>
    !dotDotDotToken &&
    !!type &&
    ts.isFunctionTypeNode(type) &&
    type.type.getText() === result &&
    mentionsIn(type) === 1;
  return deciding.every(isCallback) ? deciding.map(positionOf) : [];
});

function callbackMay(types: Types, callback: ts.Expression | undefined, interest: Interest): boolean {
  if (!callback) return true;
  if (ts.isArrowFunction(callback)) return ts.isBlock(callback.body) || mayInterest(types, callback, interest);
  const functions = isPlainCall(callback)
    ? signaturesFor(types, callback).map((maker) => maker.getReturnType())
    : dottedName(callback) === undefined
      ? []
      : [types.of(callback)];
  const functionMay = (signatures: readonly ts.Signature[]): boolean =>
    signatures.length === 0 || signatures.some((signature) => resultMay(signature, interest));
  return functions.length === 0 || functions.flatMap(membersOf).some((type) => functionMay(callSignaturesOf(type)));
}
