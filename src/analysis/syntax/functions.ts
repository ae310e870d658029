// The parts of a function: its name, its returns, its ends.
import { memoizeWeakly } from "../../collections.js";
import { boundSymbol, ts } from "../../compiler.js";
import { descendants, hasModifier, userOf, withParentheses, withoutParentheses } from "./expressions.js";

export type Implementation = ts.FunctionLikeDeclaration & { readonly body: ts.ConciseBody };

export function isImplementation(node: ts.Node): node is Implementation {
  return ts.isFunctionLike(node) && "body" in node && node.body !== undefined;
}

export function isInlineFunction(node: ts.Node): node is ts.ArrowFunction | ts.FunctionExpression {
  return ts.isArrowFunction(node) || ts.isFunctionExpression(node);
}

export function isAsync(node: ts.Node): boolean {
  return hasModifier(node, ts.SyntaxKind.AsyncKeyword);
}

/** Code inside such a node runs at another time than the code around it. */
function startsOwnFlow(node: ts.Node): boolean {
  return ts.isFunctionLike(node) || ts.isClassStaticBlockDeclaration(node) || ts.isPropertyDeclaration(node);
}

/** The function, field initialiser, static block or file whose own code the node is. */
export function flowOwnerOf(node: ts.Node): ts.Node {
  return ts.findAncestor(node.parent, startsOwnFlow) ?? node.getSourceFile();
}

/** The node and its descendants, without the insides of nested functions. */
export const ownNodes: (root: ts.Node) => readonly ts.Node[] = memoizeWeakly((root) =>
  descendants(root, startsOwnFlow),
);

export function isAwaiting(node: ts.Node): boolean {
  if (ts.isVariableDeclarationList(node)) return (node.flags & ts.NodeFlags.BlockScoped) === ts.NodeFlags.AwaitUsing;
  return ts.isAwaitExpression(node) || (ts.isForOfStatement(node) && node.awaitModifier !== undefined);
}

/** The declaration that gives the function its name. A callback has none. */
export function holderOf(fn: ts.SignatureDeclaration): ts.NamedDeclaration | undefined {
  if (!isInlineFunction(fn)) {
    const isMethod = ts.isMethodDeclaration(fn) || ts.isMethodSignature(fn) || ts.isGetAccessor(fn);
    return isMethod || ts.isFunctionDeclaration(fn) ? fn : undefined;
  }
  const holder = userOf(fn);
  const isNamed =
    ts.isVariableDeclaration(holder) || ts.isPropertyDeclaration(holder) || ts.isPropertyAssignment(holder);
  return isNamed ? holder : undefined;
}

/** The name of a declaration, unless it is computed or a pattern. */
export function nameOf({ name }: ts.NamedDeclaration): string | undefined {
  const key =
    name && ts.isComputedPropertyName(name) && ts.isStringLiteralLike(name.expression) ? name.expression : name;
  return key && (ts.isMemberName(key) || ts.isStringLiteralLike(key)) ? key.text : undefined;
}

/** `Class.method` or `outer.inner`: the named things around a node, and the node itself if it has a name. */
export function qualifiedName(node: ts.Node): string {
  const names: string[] = [];
  for (let at = node; !ts.isSourceFile(at); at = at.parent) {
    if (ts.isConstructorDeclaration(at)) names.unshift("constructor");
    else if (isNamedScope(at)) names.unshift(nameOf(at) ?? at.name?.getText().replace(/\s+/g, "") ?? "default");
  }
  return names.join(".");
}

function isNamedScope(node: ts.Node): node is ts.NamedDeclaration {
  if (ts.isVariableDeclaration(node)) {
    const value = node.initializer && withoutParentheses(node.initializer);
    const isTopLevel = ts.isSourceFile(flowOwnerOf(node));
    return ts.isIdentifier(node.name) && (isTopLevel || (value !== undefined && isInlineFunction(value)));
  }
  if (ts.isPropertyAssignment(node)) return isInlineFunction(withoutParentheses(node.initializer));
  const isType = ts.isClassDeclaration(node) || isNamedType(node);
  const isMember = (ts.isClassElement(node) || ts.isTypeElement(node)) && node.name !== undefined;
  return isType || isMember || ts.isFunctionDeclaration(node) || ts.isModuleDeclaration(node);
}

export function returnStatements({ body }: Implementation): ts.ReturnStatement[] {
  return ts.isBlock(body) ? ownNodes(body).filter(ts.isReturnStatement) : [];
}

export function returnedExpressions(fn: Implementation): ts.Expression[] {
  return ts.isBlock(fn.body) ? returnStatements(fn).flatMap(({ expression }) => expression ?? []) : [fn.body];
}

/** The function whose result this expression is. */
export function returnerOf(expression: ts.Expression): Implementation | undefined {
  const node = withParentheses(expression);
  const isReturned =
    ts.isReturnStatement(node.parent) || (ts.isArrowFunction(node.parent) && node.parent.body === node);
  const owner = isReturned ? flowOwnerOf(node) : undefined;
  return owner && isImplementation(owner) ? owner : undefined;
}

/** The values that a conditional expression chooses from. */
export function branchesOf(expression: ts.Expression): ts.Expression[] {
  const node = withoutParentheses(expression);
  return ts.isConditionalExpression(node) ? [...branchesOf(node.whenTrue), ...branchesOf(node.whenFalse)] : [node];
}

export type TryCatch = ts.TryStatement & { readonly catchClause: ts.CatchClause };

export const hasCatch = (statement: ts.TryStatement): statement is TryCatch => statement.catchClause !== undefined;

/** The try statement of the same function whose catch block would see a throw from here. */
export function catcherOf(node: ts.Node): ts.TryStatement | undefined {
  for (let at = node; at.parent && !startsOwnFlow(at.parent); at = at.parent) {
    if (ts.isTryStatement(at.parent) && at.parent.tryBlock === at && at.parent.catchClause) return at.parent;
  }
  return undefined;
}

export function usesDisposal({ body }: { readonly body: ts.Node }): boolean {
  return ownNodes(body).some((node) => ts.isVariableDeclarationList(node) && (node.flags & ts.NodeFlags.Using) !== 0);
}

/** The `T` of an annotation `Promise<T>`. */
export function promisedTypeNode(type: ts.TypeNode): ts.TypeNode | undefined {
  const isPromise = ts.isTypeReferenceNode(type) && ts.isIdentifier(type.typeName) && type.typeName.text === "Promise";
  return isPromise ? type.typeArguments?.[0] : undefined;
}

export type NamedType = ts.TypeAliasDeclaration | ts.InterfaceDeclaration;

export function isNamedType(node: ts.Node): node is NamedType {
  return ts.isTypeAliasDeclaration(node) || ts.isInterfaceDeclaration(node);
}

export function withoutTypeParentheses(type: ts.TypeNode): ts.TypeNode {
  return ts.isParenthesizedTypeNode(type) ? withoutTypeParentheses(type.type) : type;
}

export function unionMembers(type: ts.TypeNode): ts.TypeNode[] {
  const node = withoutTypeParentheses(type);
  return ts.isUnionTypeNode(node) ? node.types.flatMap(unionMembers) : [node];
}

export function isAbsentTypeNode(type: ts.TypeNode): boolean {
  const { kind } = ts.isLiteralTypeNode(type) ? type.literal : type;
  return (
    kind === ts.SyntaxKind.NullKeyword || kind === ts.SyntaxKind.UndefinedKeyword || kind === ts.SyntaxKind.VoidKeyword
  );
}

export function isOverload(signature: ts.SignatureDeclaration): boolean {
  const siblings = boundSymbol(signature)?.declarations ?? [];
  return !isImplementation(signature) && siblings.some((other) => other !== signature && other.kind === signature.kind);
}

/** The index of the argument that the parameter receives. A `this` parameter takes none. */
export function positionOf(parameter: ts.ParameterDeclaration): number {
  return parameter.parent.parameters.filter(({ name }) => name.getText() !== "this").indexOf(parameter);
}
