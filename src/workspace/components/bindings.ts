// The names that a component's scripts declare, and those that its markup uses.
import { ts } from "../../compiler.js";

export type BindingKind = "let" | "const" | "import" | "other";

export interface ScriptBinding {
  readonly name: ts.Identifier;
  readonly kind: BindingKind;
}

/** The values that a top-level statement declares. */
export function bindingsOf(statement: ts.Statement): ScriptBinding[] {
  if (ts.isVariableStatement(statement)) {
    const { flags, declarations } = statement.declarationList;
    const kind = flags & ts.NodeFlags.Const ? "const" : "let";
    return declarations.flatMap(({ name }) => namesBoundBy(name)).map((name) => ({ name, kind }));
  }
  if (ts.isImportDeclaration(statement)) {
    const { name, namedBindings } = statement.importClause ?? {};
    if (namedBindings && ts.isNamespaceImport(namedBindings))
      return [{ name: namedBindings.name, kind: "other" }, ...(name ? [{ name, kind: "import" } as const] : [])];
    return [name ?? [], namedBindings?.elements.map((element) => element.name) ?? []]
      .flat()
      .map((it) => ({ name: it, kind: "import" }));
  }
  const { name } = statement as ts.DeclarationStatement;
  return name && ts.isIdentifier(name) ? [{ name, kind: "other" }] : [];
}

function namesBoundBy(name: ts.BindingName): ts.Identifier[] {
  if (ts.isIdentifier(name)) return [name];
  return name.elements.flatMap((element) => (ts.isBindingElement(element) ? namesBoundBy(element.name) : []));
}

export interface NameUse {
  readonly name: ts.Identifier;
  readonly isCalled: boolean;
}

/** Each name in a value's place that no block, loop or function below the root declares. */
export function namesUsedIn(root: ts.Node): NameUse[] {
  const found: NameUse[] = [];
  const visit = (node: ts.Node, outer: readonly string[]): void => {
    if (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) return;
    const own = declaredBy(node);
    const locals = own.length > 0 ? [...outer, ...own.map(({ text }) => text)] : outer;
    const { name, propertyName } = node as Partial<ts.BindingElement>;
    ts.forEachChild(node, (child) => {
      if (!ts.isIdentifier(child)) return visit(child, locals);
      const isReference = child !== propertyName && (child !== name || ts.isShorthandPropertyAssignment(node));
      if (isReference && !locals.includes(child.text))
        found.push({ name: child, isCalled: ts.isCallExpression(node) && node.expression === child });
    });
  };
  visit(root, []);
  return found;
}

function declaredBy(node: ts.Node): ts.Identifier[] {
  if (ts.isBlock(node)) return node.statements.flatMap(bindingsOf).map(({ name }) => name);
  if (ts.isCatchClause(node)) return node.variableDeclaration ? namesBoundBy(node.variableDeclaration.name) : [];
  if (ts.isFunctionLike(node)) return node.parameters.flatMap(({ name }) => namesBoundBy(name));
  const list = ts.isForOfStatement(node) ? node.initializer : undefined;
  return list && ts.isVariableDeclarationList(list) ? list.declarations.flatMap(({ name }) => namesBoundBy(name)) : [];
}

/** Svelte's `$: ...`. */
export function isReactive(statement: ts.Statement): statement is ts.LabeledStatement {
  return ts.isLabeledStatement(statement) && statement.label.text === "$";
}

export function reactiveAssignmentIn({ statement }: ts.LabeledStatement): ts.BinaryExpression | undefined {
  if (!ts.isExpressionStatement(statement)) return undefined;
  const { expression } = statement;
  const inner = ts.isParenthesizedExpression(expression) ? expression.expression : expression;
  return ts.isBinaryExpression(inner) && inner.operatorToken.kind === ts.SyntaxKind.EqualsToken ? inner : undefined;
}

/** The variables that Svelte declares for `$: total = a + b`. */
export function reactivelyAssigned(statement: ts.Statement): string[] {
  const left = isReactive(statement) ? reactiveAssignmentIn(statement)?.left : undefined;
  if (!left) return [];
  if (ts.isIdentifier(left)) return [left.text];
  const isPattern = ts.isObjectLiteralExpression(left) || ts.isArrayLiteralExpression(left);
  return isPattern ? namesUsedIn(left).map(({ name }) => name.text) : [];
}
