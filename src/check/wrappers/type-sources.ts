// The pieces of code that the type of an expression or a declaration is made from.
import { absenceOf, isCast, isShortCircuit } from "../../analysis/syntax/expressions.js";
import { isImplementation, nameOf, returnedExpressions } from "../../analysis/syntax/functions.js";
import { ts } from "../../compiler.js";
import { laterWrites } from "../mentions.js";

const { SyntaxKind } = ts;

type Sources = readonly (ts.Node | undefined)[];

/** Undefined where the type is made from all of the node's children. */
export function typeSourcesOf(node: ts.Node): Sources | undefined {
  switch (node.kind) {
    case SyntaxKind.ClassDeclaration:
    case SyntaxKind.ClassExpression:
    case SyntaxKind.InterfaceDeclaration:
      return ofType(node as ts.InterfaceDeclaration);
    case SyntaxKind.VariableDeclaration:
      return ofVariable(node as ts.VariableDeclaration);
    case SyntaxKind.PropertySignature:
    case SyntaxKind.PropertyAssignment:
      return [(node as ts.PropertySignature).type ?? (node as ts.PropertyAssignment).initializer];
    case SyntaxKind.ConditionalExpression:
      return [(node as ts.ConditionalExpression).whenTrue, (node as ts.ConditionalExpression).whenFalse];
    case SyntaxKind.BinaryExpression: {
      const { left, operatorToken, right } = node as ts.BinaryExpression;
      const isPassedOn = /^(,|(\?\?|&&|\|\|)?=)$/.test(ts.tokenToString(operatorToken.kind) ?? "");
      return isShortCircuit(node) ? [left, right] : isPassedOn ? [right] : [];
    }
    case SyntaxKind.AsExpression:
    case SyntaxKind.TypeAssertionExpression:
      return [isCast(node) ? node.type : (node as ts.AssertionExpression).expression];
    case SyntaxKind.PrefixUnaryExpression:
    case SyntaxKind.TypeOfExpression:
    case SyntaxKind.VoidExpression:
    case SyntaxKind.TemplateExpression:
    case SyntaxKind.EnumDeclaration:
    case SyntaxKind.JsxElement:
    case SyntaxKind.JsxSelfClosingElement:
    case SyntaxKind.JsxFragment:
      return [];
    default:
      return ts.isFunctionLike(node) ? ofSignature(node) : undefined;
  }
}

/** Its bases, an interface's properties, and its index and call signatures. Other members are found by name. */
function ofType(type: ts.ClassLikeDeclaration | ts.InterfaceDeclaration): Sources {
  const members: readonly ts.NamedDeclaration[] = type.members;
  const isUnnamed = (member: ts.NamedDeclaration): boolean =>
    !nameOf(member) && !ts.isConstructorDeclaration(member) && !ts.isClassStaticBlockDeclaration(member);
  return [...(type.heritageClauses ?? []), ...members.filter((it) => isUnnamed(it) || ts.isPropertySignature(it))];
}

/** A function type's parameters count too: `(user: Option<User>) => void` types the parameter of a callback. */
function ofSignature(signature: ts.SignatureDeclaration): Sources {
  if (ts.isFunctionTypeNode(signature) || ts.isCallSignatureDeclaration(signature))
    return [signature.type, ...signature.parameters.map(({ type }) => type)];
  if (signature.type || !isImplementation(signature)) return [signature.type];
  return signature.asteriskToken ? [signature.body] : returnedExpressions(signature);
}

function ofVariable(variable: ts.VariableDeclaration): Sources {
  const { type, initializer, parent } = variable;
  if (type || ts.isCatchClause(parent)) return [type];
  if (ts.isForOfStatement(parent.parent)) return [parent.parent.expression];
  const isEmptyList = initializer && ts.isArrayLiteralExpression(initializer) && initializer.elements.length === 0;
  return !initializer || isEmptyList || absenceOf(initializer) ? laterWrites(variable) : [initializer];
}
