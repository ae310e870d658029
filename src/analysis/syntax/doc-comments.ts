import { ts } from "../../compiler.js";
import { soleStatementOf } from "./expressions.js";
import { holderOf, isInlineFunction } from "./functions.js";

/** The doc comment of a function, or of the variable or member that holds it. */
export function docCommentOf(signature: ts.SignatureDeclaration): ts.CommentRange | undefined {
  const holder = isInlineFunction(signature)
    ? holderOf(signature)
    : ts.isFunctionTypeNode(signature)
      ? signature.parent
      : signature;
  const host = holder && ts.isVariableDeclaration(holder) ? soleStatementOf(holder) : holder;
  const { text } = signature.getSourceFile();
  return host && ts.getLeadingCommentRanges(text, host.pos)?.findLast(({ pos }) => text.startsWith("/**", pos));
}
