import type { CheckOutcome } from "../../check/outcome.js";
import type { CheckFormat } from "../../choices.js";
import type { Invocation } from "../../shell.js";
import { asJson } from "../report.js";
import { githubReport } from "./github.js";
import { jsonData } from "./json.js";
import { sarifReport } from "./sarif.js";
import { textReport } from "./text.js";

type Format = (outcome: CheckOutcome, cwd: string, invocation: Invocation) => string;

export const CHECK_REPORTS: Record<CheckFormat, Format> = {
  text: textReport,
  json: (outcome, cwd) => asJson(jsonData(outcome, cwd)),
  github: githubReport,
  sarif: sarifReport,
};
