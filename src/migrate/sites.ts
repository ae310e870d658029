import { holderOf, qualifiedName } from "../analysis/syntax/functions.js";
import { ts } from "../compiler.js";
import type { Note } from "../edit/code.js";
import type { Plan } from "../plan/planner.js";
import { blocked, type Blocker, type Place, placeAt } from "../vocabulary/blocker.js";
import type { Change } from "../vocabulary/change.js";
import type { Reason } from "../vocabulary/reasons/index.js";
import type { Bridge, ReviewSite, Site } from "./migration.js";

/** Where an offset stands in the files on disk. A later pass reads other texts. */
export type Locate = (file: ts.SourceFile, offset: number) => Place;

export function located(at: ts.Node | Place, locate: Locate): Place {
  return "kind" in at ? locate(at.getSourceFile(), at.getStart()) : at;
}

export function siteOf(node: ts.Node, locate: Locate = placeAt): Site {
  const name = ts.isFunctionLike(node) ? holderOf(node)?.name : undefined;
  return { ...located(name ?? node, locate), name: qualifiedName(node) || "(top level)" };
}

export const notesIn = ({ files }: Plan): Note[] => files.flatMap(({ notes }) => notes);

/** The bridges and the review marks among the notes. */
export function marksOf(notes: readonly Note[], locate: Locate): { bridges: Bridge[]; reviews: ReviewSite[] } {
  const [bridges, reviews]: [Bridge[], ReviewSite[]] = [[], []];
  for (const note of notes) {
    if (note.type === "review") reviews.push({ ...located(note.at, locate), review: note.review });
    if (note.type === "bridge")
      bridges.push({ ...located(note.at, locate), ...(note.isAtBoundary && { isAtBoundary: true }) });
  }
  return { bridges, reviews };
}

/** Each change with this reason, at its first site. A refinement has no site, and is left out. */
export function blockedAs(
  reason: Reason,
  changes: Iterable<Change>,
  detailOf?: (change: Change) => string,
): Map<Change, Blocker> {
  return new Map(
    [...changes].flatMap((it) => (it.sites[0] ? [[it, blocked(reason, it.sites[0], detailOf?.(it))]] : [])),
  );
}
