import { linesChangedIn } from "../files/file-change.js";
import { unifiedLines } from "../files/hunks.js";
import { relative } from "../files/paths.js";
import type { Place } from "../vocabulary/blocker.js";
import { placedPath } from "../vocabulary/failure-path.js";
import { REASONS } from "../vocabulary/reasons/index.js";
import { REVIEWS } from "../vocabulary/reviews.js";
import type { MigrateReport } from "./json-shape.js";
import { type Report, byReason } from "./report.js";

export function jsonData(report: Omit<Report, "explain" | "command" | "invocation">): MigrateReport {
  const { cwd, isWritten, files, transforms, failures, warnings, otherTargets, unread, testing, slice } = report;
  const placed = <P extends Place>(place: P): P => ({ ...place, file: relative(cwd, place.file) });
  return {
    version: 1,
    written: isWritten,
    files: files.map(({ file, isNew, hunks }) => ({
      file: relative(cwd, file),
      status: isNew ? "created" : "modified",
      diff: unifiedLines(hunks).join(""),
    })),
    transforms: transforms.map((outcome) => ({
      name: outcome.name,
      converted: outcome.converted.map(placed),
      skipped: outcome.skipped.map((site) => ({
        ...placed(site),
        blocker: placed(site.blocker),
        message: REASONS[site.reason].meaning,
        remedy: REASONS[site.reason].remedy,
      })),
      skippedByReason: Object.fromEntries(byReason(outcome.skipped).map(([reason, sites]) => [reason, sites.length])),
      bridges: outcome.bridges.map(placed),
      reviews: outcome.reviews.map((site) => ({ ...placed(site), message: REVIEWS[site.review] })),
    })),
    failures: failures.length > 0 ? failures.map((path) => placedPath(path, placed)) : undefined,
    changedLines: linesChangedIn(files),
    slice: slice && { limit: slice.limit, smallestLeft: slice.smallest },
    test: testing && {
      runs: testing.runs,
      maxRuns: testing.maxRuns,
      complete: testing.isComplete,
      flaky: testing.isFlaky,
    },
    otherTargets,
    unread,
    warnings,
  };
}
