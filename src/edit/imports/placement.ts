// Where a new import goes: where a sorter would put it or else last, but above any import that can call back.
import { compareText, groupBy } from "../../collections.js";
import { ts } from "../../compiler.js";
import { componentOf } from "../../vocabulary/component.js";
import type { Span } from "../../vocabulary/span.js";
import { type Code, code, joined, newline } from "../code.js";
import { pastComments } from "../comments.js";
import type { Contents } from "../contents.js";
import { indentOf, lineStart } from "../style.js";
import * as habits from "./habit.js";
import type { Modules } from "./modules.js";

export interface NewImport {
  readonly module: string;
  readonly isTypeOnly: boolean;
  readonly statement: Code;
}

export interface Insertion {
  readonly offset: number;
  readonly text: Code;
}

interface Anchor {
  readonly side: "above" | "below";
  readonly node: ts.Node;
  readonly isSetApart: boolean;
}

const FILE_HEADER =
  /^\/\/\/|^\/\*!|@(licen[cs]e|preserve|file|module|packageDocumentation|jsx|ts-nocheck|ts-check|vitest-environment|jest-environment)|copyright|\blicen[cs]e|SPDX-|eslint-disable(?!-)/i;

const SECTION_MARK = /^\/[/*]\s*(#(end)?region\b|[-=*/#─]{3})/;

/** A comment that a tool applies to the line below it. */
export const LINE_DIRECTIVE =
  /^\/[/*]+\s*(@ts-(ignore|expect-error)|\w+-disable-(next-)?line|(prettier|biome|deno-lint)-ignore\s)/;

/** `statements` are those of the file, or of one script. `head` has their directives and imports that stay at the top. */
export function placed(
  file: ts.SourceFile,
  statements: readonly ts.Statement[],
  head: readonly ts.Statement[],
  imports: readonly NewImport[],
  modules: Modules,
  contents: Contents,
): Insertion[] {
  const node = statements[0] ?? file.endOfFileToken;
  const top: Anchor = { side: "above", node, isSetApart: needsGapAtTop(statements, contents) };
  const last = head.at(-1);
  const rank = ({ module }: NewImport): number => habits.IMPORT_KINDS.indexOf(modules.kindOf(module));
  const anchored = imports
    .toSorted((a, b) => rank(a) - rank(b) || compareText(modules.specifierOf(a.module), modules.specifierOf(b.module)))
    .map((added) => ({ ...added, anchor: last ? anchorOf(head, last, added, modules) : top }));
  return [...groupBy(anchored, ({ anchor }) => `${anchor.side} ${anchor.node.end}`).values()].flatMap((group) => {
    const added = group.map(({ statement }) => statement);
    return group[0] ? inserted(file, group[0].anchor, added) : [];
  });
}

/** Statements that were removed from the top may have left their blank line behind. */
function needsGapAtTop(statements: readonly ts.Statement[], contents: Contents): boolean {
  const [first] = statements;
  if (!first || contents.survives(first)) return !first || !ts.isImportEqualsDeclaration(first);
  const file = first.getSourceFile();
  let end = above(file, first);
  const lines = file.text.slice(end, statements.find(contents.survives)?.end).split(/(?<=\n)/);
  return lines.find(({ length }) => contents.survives({ end: (end += length) }))?.trim() !== "";
}

/** The first import that can call back into this file. The runtime has to be imported above it. */
export function barrierIn(head: readonly ts.Statement[], modules: Modules): ts.ImportDeclaration | undefined {
  return head.filter(ts.isImportDeclaration).find(modules.canCallBack);
}

function anchorOf(head: readonly ts.Statement[], last: ts.Statement, added: NewImport, modules: Modules): Anchor {
  const wanted = usualAnchor(head, last, added, modules);
  const barrier = added.isTypeOnly ? undefined : barrierIn(head, modules);
  const isTooLate =
    barrier && (wanted.side === "below" ? wanted.node.end >= barrier.end : wanted.node.end > barrier.end);
  return isTooLate ? { side: "above", node: barrier, isSetApart: false } : wanted;
}

function usualAnchor(head: readonly ts.Statement[], last: ts.Statement, added: NewImport, modules: Modules): Anchor {
  const listed = habits.listedImports(head, modules.kindOf);
  if (listed.length === 0) return { side: "below", node: last, isSetApart: habits.isDirective(last) };
  const [name, kind, own] = [modules.specifierOf(added.module), modules.kindOf(added.module), habits.habitIn(listed)];
  const isSorted = own.isSorted ?? modules.usualHabit().isSorted;
  const beside = (side: Anchor["side"], other: habits.ListedImport): Anchor => ({
    side,
    node: other.declaration,
    isSetApart:
      habits.groupOf(other.kind) !== habits.groupOf(kind) && Boolean(own.isSpaced ?? modules.usualHabit().isSpaced),
  });

  const ofKind = listed.filter((other) => other.kind === kind);
  // Imports of types may be a group of their own, so only a list that is sorted as a whole counts as one.
  const alike = ofKind.filter(({ isTypeOnly }) => isTypeOnly === added.isTypeOnly);
  const peers = alike.length === 0 || habits.isAscending(ofKind.map((other) => other.name)) ? ofKind : alike;
  const next = isSorted ? peers.find((other) => habits.comesAfter(other.name, name)) : undefined;
  if (next) return beside("above", next);
  const isEarlier = (other: habits.ListedImport): boolean =>
    habits.IMPORT_KINDS.indexOf(other.kind) < habits.IMPORT_KINDS.indexOf(kind);
  const previous = peers.at(-1) ?? listed.findLast(isEarlier);
  const [first, final] = [listed[0], listed.at(-1)];
  const later = listed.find((other) => habits.groupOf(other.kind) === habits.groupOf(kind) && !isEarlier(other));
  if (isSorted && peers.length === 0 && later) return beside("above", later);
  if (isSorted && previous) return beside("below", previous);
  if (isSorted && first) return beside("above", first);
  return final && final.declaration === last
    ? beside("below", final)
    : { side: "below", node: last, isSetApart: false };
}

function inserted(file: ts.SourceFile, { side, node, isSetApart }: Anchor, statements: readonly Code[]): Insertion {
  const { text } = file;
  const end = newline("");
  const gap = isSetApart ? end : "";
  // Svelte's scripts are mostly indented as a whole.
  const indent = componentOf(file) && above(file, node) === lineStart(text, above(file, node)) ? indentOf(node) : "";
  const lines = code`${indent}${joined(statements, newline(indent))}`;
  if (side === "above") return { text: code`${lines}${end}${gap}`, offset: above(file, node) };
  const after = pastComments(node);
  const endsLine = /^[ \t]*\r?\n/.exec(text.slice(after, after + 200))?.[0];
  return endsLine
    ? { text: code`${gap}${lines}${end}`, offset: after + endsLine.length }
    : { text: code`${end}${lines}${end}`, offset: after };
}

function above(file: ts.SourceFile, node: ts.Node): number {
  const offset = commentsAbove(node)[0]?.pos ?? node.getStart();
  const start = lineStart(file.text, offset);
  return file.text.slice(start, offset).trim() === "" ? start : offset;
}

/** The comments that belong to the node: those right above it, and no header of the file or of a section. */
export function commentsAbove(node: ts.Node): ts.CommentRange[] {
  const { text } = node.getSourceFile();
  const comments = ts.getLeadingCommentRanges(text, node.pos) ?? [];
  const standsAlone = (comment: string): boolean =>
    FILE_HEADER.test(comment) ||
    SECTION_MARK.test(comment) ||
    (node.pos === 0 && ts.isImportDeclaration(node) && !LINE_DIRECTIVE.test(comment));
  const lastApart = comments.findLastIndex(
    ({ pos, end }, at) =>
      /\n\s*\n/.test(text.slice(end, comments[at + 1]?.pos ?? node.getStart())) || standsAlone(text.slice(pos, end)),
  );
  return comments.slice(lastApart + 1);
}

/** The node with the comments that belong to it. */
export function spanWithComments(node: ts.Node, end = node.end): Span {
  return { start: commentsAbove(node)[0]?.pos ?? node.getStart(), end: pastComments(node, end) };
}
