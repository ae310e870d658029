// Orders the changes by how likely each is to have caused an error.
import { flowOwnerOf } from "../analysis/syntax/functions.js";
import { unique } from "../collections.js";
import { ts } from "../compiler.js";
import type { PlannedFile } from "../plan/planner.js";
import type { Change } from "../vocabulary/change.js";
import type { Span } from "../vocabulary/span.js";
import type { NewError } from "./new-errors.js";

export interface Suspects {
  /** Those that touch the same function, or that the message names. */
  readonly near: ReadonlySet<Change>;
  /** Every accepted change, the likeliest first. */
  readonly all: readonly Change[];
}

export function suspectsOf(error: NewError, file: PlannedFile | undefined, accepted: readonly Change[]): Suspects {
  const words = new Set(error.message.match(/(?<=')[\w$]+(?=['(])/g));
  const named = accepted.filter(({ name }) => words.has(name));
  const distance = ({ start, end }: Span): number => Math.max(0, start - error.end, error.start - end);

  const edits = (file?.edits ?? [])
    .filter(({ origin }) => origin.end > origin.start)
    .sort((a, b) => distance(a) - distance(b) || a.end - a.start - (b.end - b.start));
  const scope = file && functionAround(file.source, error.origin);
  const close = edits.filter(({ origin }) => scope && scope.pos <= origin.start && origin.end <= scope.end);
  const ownersOf = (spans: typeof edits): Change[] => spans.flatMap(({ owners }) => owners);
  // The less that is lost by withdrawing a change, the sooner it is tried.
  const rank = ({ sites, isLocal }: Change): number => (sites.length === 0 ? 0 : isLocal ? 1 : 2);
  const hit = edits.filter((edit) => distance(edit) === 0);
  const within = close.filter(({ start, end }) => hit.some((edit) => edit.start <= start && end <= edit.end));
  const touching = [...ownersOf(hit), ...ownersOf(within).filter((change) => rank(change) === 0)].sort(
    (a, b) => rank(a) - rank(b),
  );
  const near = new Set([
    ...(/Types? of property|types returned by/.test(error.message) ? named : []),
    ...touching,
    ...named,
    ...ownersOf(close),
  ]);
  return { near, all: unique([...near, ...ownersOf(edits), ...accepted]) };
}

/** If the error is in an import that was added: the changes that need that import, all of which have to go. */
export function needingImport({ start, end, origin }: NewError, file: PlannedFile | undefined): Change[] {
  const isAdded = file?.edits.some(
    (edit) => edit.origin.start === edit.origin.end && edit.start <= start && start < edit.end,
  );
  if (!file || !isAdded) return [];
  const { source, text, importersByName } = file;
  const isInImport = source.statements.some(
    (node) => ts.isImportDeclaration(node) && node.pos < origin && origin < node.end,
  );
  const clause = /(?:^|[\n;])\s*import ([^"';\n]*)["']?$/.exec(text.slice(0, start))?.[1];
  if (clause === undefined && !isInImport) return [];
  // In `import { Option, Try as Attempt } from "x"`, an error at `Try` is about `Attempt`, and one at "x" about both.
  const [, name = "", alias] = /^(?:type )?([\w$]+)(?: as ([\w$]+))?/.exec(text.slice(start, end + 100)) ?? [];
  const names = importersByName.has(alias ?? name) ? [alias ?? name] : (clause?.match(/[\w$]+/g) ?? []);
  return names.flatMap((local) => importersByName.get(local) ?? []);
}

/** The outermost function around an offset, or else its top-level statement. */
export function functionAround(file: ts.SourceFile, offset: number): ts.Node | undefined {
  const holds = (node: ts.Node): boolean => node.pos <= offset && offset < node.end;
  const descend = (node: ts.Node): ts.Node | undefined =>
    ts.isFunctionLike(node) && flowOwnerOf(node) === file
      ? node
      : ts.forEachChild(node, (child) => (holds(child) ? descend(child) : undefined));
  return descend(file) ?? file.statements.find(holds);
}
