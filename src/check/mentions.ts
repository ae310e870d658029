// Where a variable is used. `check` builds no index of all names, as it asks about few.
import { accessOn, descendants, isWritten, methodCallOn } from "../analysis/syntax/expressions.js";
import { flowOwnerOf, nameOf } from "../analysis/syntax/functions.js";
import { groupBy, memoizeWeakly } from "../collections.js";
import { ts } from "../compiler.js";

export type NameOrString = ts.MemberName | ts.StringLiteralLike;

const isMention = (node: ts.Node): node is NameOrString => ts.isMemberName(node) || ts.isStringLiteralLike(node);

/** The names and strings in a function or a file, by their text. */
export const mentionsIn: (scope: ts.Node) => ReadonlyMap<string, NameOrString[]> = memoizeWeakly((scope) =>
  groupBy(descendants(scope).filter(isMention), ({ text }) => text),
);

/** The identifiers of that name in the function or the file that declares it. */
export function mentionsOf(variable: ts.VariableDeclaration): readonly ts.Identifier[] {
  return (mentionsIn(flowOwnerOf(variable)).get(nameOf(variable) ?? "") ?? []).filter(ts.isIdentifier);
}

/** The assignments from which a `let x;` or a `const xs = []` takes its type. */
export function laterWrites(variable: ts.VariableDeclaration): ts.Node[] {
  return mentionsOf(variable).flatMap((name): readonly ts.Node[] => {
    const added = methodCallOn(name, /^(push|unshift)$/)?.arguments;
    const access = accessOn(name);
    if (added || !isWritten(access && ts.isElementAccessExpression(access) ? access : name)) return added ?? [];
    const write = ts.findAncestor(name, (at) => ts.isBinaryExpression(at) || ts.isForOfStatement(at));
    return write ? [ts.isForOfStatement(write) ? write.expression : write] : [];
  });
}
