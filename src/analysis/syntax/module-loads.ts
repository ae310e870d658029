// The code that loads a module, or only seems to.
import { ts } from "../../compiler.js";
import { descendants, isCallTo } from "./expressions.js";

/** A bundler accepts a missing module only where it sees a `try` around the load, in the same function. */
export function moduleLoadIn(root: ts.Node): ts.Node | undefined {
  const isRequire = (node: ts.Node): boolean => isCallTo(node, /^(module\.)?require(\.(resolve|context))?$/);
  const isImport = (node: ts.Node): boolean =>
    ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword;
  return descendants(root).find((node) => isRequire(node) || isImport(node));
}

/** `import(...)` or `require(...)`. */
export function isModuleLoad({ expression: callee }: ts.CallExpression | ts.NewExpression): boolean {
  return callee.kind === ts.SyntaxKind.ImportKeyword || (ts.isIdentifier(callee) && callee.text === "require");
}

export function isTypeClause(clause: ts.ImportClause | undefined): boolean {
  return clause?.phaseModifier === ts.SyntaxKind.TypeKeyword;
}

/** `import type` or `export type`, which loads nothing. */
export function isTypeStatement(statement: ts.ImportDeclaration | ts.ExportDeclaration): boolean {
  return ts.isImportDeclaration(statement) ? isTypeClause(statement.importClause) : statement.isTypeOnly;
}
