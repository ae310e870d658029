// Replacement text as a tree of literal text and kept source. Imports and notes travel inside it,
// so a rendering that is tried and thrown away leaves no trace.
import type { ts } from "../compiler.js";
import { blocked, type Blocker } from "../vocabulary/blocker.js";
import type { Change } from "../vocabulary/change.js";
import type { Reason } from "../vocabulary/reasons/index.js";
import type { Review } from "../vocabulary/reviews.js";
import type { Span } from "../vocabulary/span.js";
import { Precedence } from "./precedence.js";

/** The module name that stands for the runtime file. */
export const RUNTIME = "<runtime>";

/** The module name that stands for the file with `unwrap`, for a library whose Result has no such method. */
export const UNWRAP = "<unwrap>";

/** An export of a library, of the runtime file, or of the project's file with this absolute path. */
export interface LibraryName {
  readonly module: string;
  readonly name: string;
  /** What to call it where its own name is taken. */
  readonly alias: string;
  /** A module whose default or namespace import is the same thing. */
  readonly ownModule?: { readonly name: string; readonly form: "default" | "namespace" };
}

export type Note =
  | { readonly type: "bridge"; readonly change: Change; readonly at: ts.Node; readonly isAtBoundary?: boolean }
  | { readonly type: "review"; readonly change: Change; readonly at: ts.Node; readonly review: Review }
  /** This text cannot be exact. If it reaches the output, the change is withdrawn. */
  | { readonly type: "conflict"; readonly change: Change; readonly blocker: Blocker };

export type Part =
  | string
  | Code
  | Note
  | ({ readonly type: "source"; readonly text: string } & Span)
  | { readonly type: "import"; readonly name: LibraryName; readonly isTypeOnly: boolean }
  | { readonly type: "newline"; readonly indent: string }
  /** A place to break a line that is too long. */
  | { readonly type: "soft"; readonly flat: string; readonly beforeBreak: string; readonly isIndented: boolean };

/** What a piece of code builds, so that one transform can simplify another's output. */
export type Form = { readonly kind: "none" } | { readonly kind: "some" | "from" | "ok" | "err"; readonly inner: Code };

export interface Code {
  readonly type: "code";
  readonly parts: readonly Part[];
  readonly precedence: Precedence;
  readonly form?: Form;
  /** The source node, where this is that node with edits only inside it. */
  readonly node?: ts.Node;
  /** The changes that wrote it, the likeliest cause of an error first, and the source that it replaces. */
  readonly edit?: Span & { readonly owners: readonly Change[] };
  /** The body, where this is an arrow function that was written around a callback. */
  readonly callbackResult?: Code;
  /** Levels of indentation added to every line break inside. */
  readonly shift?: number;
  /** How many generated method calls it ends in. Two or more break together. */
  readonly links?: number;
  /** The chain was on several lines already, starting from this indentation. */
  readonly brokenFrom?: string;
  /** Its own soft breaks are taken when it does not fit, or always. */
  readonly group?: "fit" | "break";
}

/** Has every field from the start: in Node.js 20 a spread that adds one costs ten times a spread that replaces one. */
export function sequence(parts: readonly Part[], precedence: Precedence = Precedence.Primary): Code {
  return {
    type: "code",
    parts,
    precedence,
    form: undefined,
    node: undefined,
    edit: undefined,
    callbackResult: undefined,
    shift: undefined,
    links: undefined,
    brokenFrom: undefined,
    group: undefined,
  };
}

/** A template whose holes are code. It adds no parentheses: use the builders below for expressions. */
export function code(literals: TemplateStringsArray, ...holes: Part[]): Code {
  const parts: Part[] = [];
  literals.forEach((literal, at) => parts.push(literal, holes[at] ?? ""));
  return sequence(parts);
}

export function joined(items: readonly Part[], separator: Part): Code {
  return sequence(items.flatMap((item, at) => (at === 0 ? [item] : [separator, item])));
}

export const newline = (indent: string): Part => ({ type: "newline", indent });
export const imported = (name: LibraryName): Code => sequence([{ type: "import", name, isTypeOnly: false }]);
export const importedType = (name: LibraryName): Code => sequence([{ type: "import", name, isTypeOnly: true }]);

export function conflict(change: Change, reason: Reason, at: ts.Node, detail?: string): Note {
  return { type: "conflict", change, blocker: blocked(reason, at, detail) };
}

export function shifted(inner: Code, levels: number): Code {
  return { ...sequence([inner], inner.precedence), shift: levels };
}

export function noted(inner: Code, ...notes: Note[]): Code {
  if (notes.length === 0) return inner;
  // A note on the value must survive when another transform takes the value out of its wrapper.
  const form =
    inner.form && "inner" in inner.form ? { ...inner.form, inner: noted(inner.form.inner, ...notes) } : inner.form;
  return { ...inner, parts: [...inner.parts, ...notes], form };
}

/** The code with another piece in the place of each part that matches. What holds no match stays the same object. */
export function substituted(whole: Code, matches: (part: Code) => boolean, replacement: Code): Code {
  if (matches(whole)) return replacement;
  const isCode = (part: Part): part is Code => typeof part === "object" && part.type === "code";
  const parts = whole.parts.map((part) => (isCode(part) ? substituted(part, matches, replacement) : part));
  return parts.every((part, at) => part === whole.parts[at]) ? whole : { ...whole, parts };
}

export function operand(inner: Code, needed: Precedence): Code {
  return inner.precedence >= needed ? inner : code`(${inner})`;
}

function argumentList(args: readonly Code[]): Code {
  return joined(
    args.map((argument) => operand(argument, Precedence.Assignment)),
    ", ",
  );
}

export function member(receiver: Code, name: string): Code {
  return sequence([operand(receiver, Precedence.Call), `.${name}`], Precedence.Call);
}

export function call(callee: Code, ...args: Code[]): Code {
  return sequence([operand(callee, Precedence.Call), "(", argumentList(args), ")"], Precedence.Call);
}

export function method(receiver: Code, name: string, ...args: Code[]): Code {
  const target = operand(receiver, Precedence.Call);
  const soft: Part = { type: "soft", flat: "", beforeBreak: "", isIndented: true };
  return {
    ...sequence([target, soft, `.${name}(`, argumentList(args), ")"], Precedence.Call),
    links: (target.links ?? 0) + 1,
    brokenFrom: target.brokenFrom,
  };
}

export function arrow(head: Part, body: Code, group: Code["group"] = "fit"): Code {
  const safe = textOf(body).startsWith("{") ? code`(${body})` : operand(body, Precedence.Assignment);
  const parts: Part[] = [
    head,
    " =>",
    { type: "soft", flat: " ", beforeBreak: "", isIndented: true },
    safe,
    { type: "soft", flat: "", beforeBreak: ",", isIndented: false },
  ];
  return { ...sequence(parts, Precedence.Assignment), group };
}

/** An arrow function breaks with a trailing comma, which suits only a call's last argument. */
export function unbroken(inner: Code): Code {
  return { ...inner, group: undefined };
}

export function lambda(parameter: string, body: Code): Code {
  return arrow(`(${parameter})`, body);
}

export function blockArrow(head: Part, block: Code): Code {
  return sequence([head, " => ", block], Precedence.Assignment);
}

function prefixed(operator: string, inner: Code): Code {
  return sequence([operator, operand(inner, Precedence.Unary)], Precedence.Unary);
}

export const not = (inner: Code): Code => prefixed("!", inner);
export const awaited = (inner: Code): Code => prefixed("await ", inner);
export const asserted = (inner: Code): Code =>
  sequence(
    [operand(inner, Precedence.OptionalChain), "!"],
    Math.max(inner.precedence, Precedence.OptionalChain) as Precedence,
  );

export function and(left: Code, right: Code): Code {
  return sequence([operand(left, Precedence.And), " && ", operand(right, Precedence.And)], Precedence.And);
}

export function or(left: Code, right: Code): Code {
  return sequence([operand(left, Precedence.Or), " || ", operand(right, Precedence.Or)], Precedence.Or);
}

export function ternary(test: Code, whenTrue: Code, whenFalse: Code): Code {
  const [yes, no] = [operand(whenTrue, Precedence.Assignment), operand(whenFalse, Precedence.Assignment)];
  return sequence([operand(test, Precedence.Or), " ? ", yes, " : ", no], Precedence.Conditional);
}

/** The text on one line where it can be, with imports under their own names. For measuring and matching only. */
export function textOf(part: Part): string {
  if (typeof part === "string") return part;
  switch (part.type) {
    case "code":
      return part.parts.map(textOf).join("");
    case "source":
      return part.text;
    case "import":
      return part.name.name;
    case "newline":
      return `\n${part.indent}`;
    case "soft":
      return part.flat;
    default:
      return "";
  }
}
