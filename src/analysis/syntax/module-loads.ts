// try { return require("optional") } catch { ... }
// A bundler accepts a missing module only where it sees the `try` keyword around the load, in the same function.
import { ts } from "../../compiler.js";
import { descendants, isCallTo } from "./expressions.js";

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
