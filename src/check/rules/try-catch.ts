// try { ... } catch { ... }
import { ts } from "../../compiler.js";
import type { Rule } from "./rule.js";

export const tryCatch: Rule = {
  kinds: [ts.SyntaxKind.TryStatement],
  readsTests: false,
  dependsOnOtherFiles: () => false,
  hitsAt(node: ts.TryStatement) {
    if (!node.catchClause) return [];
    const message = "try/catch hides a failure from the types.";
    return [{ node, shown: node.getFirstToken() ?? node, content: [node.tryBlock], message, isMigratable: true }];
  },
};
