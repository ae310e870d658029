// Reads a template with the project's own `@angular/compiler`. Angular's templates see only members: those of their
// component, and those of whatever these lead to.
import { quietly } from "../../errors.js";
import { installedParser } from "./installed.js";
import { type Word, wordsIn } from "./template-code.js";

export interface TemplateNames {
  readonly words: readonly Word[];
  /** Whether it has `a[key]()`, or else `a[key]`, with a key that is computed. */
  readonly computes: "calls" | "reads" | undefined;
}

interface AngularExpression {
  readonly receiver?: AngularExpression;
  readonly name?: unknown;
  readonly nameSpan?: { readonly start: number };
  readonly key?: { readonly value?: unknown };
  readonly args?: unknown;
}

interface AngularParser {
  parseTemplate(text: string, url: string, options: object): { nodes: unknown[]; errors: unknown[] | null };
  readonly ImplicitReceiver: new () => object;
  readonly ThisReceiver: new () => object;
}

/** `file` is that of the component. Undefined where no parser is installed, or it fails. */
export function parseAngular(file: string, text: string): TemplateNames | undefined {
  const parser = installedParser<AngularParser>("@angular/compiler", "@angular/compiler", file)?.module;
  return quietly(() => {
    const parsed = parser?.parseTemplate(text, file, { preserveWhitespaces: true });
    return parser && parsed && !parsed.errors?.length ? namesIn(parsed.nodes, parser) : undefined;
  });
}

/** Without a parser, every word may be code. */
export function scanTemplate(text: string): TemplateNames {
  const keys = [...text.matchAll(/[\w)\]]\[(?!\d+\])[^\]]+\](\s*\()?/g)];
  const quoted = [...text.matchAll(/\[\s*["'](\w+)["']\s*\]/g)].map(({ 1: key = "", index }) => ({
    text: key,
    start: index,
    isMember: true,
  }));
  const computes = keys.some(([, call]) => call) ? "calls" : keys.length > 0 ? "reads" : undefined;
  return { words: [...wordsIn(text), ...quoted], computes };
}

/** Walks every field, so that a kind of block that a later Angular adds is searched too. */
function namesIn(nodes: unknown[], { ImplicitReceiver, ThisReceiver }: AngularParser): TemplateNames {
  const words: Word[] = [];
  let computes: TemplateNames["computes"];
  const isComputed = ({ key }: AngularExpression): boolean => key !== undefined && key.value === undefined;
  const objects = new Set<object>([nodes]);
  for (const object of objects) {
    const { receiver, name, nameSpan, key, args } = object as AngularExpression;
    const text = receiver && (name ?? key?.value);
    const isMember = !(receiver instanceof ImplicitReceiver || receiver instanceof ThisReceiver);
    if (typeof text === "string") words.push({ text, start: nameSpan?.start ?? 0, isMember });
    if (receiver && args && isComputed(receiver)) computes = "calls";
    else if (receiver && isComputed(object)) computes ??= "reads";
    for (const [field, value] of Object.entries(object))
      if (typeof value === "object" && value && !/span$/i.test(field)) objects.add(value as object);
  }
  return { words, computes };
}
