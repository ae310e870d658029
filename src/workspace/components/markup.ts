// What a framework's reader makes of a component, and the statements in which it says what the markup does.
import { ts } from "../../compiler.js";
import type { Excerpt, Script } from "../../vocabulary/component.js";

/** Generated text, with excerpts of the file in it. */
export type MarkupCode = readonly (string | Excerpt)[];

export interface Reading {
  readonly scripts: readonly Script[];
  readonly markup: MarkupCode | Unparsed;
  /** The type parameters that a script's tag declares. */
  readonly generics?: Excerpt | undefined;
}

export interface Unparsed {
  readonly why: string;
  /** The text to take words from, where that is not the component's own markup. */
  readonly elsewhere?: Excerpt;
  readonly missingAt?: number;
}

/** The framework's parser refused the file. */
export class MarkupError extends Error {
  constructor(
    message: string,
    readonly start: number,
  ) {
    super(message.split("\n")[0]);
  }
}

type Piece = string | Excerpt | MarkupCode;

export function markup(texts: TemplateStringsArray, ...parts: Piece[]): MarkupCode {
  return texts.flatMap((text, at) => [text, parts[at] ?? []].flat());
}

/** The function in plain source that takes a component and one of its props. */
export const GIVES_PROP = "$$prop";

/** The type in plain source of each name that Vue's markup has and no script declares: that of a prop, or else `any`. */
export const FROM_INSTANCE = "$$FromInstance";

export const HELPERS = `
declare const $$any: any;
declare function $$pass(value: any): void;
declare function ${GIVES_PROP}(component: any, value: any): void;
declare function $$each<T>(source: Iterable<T> | ArrayLike<T> | null | undefined): [T, any, any][];
declare function $$each(source: any): [any, any, any][];
`;

// A line break follows each excerpt, since it may end in a comment.
export const shown = (value: Piece): MarkupCode => markup`\`\${${value}\n}\`;`;
export const passed = (value: Piece): MarkupCode => markup`$$pass((${value}\n));`;
export const given = (component: Piece, value: Piece): MarkupCode => markup`${GIVES_PROP}(${component}, (${value}\n));`;
/** `v-model` or `bind:`, which passes the value and writes to it. */
export const bound = (component: Piece, value: Piece): MarkupCode =>
  markup`${given(component, value)}(${value}\n) = $$any;`;
export const tested = (test: Piece, body: MarkupCode = []): MarkupCode => markup`if (${test}\n) {${body}}`;
export const looped = (names: Piece, source: Piece, body: MarkupCode): MarkupCode =>
  markup`{const $$items = $$each(${source}\n); for (const [${names}] of $$items) {${body}}}`;
/** Code that the framework calls with values of its own, as it does a handler or a slot. */
export const calledBack = (parameters: Piece, body: Piece): MarkupCode =>
  markup`$$pass(async (${parameters}\n) => {${body}\n});`;

export function isVariableName(text: string): boolean {
  if (!/^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(text) || /^(await|arguments|eval)$/.test(text)) return false;
  const keyword = ts.identifierToKeywordKind(ts.factory.createIdentifier(text));
  return keyword === undefined || keyword > ts.SyntaxKind.LastFutureReservedWord;
}
