import { createHash } from "node:crypto";
import { type CheckOutcome, RULE_DESCRIPTIONS } from "../../check/outcome.js";
import { repositoryRoot } from "../../files/git.js";
import { relative } from "../../files/paths.js";
import { version } from "../../version.js";
import { withAdvice } from "./wording.js";

export function sarifReport({ root, rules, fresh }: CheckOutcome): string {
  const top = repositoryRoot(root) ?? root;
  const results = fresh.map((finding) => {
    const { rule, scope, ordinal, line, column, endLine, endColumn } = finding;
    const file = relative(top, finding.file);
    return {
      ruleId: rule,
      ruleIndex: rules.indexOf(rule),
      level: "error",
      message: { text: withAdvice(finding, top) },
      locations: [
        {
          physicalLocation: {
            artifactLocation: { uri: file.split("/").map(encodeURIComponent).join("/"), uriBaseId: "%SRCROOT%" },
            region: { startLine: line, startColumn: column, endLine, endColumn },
          },
        },
      ],
      partialFingerprints: {
        "unnull/v1": createHash("sha256")
          .update(JSON.stringify([file, rule, scope, ordinal]))
          .digest("hex"),
      },
    };
  });
  const driver = {
    name: "unnull",
    version: version(),
    rules: rules.map((id) => ({ id, shortDescription: { text: RULE_DESCRIPTIONS[id] } })),
  };
  const log = {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [{ tool: { driver }, columnKind: "utf16CodeUnits", results }],
  };
  return `${JSON.stringify(log, undefined, 2)}\n`;
}
