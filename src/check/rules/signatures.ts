// What the rules about a function's result share.
import { isOverload, qualifiedName } from "../../analysis/syntax/functions.js";
import { ts } from "../../compiler.js";
import type { Hit } from "./rule.js";

const { SyntaxKind } = ts;

export const SIGNATURE_KINDS: readonly ts.SyntaxKind[] = [
  SyntaxKind.FunctionDeclaration,
  SyntaxKind.FunctionExpression,
  SyntaxKind.ArrowFunction,
  SyntaxKind.MethodDeclaration,
  SyntaxKind.MethodSignature,
  SyntaxKind.GetAccessor,
  SyntaxKind.FunctionType,
];

export function signatureHit(signature: ts.SignatureDeclaration, owner: ts.NamedDeclaration, what: string): Hit {
  return {
    node: signature,
    shown: owner.name ?? signature.getFirstToken() ?? signature,
    content: [...signature.parameters, ...(signature.type ? [signature.type] : [])],
    message: `${qualifiedName(signature) || "This function"} ${what}.`,
    isMigratable:
      !ts.isTypeAliasDeclaration(owner) &&
      !isOverload(signature) &&
      !(ts.isGetAccessor(owner) && ts.isObjectLiteralExpression(owner.parent)),
  };
}
