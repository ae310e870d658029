// Builds HTML in which every string stays text: only another `Markup` is taken as it is.

export class Markup {
  constructor(readonly source: string) {}
}

/** `false` and `undefined` give nothing, so that a hole can hold `isNew && "new"`. */
export type Content = Markup | string | number | false | undefined | readonly Content[];

/** Not named `html`, because Prettier would lay out such templates, and white space counts in code. */
export function markup(literals: TemplateStringsArray, ...holes: Content[]): Markup {
  return new Markup(literals.reduce((source, literal, at) => source + sourceOf(holes[at - 1]) + literal));
}

export function joined(items: readonly Content[], separator: Content): Content[] {
  return items.flatMap((item, at) => (at === 0 ? [item] : [separator, item]));
}

/** A sentence of unnull's own, in which backticks set off code. */
export function prose(text: string): Content[] {
  return text.split("`").map((part, at) => (at % 2 === 1 ? markup`<code>${part}</code>` : part));
}

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** Control characters, and those that change the direction of writing, could make code look like other code. */
const SPECIAL = /[&<>"\u202A-\u202E\u2066-\u2069]|[^\P{Cc}\t\n]/gu;

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (typeof content === "object") return content.map(sourceOf).join("");
  if (content === false || content === undefined) return "";
  return String(content).replace(SPECIAL, (character) => ENTITIES[character] ?? "\uFFFD");
}
