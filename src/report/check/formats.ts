import type { CheckOutcome } from "../../check/outcome.js";
import type { CheckFormat } from "../../choices.js";
import type { Invocation } from "../../shell.js";
import { githubReport } from "./github.js";
import { jsonReport } from "./json.js";
import { sarifReport } from "./sarif.js";
import { textReport } from "./text.js";

export const CHECK_REPORTS: Record<
  CheckFormat,
  (outcome: CheckOutcome, cwd: string, invocation: Invocation) => string
> = {
  text: textReport,
  json: jsonReport,
  github: githubReport,
  sarif: sarifReport,
};
