import { createHash } from "node:crypto";
import type { CheckOutcome } from "../../check/outcome.js";
import { repositoryRoot } from "../../files/git.js";
import { relative } from "../../files/paths.js";
import type { Invocation } from "../../shell.js";
import { version } from "../../version.js";
import { RULE_TEXTS } from "./rule-texts.js";
import { notices, withAdvice } from "./wording.js";

export function sarifReport(outcome: CheckOutcome, _cwd: string, invocation: Invocation): string {
  const { root, rules, fresh } = outcome;
  const top = repositoryRoot(root) ?? root;
  const results = fresh.map((finding) => {
    const { rule, scope, ordinal, line, column, endLine, endColumn } = finding;
    const file = relative(top, finding.file);
    const fingerprint = createHash("sha256")
      .update(JSON.stringify([file, rule, scope, ordinal]))
      .digest("hex");
    return {
      ruleId: rule,
      ruleIndex: rules.indexOf(rule),
      level: "error",
      message: { text: withAdvice(finding, top, { ...invocation, flags: {} }) },
      locations: [
        {
          physicalLocation: {
            artifactLocation: { uri: file.split("/").map(encodeURIComponent).join("/"), uriBaseId: "%SRCROOT%" },
            region: { startLine: line, startColumn: column, endLine, endColumn },
          },
        },
      ],
      // GitHub reads only `primaryLocationLineHash`.
      partialFingerprints: { "unnull/v1": fingerprint, primaryLocationLineHash: `${fingerprint.slice(0, 16)}:1` },
    };
  });
  const driver = {
    name: "unnull",
    version: version(),
    rules: rules.map((id) => {
      const { short, full, help } = RULE_TEXTS[id];
      return { id, shortDescription: { text: short }, fullDescription: { text: full }, help: { text: help } };
    }),
  };
  const toolExecutionNotifications = notices(outcome, invocation).map((text) => ({ level: "note", message: { text } }));
  const log = {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: { driver },
        invocations: [{ executionSuccessful: true, toolExecutionNotifications }],
        columnKind: "utf16CodeUnits",
        results,
      },
    ],
  };
  return `${JSON.stringify(log, undefined, 2)}\n`;
}
