// The migration change by change, for a reviewer who decides on each.
import { holderOf, isImplementation } from "../../analysis/syntax/functions.js";
import { append, groupBy, memoize } from "../../collections.js";
import { ts } from "../../compiler.js";
import type { EditSpan } from "../../edit/printer.js";
import { readText } from "../../files/encoding.js";
import { isFile } from "../../files/paths.js";
import type { PlannedFile } from "../../plan/planner.js";
import type { Verified } from "../../verify/verify.js";
import type { Change } from "../../vocabulary/change.js";
import { writtenTextOf } from "../../vocabulary/component.js";
import type {
  ChangeDetails,
  ConvertedSite,
  EditedLines,
  Signature,
  SkippedSite,
  TransformOutcome,
} from "../migration.js";
import type { Pass } from "../pass.js";
import { type Locate, located, marksOf, notesIn } from "../sites.js";
import { consequencesOf } from "./consequences.js";

export function detailsOf(
  pass: Pass,
  verified: Verified,
  convertedSitesOf: (change: Change) => ConvertedSite[],
  locate: Locate,
): ChangeDetails[] {
  const { plan, withdrawn } = verified;
  const changes = pass.planner.changes.filter((change) => !withdrawn.has(change) && change.sites.length > 0);
  const sitesOf = memoize(convertedSitesOf);
  const selectorOf = (change: Change): string => sitesOf(change)[0]?.selector ?? "";
  const files = new Map(plan.files.map((file) => [file.source, file]));
  const edits = editedLines(plan.files, locate);
  const notes = groupBy(notesIn(plan), ({ change }) => change);
  const consequences = consequencesOf(pass, verified, changes);

  return changes.map((change) => {
    const [site] = change.sites;
    return {
      selector: selectorOf(change),
      transform: change.transform,
      sites: sitesOf(change),
      gain: plan.gains.get(change),
      signature: site && signatureOf(site, files.get(site.getSourceFile()), pass.survey.checker),
      edits: edits.get(change) ?? [],
      ...marksOf(notes.get(change) ?? [], locate),
      ifLeftOut: consequences
        .get(change)
        ?.map(({ on, effect, at }) => ({ selector: selectorOf(on), effect, at: located(at, locate) })),
      isFreed: false,
    };
  });
}

function editedLines(files: readonly PlannedFile[], locate: Locate): Map<Change, EditedLines[]> {
  const lines = new Map<Change, EditedLines[]>();
  const sitesByFile = memoize(({ sites }: Change) => groupBy(sites, (site) => site.getSourceFile()));
  for (const planned of files) {
    const { source, edits } = planned;
    for (const { origin, owners } of edits.filter((edit) => !isImport(planned, edit))) {
      const [first, last] = [locate(source, origin.start), locate(source, Math.max(origin.start, origin.end - 1))];
      for (const owner of owners) {
        const sites = sitesByFile(owner).get(source) ?? [];
        const isOwn = sites.some(({ pos, end }) => pos <= origin.start && origin.end <= end);
        append(lines, owner, { file: first.file, firstLine: first.line, lastLine: last.line, isOwn });
      }
    }
  }
  return lines;
}

/** An import belongs to every change of its file, and says nothing about any of them. */
function isImport({ source, text }: PlannedFile, { start, end, origin }: EditSpan): boolean {
  if (origin.start < origin.end) return false;
  const isAround = (node: ts.Node): boolean => node.pos <= origin.start && origin.start <= node.end;
  return /^\s*import\b/.test(text.slice(start, end)) || source.statements.filter(ts.isImportDeclaration).some(isAround);
}

/** Gives each skipped site the line of source that blocks it. */
export function withBlockerLines(program: ts.Program, outcome: TransformOutcome): TransformOutcome {
  const linesOf = memoize((file: string) => {
    const source = program.getSourceFile(file);
    const text = source ? writtenTextOf(source) : isFile(file) ? readText(file).text : "";
    return text.split(/\r\n|[\r\n\u2028\u2029]/);
  });
  const withLine = (site: SkippedSite): SkippedSite => ({
    ...site,
    blockerLine: linesOf(site.blocker.file)[site.blocker.line - 1] ?? "",
  });
  return { ...outcome, skipped: outcome.skipped.map(withLine) };
}

/** A function's signature as it is written before and after. Undefined for a site that is no function. */
function signatureOf(site: ts.Node, planned: PlannedFile | undefined, checker: ts.TypeChecker): Signature | undefined {
  if (!isImplementation(site)) return undefined;
  const start = (holderOf(site)?.name ?? site).getStart();
  const end = ts.isArrowFunction(site) ? site.equalsGreaterThanToken.pos : site.body.pos;
  const written = oneLine(site.getSourceFile().text.slice(start, end));
  const [from, to] = [start, end].map((offset) => planned && printedOffsetOf(planned, offset));
  const after = from === undefined || to === undefined ? written : oneLine(planned?.text.slice(from, to) ?? "");
  const signature = site.type ? undefined : checker.getSignatureFromDeclaration(site);
  const before = signature ? `${written}: ${checker.typeToString(signature.getReturnType())}` : written;
  return { before, after, isInferred: !site.type && after === written };
}

function printedOffsetOf({ kept }: PlannedFile, offset: number): number | undefined {
  const span = kept.find(({ start, end, origin }) => origin <= offset && offset < origin + end - start);
  return span && span.start + offset - span.origin;
}

function oneLine(code: string): string {
  return code
    .replace(/(^|\s)\/\/.*|\/\*[^]*?\*\//g, " ")
    .replace(/\(\s+/g, "(")
    .replace(/,?\s+\)/g, ")")
    .replace(/\s+/g, " ")
    .trim();
}
