// Hits as plain data, with what identifies each in a baseline.
import { hash } from "node:crypto";
import { flowOwnerOf, qualifiedName } from "../analysis/syntax/functions.js";
import { memoizeWeakly } from "../collections.js";
import { ts } from "../compiler.js";
import { libraryCallee } from "../libraries/index.js";
import { type Place, placeAt } from "../vocabulary/blocker.js";
import { writtenTextOf } from "../vocabulary/component.js";
import { hitsIn } from "./hits.js";
import type { Finding } from "./outcome.js";
import type { RuleContext } from "./rules/rule.js";

/** For a file that has not changed, only the findings that a change to another file can bring about. */
export function findingsIn(context: RuleContext, file: ts.SourceFile, hasChanged: boolean): Finding[] {
  const counts = new Map<string, number>();
  return hitsIn(context, file, hasChanged).map(([rule, { node, shown, content, message, isMigratable }]) => {
    const scope = qualifiedName(node);
    const ordinal = (counts.get(rule + scope) ?? 0) + 1;
    counts.set(rule + scope, ordinal);
    const identity = { rule, scope, hash: hashOf(content), ordinal, mayHaveMoved: mayHaveMoved(context, node) };
    return { ...located(file, shown), message, isMigratable, ...identity };
  });
}

/**
 * A migration can give code another scope: `match({ err: () => ... })` puts it in one called `err`, and at the top
 * level `const saved = Try.run(() => ...)` in one called `saved`.
 */
function mayHaveMoved({ checker, wrappers }: RuleContext, node: ts.Node): boolean {
  const isOfWrapper = (at: ts.Node): boolean => {
    if (ts.isCallExpression(at)) return libraryCallee(checker, at) !== undefined;
    const value = ts.isVariableDeclaration(at) && ts.isSourceFile(flowOwnerOf(at)) ? at.initializer : undefined;
    return value !== undefined && !ts.isFunctionLike(value) && wrappers.among(wrappers.typeOf(value)) !== undefined;
  };
  return wrappers.concern(node) && ts.findAncestor(node.parent, isOfWrapper) !== undefined;
}

/** Names and values only, so that quotes, semicolons, parentheses, commas and comments make no difference. */
function hashOf(nodes: readonly ts.Node[]): string {
  const words: string[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isMemberName(node) || ts.isLiteralExpression(node)) words.push(node.text);
    else if (ts.isToken(node)) words.push(ts.tokenToString(node.kind) ?? "");
    ts.forEachChild(node, visit);
  };
  nodes.forEach(visit);
  return hash("sha256", words.join(" ")).slice(0, 8);
}

const linesOf = memoizeWeakly((file: ts.SourceFile) =>
  writtenTextOf(file)
    .replace(/\r?\n$/, "")
    .split(/\r\n|[\r\n\u2028\u2029]/),
);

function located(file: ts.SourceFile, node: ts.Node): Place & Pick<Finding, "endLine" | "endColumn" | "frame"> {
  const [start, end] = [placeAt(file, node.getStart()), placeAt(file, node.end)];
  const firstLine = Math.max(1, start.line - 1);
  const lines = linesOf(file).slice(firstLine - 1, start.line + 1);
  const frame = { firstLine, lines: lines.map((line) => line.slice(0, 300)) };
  return { ...start, endLine: end.line, endColumn: end.column, frame };
}
