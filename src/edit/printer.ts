import type { ts } from "../compiler.js";
import type { Change } from "../vocabulary/change.js";
import type { Span } from "../vocabulary/span.js";
import { type Code, type LibraryName, type Part, textOf } from "./code.js";
import { isInLiteral, leadingSpace, styleOf } from "./style.js";

/** A range of the output that an edit wrote, and the source that it replaces. */
export interface EditSpan extends Span {
  readonly origin: Span;
  readonly owners: readonly Change[];
}

/** A range of the output that is source text, unchanged. */
export interface KeptSpan extends Span {
  readonly origin: number;
}

export interface Printed {
  readonly text: string;
  readonly edits: readonly EditSpan[];
  /** In output order. */
  readonly kept: readonly KeptSpan[];
}

export function print(root: Code, file: ts.SourceFile, localName: (name: LibraryName) => string): Printed {
  const printer = new Printer(file, localName);
  printer.part(root);
  return { text: printer.chunks.join(""), edits: printer.edits, kept: printer.kept };
}

class Printer {
  readonly chunks: string[] = [];
  readonly edits: EditSpan[] = [];
  readonly kept: KeptSpan[] = [];

  private length = 0;
  private line = "";
  private shift = 0;
  /** A new line ends as the last line of source did, which keeps a file with mixed endings sensible. */
  private ending: string;

  constructor(
    private readonly file: ts.SourceFile,
    private readonly localName: (name: LibraryName) => string,
  ) {
    this.ending = /\r?\n/.exec(file.text)?.[0] ?? "\n";
  }

  /** `brokenAt` is the indentation of the line on which the enclosing chain or group began to break. */
  part(part: Part, brokenAt?: string): void {
    if (typeof part === "string") this.write(part);
    else if (part.type === "code") this.code(part, brokenAt);
    else if (part.type === "source") this.source(part.text, part.start);
    else if (part.type === "import") this.write(this.localName(part.name));
    else if (part.type === "newline") this.write(this.ending + this.reindented(part.indent));
    else if (part.type === "soft" && brokenAt === undefined) this.write(part.flat);
    else if (part.type === "soft")
      this.write(part.beforeBreak + this.ending + brokenAt + (part.isIndented ? styleOf(this.file).indent : ""));
  }

  private code(inner: Code, inherited: string | undefined): void {
    const start = this.length;
    const brokenAt = (inner.links ? inherited : undefined) ?? this.breakOf(inner);
    this.shift += inner.shift ?? 0;
    inner.parts.forEach((part, at) => {
      const isReceiver = at === 0 && inner.links !== undefined;
      this.part(part, isReceiver || (typeof part === "object" && part.type === "soft") ? brokenAt : undefined);
    });
    this.shift -= inner.shift ?? 0;
    if (inner.edit) this.edits.push({ start, end: this.length, origin: inner.edit, owners: inner.edit.owners });
  }

  private breakOf(inner: Code): string | undefined {
    if (inner.links && inner.brokenFrom !== undefined) return this.reindented(inner.brokenFrom);
    const canBreak = inner.group !== undefined || (inner.links ?? 0) >= 2;
    return inner.group === "break" || (canBreak && this.overflows(inner)) ? leadingSpace(this.line) : undefined;
  }

  // Code that already spans lines has a layout of its own, which a break around it would upset.
  private overflows(inner: Code): boolean {
    const text = textOf(inner);
    // Nor is a line broken that holds several arguments or statements.
    const isPacked = /, (?![^(]*\))|[{;] (?![^{]*\})/.test(this.line);
    const length = this.line.replaceAll("\t", "    ").length + text.length + 2;
    return !text.includes("\n") && !isPacked && text.length > 30 && length > styleOf(this.file).width;
  }

  private source(text: string, origin: number): void {
    if (this.shift === 0) return this.keep(text, origin);
    let offset = origin;
    text.split(/(?<=\n)/).forEach((line, at, lines) => {
      const startsLine = at > 0 && !isInLiteral(this.file, offset) && (line.trim() !== "" || !line.endsWith("\n"));
      const indent = startsLine ? leadingSpace(line) : "";
      if (startsLine) this.write(this.reindented(indent));
      this.keep(line.slice(indent.length), offset + indent.length);
      offset += line.length;
      if (at === lines.length - 1 && line.endsWith("\n") && !isInLiteral(this.file, offset))
        this.write(this.reindented(""));
    });
  }

  private reindented(indent: string): string {
    const unit = styleOf(this.file).indent;
    return this.shift >= 0 ? unit.repeat(this.shift) + indent : indent.slice(unit.length * -this.shift);
  }

  private keep(text: string, origin: number): void {
    if (text === "") return;
    this.kept.push({ start: this.length, end: this.length + text.length, origin });
    const last = text.lastIndexOf("\n");
    if (last >= 0) this.ending = text[last - 1] === "\r" ? "\r\n" : "\n";
    this.write(text);
  }

  private write(text: string): void {
    this.chunks.push(text);
    this.length += text.length;
    const last = text.lastIndexOf("\n");
    // Only the start of a very long line matters, and keeping all of it would be quadratic.
    this.line = last >= 0 ? text.slice(last + 1) : this.line.length > 400 ? this.line : this.line + text;
  }
}
