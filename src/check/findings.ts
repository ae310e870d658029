import { createHash } from "node:crypto";
import type { Analysis } from "../analysis/semantics/analysis.js";
import { qualifiedName } from "../analysis/syntax/functions.js";
import type { RuleName } from "../choices.js";
import { append } from "../collections.js";
import { ts } from "../compiler.js";
import { placeAt } from "../vocabulary/blocker.js";
import { ignoredAncestor } from "../workspace/file-kinds.js";
import type { Finding } from "./outcome.js";
import { RULES } from "./rules/index.js";
import type { Hit, RuleContext } from "./rules/rule.js";
import { Wrappers } from "./wrappers/wrappers.js";

// Each read of a member of `ts` is a getter call, which shows in a walk over every node.
const { SyntaxKind, forEachChild } = ts;

/** Where `isWhole` says no, just the findings that a change to another file can bring about. */
export function findingsIn(
  analysis: Analysis,
  files: readonly ts.SourceFile[],
  rules: readonly RuleName[],
  isWhole: (file: string) => boolean,
): Finding[] {
  const context = { ...analysis, rules, wrappers: new Wrappers(analysis) };
  return files.flatMap((file) => {
    const counts = new Map<string, number>();
    return hitsIn(context, file, isWhole(file.fileName)).map(([rule, { node, shown, content, ...said }]) => {
      const scope = qualifiedName(node);
      const ordinal = (counts.get(rule + scope) ?? 0) + 1;
      counts.set(rule + scope, ordinal);
      return { ...located(file, shown), ...said, rule, scope, hash: hashOf(content), ordinal };
    });
  });
}

function hitsIn(context: RuleContext, file: ts.SourceFile, isWhole: boolean): [RuleName, Hit][] {
  const isTest = context.workspace.isTest(file.fileName);
  const rulesByKind = new Map<ts.SyntaxKind, RuleName[]>();
  for (const name of context.rules) {
    if (isTest && !RULES[name].readsTests) continue;
    for (const kind of RULES[name].kinds) append(rulesByKind, kind, name);
  }
  const hits: [RuleName, Hit][] = [];
  const apply = (name: RuleName, node: ts.Node): void => {
    if (!isWhole && !RULES[name].dependsOnOtherFiles(node)) return;
    for (const hit of RULES[name].hitsAt(node, context)) if (!ignoredAncestor(hit.node)) hits.push([name, hit]);
  };
  const visit = (node: ts.Node): void => {
    if (node.kind === SyntaxKind.Identifier) return;
    const names = rulesByKind.get(node.kind);
    if (names) for (const name of names) apply(name, node);
    forEachChild(node, visit);
  };
  visit(file);
  return hits;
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
  return createHash("sha256").update(words.join(" ")).digest("hex").slice(0, 8);
}

function located(
  file: ts.SourceFile,
  node: ts.Node,
): Pick<Finding, "file" | "line" | "column" | "endLine" | "endColumn" | "frame"> {
  const [start, end] = [placeAt(file, node.getStart()), placeAt(file, node.end)];
  const starts = file.getLineStarts();
  const firstLine = Math.max(1, start.line - 1);
  const lines = file.text
    .slice(starts[firstLine - 1], starts[start.line + 1])
    .replace(/\r?\n$/, "")
    .split(/\r\n|[\r\n\u2028\u2029]/);
  return {
    ...start,
    endLine: end.line,
    endColumn: end.column,
    frame: { firstLine, lines: lines.map((line) => line.slice(0, 300)) },
  };
}
