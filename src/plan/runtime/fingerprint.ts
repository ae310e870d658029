// Tells an edited copy of the runtime from one that was only formatted.
import { hash } from "node:crypto";
import { ts } from "../../compiler.js";

export const parseRuntime = (text: string, name = "runtime.ts"): ts.SourceFile =>
  ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true);

/** A hash of the tokens and of the comments' words. It is the same in every layout that a formatter chooses. */
export function fingerprintOf(root: ts.Node): string {
  const tokens: string[] = [];
  const visit = (node: ts.Node, at = 0): void => {
    if (ts.isJSDoc(node) || isLayout(node, at)) return;
    if (ts.isToken(node)) tokens.push(ts.isStringLiteral(node) ? JSON.stringify(node.text) : node.getText());
    else node.getChildren().forEach(visit);
  };
  visit(root);
  const comments = ts.isSourceFile(root) ? (root.text.match(/\/\/.*|\/\*[^]*?\*\//g) ?? []) : [];
  const words = comments.flatMap((comment) => comment.match(/\S+/g) ?? []);
  return hash("sha256", [...tokens, ...words].join(" ")).slice(0, 32);
}

function isLayout({ kind, parent }: ts.Node, at: number): boolean {
  switch (kind) {
    case ts.SyntaxKind.SemicolonToken:
    case ts.SyntaxKind.CommaToken:
      return true;
    case ts.SyntaxKind.OpenParenToken:
    case ts.SyntaxKind.CloseParenToken:
      return ts.isArrowFunction(parent) || ts.isParenthesizedExpression(parent) || ts.isParenthesizedTypeNode(parent);
    case ts.SyntaxKind.BarToken:
    case ts.SyntaxKind.AmpersandToken:
      return at === 0;
    default:
      return false;
  }
}
