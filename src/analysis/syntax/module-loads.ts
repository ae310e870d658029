// try { return require("optional") } catch { ... }
// A bundler accepts a missing module only where it sees the `try` keyword around the load, in the same function.
import { ts } from "../../compiler.js";
import { calleeOf, descendants } from "./expressions.js";

export function moduleLoadIn(root: ts.Node): ts.Node | undefined {
  return descendants(root).find(
    (node) =>
      ts.isCallExpression(node) &&
      (node.expression.kind === ts.SyntaxKind.ImportKeyword ||
        /^(module\.)?require(\.(resolve|context))?$/.test(calleeOf(node))),
  );
}

/** `import(...)` or `require(...)`. */
export function isModuleLoad({ expression: callee }: ts.CallExpression | ts.NewExpression): boolean {
  return callee.kind === ts.SyntaxKind.ImportKeyword || (ts.isIdentifier(callee) && callee.text === "require");
}
