// Prettier lays out each top-level statement and each class member by itself, so it need not read those that stay.
//
//   class Room {                       class Room {
//     id = 1;                            id = 1;
//     leave() { ...80 lines... }   ->    // unnull-omitted 0
//     find(): Option<User> {...}         find(): Option<User> {...}
//   }                                  }
import { ts } from "../../compiler.js";
import type { Span } from "../../vocabulary/span.js";
import { type Abridged, MARK, markOf } from "./abridged.js";

/** Leaving out less gains too little for the times when the whole file has to be formatted after all. */
const LEAST_OMITTED = 2_000;

/** Lines that are the same before and after. */
interface Run {
  readonly old: number;
  readonly fresh: number;
  length: number;
}

export function abridge(source: ts.SourceFile, after: string): Abridged | undefined {
  const { text: before } = source;
  const runs = after.includes(MARK) ? [] : unchangedRuns(source, after);
  if (runs.reduce((sum, { length }) => sum + length, 0) < LEAST_OMITTED) return undefined;
  const omitted = runs.map(({ old, length }) => before.slice(old, old + length));
  const without = (text: string, startOf: (run: Run) => number): string => {
    let position = 0;
    const parts = runs.map((run, at) => {
      const kept = text.slice(position, startOf(run));
      position = startOf(run) + run.length;
      return kept + markOf(omitted[at] ?? "", at);
    });
    return parts.join("") + text.slice(position);
  };
  return { before: without(before, ({ old }) => old), after: without(after, ({ fresh }) => fresh), omitted };
}

function unchangedRuns(source: ts.SourceFile, after: string): Run[] {
  const runs: Run[] = [];
  let position = 0;
  for (const { start, end } of omissibleLines(source)) {
    // With the line break before it, so that it matches only whole lines.
    const fresh = after.indexOf(source.text.slice(start - 1, end), Math.max(0, position - 1)) + 1;
    if (fresh === 0) continue;
    const last = runs.at(-1);
    if (last && last.old + last.length === start && fresh === position) last.length += end - start;
    else runs.push({ old: start, fresh, length: end - start });
    position = fresh + end - start;
  }
  return runs;
}

/** The lines of each statement and member, with the comments above it. The first of a list stays to keep it from being empty. */
function omissibleLines({ statements, text }: ts.SourceFile): Span[] {
  const nextLine = ({ end }: ts.Node): number | undefined => {
    const lineEnd = text.indexOf("\n", end) + 1;
    return lineEnd > 0 && /^\s*(\/\/|$)/.test(text.slice(end, lineEnd)) ? lineEnd : undefined;
  };
  const linesIn = (nodes: readonly ts.Node[]): Span[] =>
    nodes.flatMap((node, at) => {
      if (ts.isClassDeclaration(node)) return linesIn(node.members);
      const previous = nodes[at - 1];
      const [start, end] = [previous && nextLine(previous), nextLine(node)];
      return start && end && start < end && !ts.isImportDeclaration(node) ? { start, end } : [];
    });
  return linesIn(statements);
}
