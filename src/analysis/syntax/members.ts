// Members of classes, types and object literals.
import { ts } from "../../compiler.js";

export type Member = ts.NamedDeclaration & { readonly name: ts.Node };

export function isMember(node: ts.Node): node is Member {
  if (ts.isParameter(node)) return ts.isParameterPropertyDeclaration(node, node.parent);
  return (
    (ts.isClassElement(node) || ts.isTypeElement(node) || ts.isObjectLiteralElementLike(node)) &&
    node.name !== undefined
  );
}

/** Methods and accessors of a class are not enumerable. */
export function isOnPrototype(member: ts.Declaration): boolean {
  return ts.isClassLike(member.parent) && !ts.isPropertyDeclaration(member);
}

export function isPrivate(declaration: ts.Declaration): boolean {
  const name = ts.getNameOfDeclaration(declaration);
  return (
    (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Private) !== 0 ||
    (name !== undefined && ts.isPrivateIdentifier(name))
  );
}
