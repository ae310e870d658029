// Inferring a return type can cost as much as checking the whole function. Most functions show sooner that they
// are of no interest: by their annotation, or by what they call.
import { ts } from "../../compiler.js";
import { dottedName, isShortCircuit } from "../syntax/expressions.js";
import { branchesOf, isImplementation, promisedTypeNode, returnedExpressions } from "../syntax/functions.js";
import { type Types, membersOf } from "./types.js";

export interface Interest {
  /** Whether a result of this type, or with this among its union's members, may be of interest. */
  inType(type: ts.Type): boolean;
  /** The same for an array or object literal. */
  readonly inLiterals: boolean;
}

/** False only where the function's result is surely of no interest. */
export function mayInterest(types: Types, signature: ts.SignatureDeclaration, interest: Interest): boolean {
  if (signature.type) return annotationMay(types, promisedTypeNode(signature.type) ?? signature.type, interest);
  return (
    isImplementation(signature) &&
    returnedExpressions(signature)
      .flatMap(branchesOf)
      .some((value) => valueMay(types, value, interest))
  );
}

function annotationMay(types: Types, type: ts.TypeNode, interest: Interest): boolean {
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
  if (!ts.isCallExpression(value) || ts.isOptionalChain(value) || dottedName(value.expression) === undefined)
    return true;

  // The callee's declared results, without inferring type arguments from the call.
  const signatures = membersOf(types.of(value.expression)).flatMap((callee) => callee.getCallSignatures());
  const isOpen = (member: ts.Type): boolean =>
    (member.flags & ts.TypeFlags.InstantiableNonPrimitive) !== 0 ||
    member.isIntersection() ||
    member.getSymbol()?.name === "Promise" ||
    ((member as ts.ObjectType).objectFlags & ts.ObjectFlags.Mapped) !== 0;
  return (
    signatures.length === 0 ||
    signatures.some((found) =>
      membersOf(found.getReturnType()).some((member) => isOpen(member) || interest.inType(member)),
    )
  );
}
