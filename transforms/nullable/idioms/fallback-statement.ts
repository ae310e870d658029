// find(id) ?? create(id);   ->   if (find(id).isNone()) create(id);
import { isBinary, siblingsOf, withParentheses } from "../../../src/analysis/syntax/expressions.js";
import { ts } from "../../../src/compiler.js";
import { code } from "../../../src/edit/code.js";
import { hasComments } from "../../../src/edit/comments.js";
import { isOnOneLine } from "../../../src/edit/style.js";
import type { IdiomSite } from "./idiom.js";

export function fallbackStatement({ tracker, node, user, owners }: IdiomSite): void {
  const { editor, option } = tracker.plan;
  const statement = user.parent;
  if (!isBinary(user, ts.SyntaxKind.QuestionQuestionToken) || user.left !== withParentheses(node)) return;
  if (!ts.isExpressionStatement(statement) || siblingsOf(statement).length === 0 || !isOnOneLine(statement)) return;
  editor.replace(statement, owners, () => {
    const value = hasComments(user, [node, user.right]) ? undefined : tracker.ready(node);
    return value && code`if (${option.isNone(value.code())}) ${editor.range(user.right.getStart(), statement.end)}`;
  });
}
