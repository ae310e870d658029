import { hash } from "node:crypto";
import type { CheckOutcome } from "../../check/outcome.js";
import { repositoryRoot } from "../../files/git.js";
import { relative } from "../../files/paths.js";
import type { Invocation } from "../../shell.js";
import { version } from "../../version.js";
import { asJson } from "../report.js";
import { RULE_TEXTS } from "./rule-texts.js";
import { notices, withAdvice } from "./wording.js";

export function sarifReport(outcome: CheckOutcome, _cwd: string, invocation: Invocation): string {
  const { root, rules, fresh } = outcome;
  const top = repositoryRoot(root);
  const results = fresh.map((finding) => {
    const { rule, scope, ordinal, line, column, endLine, endColumn } = finding;
    const file = relative(top, finding.file);
    const fingerprint = hash("sha256", JSON.stringify([file, rule, scope, ordinal]));
    const artifactLocation = { uri: file.split("/").map(encodeURIComponent).join("/"), uriBaseId: "%SRCROOT%" };
    const region = { startLine: line, startColumn: column, endLine, endColumn };
    return {
      ruleId: rule,
      ruleIndex: rules.indexOf(rule),
      level: "error",
      message: { text: withAdvice(finding, top, { ...invocation, flags: {} }) },
      locations: [{ physicalLocation: { artifactLocation, region } }],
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
  const invocations = [{ executionSuccessful: true, toolExecutionNotifications }];
  const runs = [{ tool: { driver }, invocations, columnKind: "utf16CodeUnits", results }];
  return asJson({ $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs });
}
