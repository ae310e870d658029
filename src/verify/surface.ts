// The part of a file that decides the types which it exports: all but the bodies whose type is written down.
//
//   export function a(): number { return find(1).id; }   the body is hidden, so `a` does not depend on `find`
//   export function b() { return find(1); }              `b` depends on `find`
import { isMarked } from "../analysis/syntax/members.js";
import { allDefined, append, memoizeWeakly } from "../collections.js";
import { ts } from "../compiler.js";
import type { Span } from "../vocabulary/span.js";

export function isAugmentation(node: ts.Node): node is ts.ModuleDeclaration {
  return (
    ts.isModuleDeclaration(node) &&
    (ts.isStringLiteral(node.name) || (node.flags & ts.NodeFlags.GlobalAugmentation) !== 0)
  );
}

/** The top-level statements, with each `declare global` and `declare module "m"` replaced by what it holds. */
export const statementsOf: (file: ts.SourceFile) => readonly ts.Statement[] = memoizeWeakly((file) =>
  file.statements.flatMap((statement) =>
    isAugmentation(statement) && statement.body && ts.isModuleBlock(statement.body)
      ? statement.body.statements
      : statement,
  ),
);

/** The child that does not affect this declaration's type: the body of `function a(): number { ... }`. */
function hiddenIn(node: ts.Node): ts.Node | undefined {
  if (ts.isConstructorDeclaration(node)) {
    const isInferred = (member: ts.Node): boolean =>
      ts.isPropertyDeclaration(member) && !member.type && !member.initializer;
    return node.parent.members.some(isInferred) ? undefined : node.body;
  }
  if (ts.isFunctionLike(node))
    return "body" in node && (node.type || ts.isSetAccessor(node)) ? (node.body as ts.Node | undefined) : undefined;
  if (ts.isPropertyDeclaration(node)) return node.type && node.initializer;
  // `const a: A | B = new A()` is narrowed by its initializer, and any type name may be such a union.
  if (!ts.isVariableDeclaration(node) || !node.type) return undefined;
  const isWhole = ts.isFunctionTypeNode(node.type) || ts.isTypeLiteralNode(node.type);
  return isWhole || (node.initializer && ts.isFunctionLike(node.initializer)) ? node.initializer : undefined;
}

/** The top-level statements whose surface this range of the source touches. */
export function statementsExposing(file: ts.SourceFile, { start, end }: Span): ts.Statement[] {
  const isHidden = (node: ts.Node): boolean => {
    const child = ts.forEachChild(node, (inner) => (inner.pos < start && end <= inner.end ? inner : undefined));
    return child !== undefined && (child === hiddenIn(node) ? child.getStart(file) < start : isHidden(child));
  };
  return statementsOf(file).filter(
    (statement) =>
      statement.pos <= end && start <= statement.end && statement.getStart(file) <= end && !isHidden(statement),
  );
}

/** The top-level statements whose surface has a name: `a` however it is used, `a.b` for one member, `a.*` as a whole. */
export const mentionsIn: (file: ts.SourceFile) => ReadonlyMap<string, readonly ts.Statement[]> = memoizeWeakly(
  (file) => {
    const mentions = new Map<string, ts.Statement[]>();
    for (const statement of statementsOf(file)) {
      const note = (key: string): void => {
        if (mentions.get(key)?.at(-1) !== statement) append(mentions, key, statement);
      };
      const visit = (node: ts.Node): void => {
        if (ts.isIdentifier(node)) return [node.text, `${node.text}.*`].forEach(note);
        if (ts.isPropertyAccessExpression(node) || ts.isQualifiedName(node)) {
          const [left, right] = ts.isQualifiedName(node) ? [node.left, node.right] : [node.expression, node.name];
          return ts.isIdentifier(left) ? [left.text, `${left.text}.${right.text}`].forEach(note) : visit(left);
        }
        const hidden = hiddenIn(node);
        const { name } = node as ts.NamedDeclaration;
        const isNaming =
          ts.isInterfaceDeclaration(node) || ts.isParameter(node) || ts.isClassElement(node) || ts.isTypeElement(node);
        ts.forEachChild(node, (child) => {
          if (child !== hidden && !(isNaming && child === name && ts.isIdentifier(child))) visit(child);
        });
      };
      if (!ts.isImportDeclaration(statement) && !ts.isExportDeclaration(statement)) visit(statement);
    }
    return mentions;
  },
);

/** The names that a statement declares. Undefined where it acts on others, as `assert(x)` and `f.y = z` do. */
export function namesDeclaredBy(statement: ts.Statement): string[] | undefined {
  if (ts.isVariableStatement(statement))
    return statement.declarationList.declarations.flatMap(({ name }) => boundBy(name));
  if (ts.isImportDeclaration(statement) || ts.isEmptyStatement(statement)) return [];
  if (ts.isExpressionStatement(statement) && ts.isStringLiteral(statement.expression)) return [];
  const { name } = statement as ts.DeclarationStatement;
  if (name) return [name.text];
  return ts.isFunctionDeclaration(statement) || ts.isClassDeclaration(statement) ? ["default"] : undefined;
}

/**
 * A file can use what a global statement declares only if its text has one of these words. For
 * `interface Window { find(): User }` they are `Window` and `find`. Undefined where it can be used without any.
 */
export function globalNamesIn(node: ts.Node): string[] | undefined {
  const ofAll = (nodes: readonly ts.Node[]): string[] | undefined => allDefined(nodes.map(globalNamesIn))?.flat();
  if (ts.isImportDeclaration(node)) return undefined;
  if (ts.isModuleBlock(node)) return ofAll(node.statements);
  if (ts.isModuleDeclaration(node)) return node.body ? globalNamesIn(node.body) : [];
  if (ts.isTypeElement(node)) return node.name && ts.isIdentifier(node.name) ? [node.name.text] : undefined;
  if (ts.isInterfaceDeclaration(node)) {
    const members = node.heritageClauses ? undefined : ofAll(node.members);
    return members && [node.name.text, ...members];
  }
  if (!ts.isStatement(node) || isMarked(node as ts.DeclarationStatement, "Default")) return undefined;
  return ts.isExpressionStatement(node) ? [] : namesDeclaredBy(node);
}

function boundBy(name: ts.BindingName): string[] {
  if (ts.isIdentifier(name)) return [name.text];
  return [...name.elements].flatMap((element) => (ts.isBindingElement(element) ? boundBy(element.name) : []));
}
