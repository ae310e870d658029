// Applies the rules to one file, for the `check` command and for ESLint.
import type { RuleName } from "../choices.js";
import { append } from "../collections.js";
import { ts } from "../compiler.js";
import { componentOf, isInMarkup } from "../vocabulary/component.js";
import { ignoredAncestor, isInJavaScript } from "../workspace/file-kinds.js";
import { RULES } from "./rules/index.js";
import type { Hit, RuleContext } from "./rules/rule.js";

// Each read of a member of `ts` is a getter call, which shows in a walk over every node.
const { SyntaxKind, forEachChild } = ts;

export function hitsIn(context: RuleContext, file: ts.SourceFile, hasChanged = true): [RuleName, Hit][] {
  const isOnlyForBugs = context.isTest(file) || isInJavaScript(file);
  const rulesByKind = new Map<ts.SyntaxKind, RuleName[]>();
  for (const name of context.rules) {
    if (isOnlyForBugs && !RULES[name].readsTests) continue;
    for (const kind of RULES[name].kinds) append(rulesByKind, kind, name);
  }
  const component = componentOf(file);
  const hits: [RuleName, Hit][] = [];
  const apply = (name: RuleName, node: ts.Node): void => {
    if (!hasChanged && !RULES[name].dependsOnOtherFiles(node)) return;
    if (component && isInMarkup(node) && (component.unparsed || !RULES[name].readsTests)) return;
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
