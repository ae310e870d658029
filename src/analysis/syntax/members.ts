// Members of classes, types and object literals.
import { ts } from "../../compiler.js";
import { accessOn, keyOf } from "./expressions.js";
import { unionMembers } from "./functions.js";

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

/** Also true of a modifier on the statement that holds a variable, as in `export const`. */
export function isMarked(declaration: ts.Declaration, flag: keyof typeof ts.ModifierFlags): boolean {
  return (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags[flag]) !== 0;
}

export function isPrivate(declaration: ts.Declaration): boolean {
  const name = ts.getNameOfDeclaration(declaration);
  return isMarked(declaration, "Private") || (name !== undefined && ts.isPrivateIdentifier(name));
}

/** The `value` of `{ key: value }` or `{ value }`. */
export function valueOfProperty(property: ts.Node): ts.Expression | undefined {
  if (ts.isShorthandPropertyAssignment(property)) return property.name;
  return ts.isPropertyAssignment(property) ? property.initializer : undefined;
}

/** What the class extends. */
export function baseClassOf({ heritageClauses }: ts.ClassLikeDeclaration): ts.ExpressionWithTypeArguments | undefined {
  return heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
}

/** The name of the member that is read from this very node, or nothing. */
export function memberReadFrom(node: ts.Expression): string {
  const access = accessOn(node);
  return (access && keyOf(access)) ?? "";
}

/** A method, or a property whose type is written as a function's. */
export function declaresFunction(member: ts.Node): boolean {
  const { type } = member as Partial<ts.PropertySignature>;
  const isMethod = ts.isMethodSignature(member) || ts.isMethodDeclaration(member);
  return isMethod || (!ts.isAccessor(member) && type !== undefined && unionMembers(type).some(ts.isFunctionTypeNode));
}

/** The class, literal or type that has the member. A parameter property stands one level deeper, in the constructor. */
export function containerOf(member: Member): ts.Node {
  return ts.isParameter(member) ? member.parent.parent : member.parent;
}
