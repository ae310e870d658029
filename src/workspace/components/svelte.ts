// Reads a component with the project's own `svelte/compiler`. By default Svelte 5 gives the tree of Svelte 4.
import { messageOf } from "../../errors.js";
import type { Excerpt, Script } from "../../vocabulary/component.js";
import { installedParser } from "./installed.js";
import * as say from "./markup.js";
import { markup, type MarkupCode, MarkupError, type Reading } from "./markup.js";
import { attributeOf, type Block, blocksIn, scriptOf, withBlanked } from "./scripts.js";

interface Range {
  readonly start: number;
  readonly end: number;
}

/** The parts of Svelte's tree that are read here. */
interface SvelteNode extends Range {
  readonly type: string;
  readonly name?: string;
  readonly children?: readonly SvelteNode[];
  readonly attributes?: readonly SvelteNode[];
  readonly expression?: Range | null;
  readonly tag?: Range | string;
  /** Of an attribute its parts, and of `{#await}` the pattern after `then`. */
  readonly value?: readonly SvelteNode[] | Range | true | null;
  readonly else?: SvelteNode;
  readonly context?: Range | null;
  readonly index?: string;
  readonly key?: Range;
  readonly error?: Range | null;
  readonly pending?: SvelteNode;
  readonly then?: SvelteNode;
  readonly catch?: SvelteNode;
  readonly parameters?: readonly Range[];
  readonly identifiers?: readonly Range[];
}

interface SvelteParser {
  parse(text: string): { html: SvelteNode; instance?: Range; module?: Range };
}

const isModuleScript = (block: Block): boolean =>
  attributeOf(block, "module") !== undefined || attributeOf(block, "context")?.text === "module";

export function svelteScriptsIn(text: string): Script[] {
  return blocksIn(text).flatMap((block) => (block.tag === "script" ? scriptOf(block, isModuleScript(block)) : []));
}

/** Undefined where no parser is installed. */
export function readSvelte(file: string, text: string): Reading | undefined {
  const parser = installedParser<SvelteParser>("svelte", "svelte/compiler", file);
  if (!parser) return undefined;
  const language = /<template[^>]*\slang=["']?(\w+)/.exec(text)?.[1];
  if (language) return { scripts: svelteScriptsIn(text), markup: { why: `its template is ${language}` } };
  // Scripts and styles may need a preprocessor, and only the markup is wanted of the parser.
  const blocks = blocksIn(text);
  const { html, instance, module } = parsed(parser.module, withBlanked(text, blocks));
  const own = blocks.filter((block) =>
    [instance, module].some((tag) => tag && tag.start < block.start && block.end < tag.end),
  );
  const reader = new Reader(text);
  const body = reader.all(html.children);
  const isMissed = own.length < [instance, module].filter(Boolean).length;
  const why = isMissed ? "one of its scripts was not found" : reader.unknown && `${reader.unknown} is new to unnull`;
  return {
    scripts: own.map((block) => scriptOf(block, isModuleScript(block))),
    generics: own.map((block) => attributeOf(block, "generics")).find(Boolean),
    markup: why ? { why } : body,
  };
}

function parsed(parser: SvelteParser, text: string): ReturnType<SvelteParser["parse"]> {
  try {
    return parser.parse(text);
  } catch (error) {
    throw new MarkupError(messageOf(error), (error as { start?: { character?: number } }).start?.character ?? 0);
  }
}

class Reader {
  /** A kind of node that a later Svelte has added. */
  unknown: string | undefined;

  constructor(private readonly text: string) {}

  all(nodes: readonly SvelteNode[] = []): MarkupCode {
    return nodes.flatMap((node) => this.one(node));
  }

  private code(range: Range | null | undefined, otherwise = "$$any"): Excerpt | string {
    return range ? { text: this.text.slice(range.start, range.end), start: range.start } : otherwise;
  }

  private one(node: SvelteNode): MarkupCode {
    const value = this.code(node.expression);
    switch (node.type) {
      case "Text":
      case "Comment":
        return [];
      case "MustacheTag":
      case "RawMustacheTag":
        return say.shown(value);
      case "RenderTag":
        return say.passed(value);
      case "ConstTag":
        return markup`const ${value}\n;`;
      case "DebugTag":
        return (node.identifiers ?? []).flatMap((name) => say.passed(this.code(name)));
      case "IfBlock":
        return markup`${say.tested(value, this.all(node.children))} else {${this.all(node.else?.children)}}`;
      case "KeyBlock":
        return markup`${say.passed(value)} {${this.all(node.children)}}`;
      case "EachBlock": {
        const body = [...(node.key ? say.passed(this.code(node.key)) : []), ...this.all(node.children)];
        const names = markup`${this.pattern(node.context)}, ${node.index ?? ""}`;
        return markup`${say.looped(names, value, body)} {${this.all(node.else?.children)}}`;
      }
      case "AwaitBlock":
        return [
          ...markup`{${this.all(node.pending?.children)}}`,
          ...markup`{const ${this.pattern(node.value as Range | null)} = await (${value}\n); ${this.all(node.then?.children)}}`,
          ...say.calledBack(this.pattern(node.error), this.all(node.catch?.children)),
        ];
      case "SnippetBlock": {
        const parameters = (node.parameters ?? []).flatMap((parameter) => [this.code(parameter), ","]);
        return markup`function ${value}(${parameters}) {${this.all(node.children)}} ${say.passed(value)}`;
      }
      default:
        if (node.attributes) return this.element(node);
        this.unknown ??= node.type;
        return [];
    }
  }

  /** A pattern without the type that may follow it. */
  private pattern(range: (Range & { typeAnnotation?: Range; name?: string }) | null | undefined): Excerpt | string {
    if (range?.name) return { text: range.name, start: range.start };
    return this.code(range && { start: range.start, end: range.typeAnnotation?.start ?? range.end }, "$$unused");
  }

  private element(node: SvelteNode): MarkupCode {
    const { type, name = "", attributes = [], start, tag, expression } = node;
    const isNamed = type === "InlineComponent" && !name.startsWith("svelte:");
    const component = isNamed ? { text: name, start: start + 1 } : type === "Element" ? undefined : "$$any";
    const chosen = typeof tag === "object" ? tag : expression;
    const slots = attributes
      .filter((it) => it.type === "Let")
      .flatMap((it) => [this.code(it.expression, it.name), ","]);
    const children = this.all(node.children);
    const own = attributes.flatMap((attribute) => this.attribute(attribute, component));
    return [
      ...(component && isNamed ? say.passed(component) : []),
      ...(chosen ? say.passed(this.code(chosen)) : []),
      ...(slots.length > 0 ? [...own, ...say.calledBack(slots, children)] : markup`${own} {${children}}`),
    ];
  }

  /** `component` is undefined for an element of the page. */
  private attribute(node: SvelteNode, component: Excerpt | string | undefined): MarkupCode {
    const { type, name = "", expression, value } = node;
    const code = this.code(expression);
    const named = { text: name, start: this.text.indexOf(name, node.start) };
    switch (type) {
      case "Attribute":
      case "StyleDirective": {
        if (!Array.isArray(value)) return type === "StyleDirective" && say.isVariableName(name) ? say.shown(named) : [];
        const isText = value.length > 1 || (!component && !name.startsWith("on"));
        const parts = (value as SvelteNode[]).flatMap((part) => (part.expression ? this.code(part.expression) : []));
        return parts.flatMap((part) =>
          isText ? say.shown(part) : component ? say.given(component, part) : say.passed(part),
        );
      }
      case "Binding":
        return say.bound(component ?? "$$any", code);
      case "Class":
        return say.tested(code);
      case "Action":
      case "Transition":
      case "Animation":
        return markup`${named}($$any, (${code}\n));`;
      case "Spread":
        return say.given(component ?? "$$any", code);
      case "EventHandler":
      case "AttachTag":
        return say.passed(code);
      case "Let":
        return [];
      default:
        this.unknown ??= type;
        return [];
    }
  }
}
