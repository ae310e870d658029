// Indentation and braces for statements that are added or moved.
import { descendants } from "../../../src/analysis/syntax/expressions.js";
import { memoizeWeakly } from "../../../src/collections.js";
import { ts } from "../../../src/compiler.js";
import { type Code, type Part, code, shifted, textOf } from "../../../src/edit/code.js";
import { indentOf, styleOf } from "../../../src/edit/style.js";
import { braced } from "../../../src/plan/statements.js";

/** Code that stood at `from`, with its later lines indented as if it stood at `to`. */
export function movedTo(to: ts.Node, from: ts.Node, moved: Code): Code {
  const unit = styleOf(to.getSourceFile()).indent.length;
  return shifted(moved, Math.round((indentOf(to).length - indentOf(from).length) / unit));
}

/** On one line if that is short and the file has such lines: a lint rule may ask for the braces. */
export function ifStatement(at: ts.Node, test: Code, body: readonly Part[]): Code {
  const [only, ...more] = body;
  const text = only && more.length === 0 ? textOf(only) : "\n";
  const fits =
    indentOf(at).length + textOf(test).length + text.length + "if () ".length <= styleOf(at.getSourceFile()).width;
  const isSimple = fits && !/\n|^(if|const|let)\b|\/[/*]/.test(text) && !alwaysBraces(at.getSourceFile());
  return code`if (${test}) ${only && isSimple ? only : braced(at, body)}`;
}

const alwaysBraces = memoizeWeakly((file: ts.SourceFile): boolean => {
  const branches = descendants(file).filter(ts.isIfStatement);
  return branches.length > 0 && branches.every(({ thenStatement }) => ts.isBlock(thenStatement));
});
