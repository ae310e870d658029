import type { MigrateFormat } from "../choices.js";
import { htmlReport } from "./html/page.js";
import { jsonData } from "./json.js";
import { markdownReport } from "./markdown.js";
import { patchReport } from "./patch.js";
import { asJson, type Report } from "./report.js";
import { summaryReport } from "./summary.js";
import { textReport } from "./text.js";

export const MIGRATE_REPORTS: Record<MigrateFormat, (report: Report) => string | Buffer> = {
  text: textReport,
  patch: patchReport,
  json: (report) => asJson(jsonData(report)),
  markdown: markdownReport,
  html: htmlReport,
  summary: summaryReport,
};
