// Holds a file's edits and composes them. An edit is rendered when something asks for its range, so
// nested edits compose in one pass, and an edit inside text that is dropped is never rendered.
import { append, partitionPoint, remember } from "../collections.js";
import { ts } from "../compiler.js";
import type { Change } from "../vocabulary/change.js";
import type { Span } from "../vocabulary/span.js";
import { type Code, code, operand, type Part, sequence, textOf } from "./code.js";
import { hasComments } from "./comments.js";
import { needsLeadingSemicolon, Precedence, precedenceAt, precedenceOf } from "./precedence.js";
import { linesOf, spanOf } from "./spans.js";

/** Edits of one node apply in this order, each to the result of the one before. */
export const Layer = {
  /** Respells the node itself, as when its `?.` becomes `.`. */
  Base: 0,
  /** Gives a call the value that it had. */
  Call: 1,
  /** Rewrites an expression or statement to one that means the same. */
  Use: 2,
  /** Puts a test in front of a condition. */
  Guard: 3,
  /** Wraps a value for the place it goes to: a return or a variable whose type has changed. */
  Wrap: 4,
} as const;
export type Layer = (typeof Layer)[keyof typeof Layer];

/** Returns undefined to leave the node as the layers below have it. */
export type Render = (previous: () => Code) => Code | undefined;

interface NodeEdit {
  readonly layer: Layer;
  readonly owners: readonly Change[];
  readonly render: Render;
}

interface Slot extends Span {
  readonly depth: number;
  readonly render: () => Code;
}

export class Editor {
  private readonly edits = new Map<ts.Node, NodeEdit[]>();
  private readonly rendered = new Map<NodeEdit, Code>();
  private readonly slots: Slot[] = [];
  private readonly spans: Span[] = [];
  /** For the end of each removed run of lines, its start. */
  private readonly removedUpTo = new Map<number, number>();
  private isSorted = true;

  constructor(private readonly file: ts.SourceFile) {}

  /** Whether a change edits the node itself. A rewrite that keeps only the node's children would lose that edit. */
  isEdited(node: ts.Node, layer?: Layer): boolean {
    return (this.edits.get(node) ?? []).some(
      (edit) => edit.owners.length > 0 && (layer === undefined || edit.layer === layer),
    );
  }

  replace(node: ts.Node, owners: readonly Change[], render: Render, layer: Layer = Layer.Use): void {
    const isNew = !this.edits.has(node);
    append(this.edits, node, { layer, owners, render });
    this.edits.get(node)?.sort((a, b) => a.layer - b.layer);
    if (!isNew) return;
    this.add(spanOf(node), () => this.fitted(node), depthOf(node));
    this.tidyAround(node);
  }

  /** For text that is not one node, such as a run of statements. */
  replaceSpan(span: Span, owners: readonly Change[], render: () => Code): void {
    this.spans.push(span);
    this.add(span, () => owned(render(), span, owners));
  }

  /** Whether the node lies within the text of a `replaceSpan`. */
  isSpanned({ pos, end }: ts.Node): boolean {
    return this.spans.some((span) => span.start <= pos && end <= span.end);
  }

  /** Removes a statement, with its line if it has one to itself. `isWanted` is asked when the file is rendered. */
  remove(statement: ts.Node, owners: readonly Change[], isWanted = (): boolean => true): void {
    const span = linesOf(this.file.text, spanOf(statement), this.removedUpTo);
    const kept = (): Code =>
      sequence([
        this.source(span.start, statement.getStart()),
        this.wrapped(statement),
        this.source(statement.end, span.end),
      ]);
    this.add(span, () => (isWanted() ? owned(code``, span, owners) : kept()));
  }

  /** Removes text, with its lines if it has them to itself. */
  removeSpan(span: Span): void {
    this.add(linesOf(this.file.text, span, this.removedUpTo), () => code``);
  }

  /** The offset itself, or the start of the edit that it lies within. */
  boundaryAt(offset: number): number {
    return this.sortedSlots().find(({ start, end }) => start < offset && offset < end)?.start ?? offset;
  }

  /** The node with its edits, up to but not including a layer. By default it has the meaning it always had. */
  code(node: ts.Node, below: number = Layer.Wrap): Code {
    return this.stacked(node, this.edits.get(node)?.filter(({ layer }) => layer < below) ?? []);
  }

  /** The node as its destination needs it. */
  wrapped(node: ts.Node): Code {
    return this.code(node, Number.POSITIVE_INFINITY);
  }

  /** Source text with the edits inside it. */
  range(start: number, end: number, belowDepth = Number.NEGATIVE_INFINITY): Code {
    const slots = this.sortedSlots();
    const parts: Part[] = [];
    let position = start;
    for (let at = partitionPoint(slots, (slot) => slot.start >= start); at < slots.length; at++) {
      const slot = slots[at];
      if (!slot || slot.start >= end) break;
      if (slot.start === start && (slot.end > end || (slot.end === end && slot.depth <= belowDepth))) continue;
      if (slot.end <= position) continue;
      if (slot.start < position || slot.end > end)
        throw new Error(`Edits overlap in ${this.file.fileName} at offset ${slot.start}`);
      parts.push(this.source(position, slot.start), slot.render());
      position = slot.end;
    }
    return sequence([...parts, this.source(position, end)]);
  }

  private source(start: number, end: number): Part {
    return { type: "source", start, end, text: this.file.text.slice(start, end) };
  }

  private stacked(node: ts.Node, edits: readonly NodeEdit[]): Code {
    const top = edits.at(-1);
    if (!top) return { ...this.range(node.getStart(), node.end, depthOf(node)), precedence: precedenceOf(node), node };
    return remember(this.rendered, top, () => {
      const previous = (): Code => this.stacked(node, edits.slice(0, -1));
      const result = top.render(previous);
      return result ? owned(result, spanOf(node), top.owners) : previous();
    });
  }

  private fitted(node: ts.Node): Code {
    const result = this.wrapped(node);
    const isShorthand = ts.isShorthandPropertyAssignment(node.parent) && node.parent.name === node;
    if (isShorthand && textOf(result) !== node.getText()) return code`${node.getText()}: ${result}`;
    return ts.isExpression(node) ? operand(result, precedenceAt(node)) : result;
  }

  /** Drops parentheses that an edit has made needless, and guards a statement whose first character it changes. */
  private tidyAround(node: ts.Node): void {
    const { parent } = node;
    if (ts.isParenthesizedExpression(parent) && !this.edits.has(parent)) {
      const isNeedless = (inner: Code): boolean =>
        inner.precedence >= Precedence.Call &&
        precedenceOf(node) < Precedence.Call &&
        !/^(\{|function|class)/.test(textOf(inner));
      const unwrapped: Render = () =>
        isNeedless(this.wrapped(node)) && !hasComments(parent, [node]) ? this.wrapped(node) : undefined;
      this.replace(parent, [], unwrapped, Layer.Call);
    }
    const statement = ts.findAncestor(node, (at) => (at.pos === node.pos ? ts.isExpressionStatement(at) : "quit"));
    if (statement && statement !== node && ts.isExpressionStatement(statement) && !this.edits.has(statement)) {
      const guarded: Render = (previous) =>
        needsLeadingSemicolon(statement, textOf(previous())) ? code`;${previous()}` : undefined;
      this.replace(statement, [], guarded, Layer.Call);
    }
  }

  private add({ start, end }: Span, render: () => Code, depth = -1): void {
    this.slots.push({ start, end, depth, render });
    this.isSorted = false;
  }

  private sortedSlots(): readonly Slot[] {
    if (!this.isSorted) this.slots.sort((a, b) => a.start - b.start || b.end - a.end || a.depth - b.depth);
    this.isSorted = true;
    return this.slots;
  }
}

/** Marks code as the work of these changes, so that a type error in it is traced to them. */
export function owned(inner: Code, { start, end }: Span, owners: readonly Change[]): Code {
  if (owners.length === 0) return inner;
  return { ...inner, parts: [inner], edit: { start, end, owners }, shift: 0, group: undefined };
}

function depthOf(node: ts.Node): number {
  let depth = 0;
  for (let at = node; at.parent; at = at.parent) depth++;
  return depth;
}
