// Reads a single-file component with the project's own `vue/compiler-sfc`.
import { readText } from "../../files/encoding.js";
import { absolute, isFile } from "../../files/paths.js";
import type { Excerpt, Script } from "../../vocabulary/component.js";
import { installedParser } from "./installed.js";
import * as say from "./markup.js";
import { type MarkupCode, MarkupError, type Reading, type Unparsed } from "./markup.js";
import { attributeOf, blocksIn, scriptOf } from "./scripts.js";

// The parts of Vue's tree that are read here. They are the same in every 3.x.
interface Located {
  readonly loc: { readonly start: { readonly offset: number }; readonly end: { readonly offset: number } };
}
interface VueExpression extends Located {
  readonly content: string;
  readonly isStatic?: boolean;
}
interface Prop extends Located {
  readonly type: number;
  readonly name: string;
  readonly value?: VueExpression;
  readonly exp?: VueExpression;
  readonly arg?: VueExpression;
}
interface VueNode extends Located {
  readonly type: number;
  readonly tag?: string;
  readonly tagType?: number;
  readonly props?: readonly Prop[];
  readonly children?: readonly VueNode[];
  readonly content?: VueExpression;
}
interface VueBlock extends Located {
  readonly content: string;
  readonly lang?: string;
  readonly src?: string;
  readonly ast?: VueNode;
  readonly attrs: Readonly<Record<string, string | true>>;
}
interface VueParser {
  parse(
    text: string,
    options: object,
  ): {
    descriptor: Record<"template" | "script" | "scriptSetup", VueBlock | null> & {
      styles: VueBlock[];
      cssVars: string[];
    };
    errors: (Error & Partial<Located>)[];
  };
}

const [ELEMENT, INTERPOLATION, DIRECTIVE] = [1, 5, 7];
const [NATIVE_TAG, COMPONENT_TAG] = [0, 1];

export function vueScriptsIn(text: string): Script[] {
  return blocksIn(text).flatMap((block) =>
    block.tag === "script" ? scriptOf(block, !attributeOf(block, "setup")) : [],
  );
}

/** Undefined where no parser is installed. */
export function readVue(file: string, text: string): Reading | undefined {
  const parser = installedParser<VueParser>("vue", "vue/compiler-sfc", file);
  if (!parser || parser.major < 3) return undefined;
  const { descriptor, errors } = parser.module.parse(text, { filename: file, sourceMap: false });
  const { template, script, scriptSetup, cssVars } = descriptor;
  const error = errors.find(({ loc }) => loc);
  if (error?.loc) throw new MarkupError(error.message, error.loc.start.offset);

  const scripts = [script, scriptSetup]
    .flatMap((block) => (block && !block.src ? block : []))
    .map(({ loc, lang = "js" }) => ({
      start: loc.start.offset,
      end: loc.end.offset,
      language: lang,
      isModule: loc !== scriptSetup?.loc,
    }))
    .sort((a, b) => a.start - b.start);
  const generic = scriptSetup?.attrs["generic"];
  const generics = typeof generic === "string" ? { text: generic, start: text.indexOf(generic) } : undefined;
  const inStyles = cssVars.flatMap((value) =>
    say.shown({ text: value, start: Math.max(0, text.indexOf(value, text.indexOf("v-bind("))) }),
  );
  const markup = (template && unparsed(template, file)) ?? [...inOrder(template?.ast?.children), ...inStyles];
  return { scripts, generics, markup };
}

function unparsed({ src, lang = "html", content, loc }: VueBlock, file: string): Unparsed | undefined {
  if (src === undefined)
    return lang === "html"
      ? undefined
      : { why: `its template is ${lang}`, elsewhere: { text: content, start: loc.start.offset } };
  const location = absolute(file, "..", src);
  return isFile(location)
    ? { why: "its template is in another file", elsewhere: { text: readText(location).text, start: loc.start.offset } }
    : { why: "its template was not found", missingAt: loc.start.offset };
}

const excerptOf = ({ content, loc }: VueExpression): Excerpt => ({ text: content, start: loc.start.offset });
const camelCase = (name: string): string => name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
const pascalCase = (name: string): string => camelCase(`-${name}`);

function inOrder(nodes: readonly VueNode[] = []): MarkupCode {
  return nodes.flatMap((node) => {
    if (node.type === INTERPOLATION && node.content?.content) return say.shown(excerptOf(node.content));
    return node.type === ELEMENT ? element(node) : [];
  });
}

/** `v-if` stands around `v-for`, which stands around the attributes. A slot's parameters are for the children only. */
function element(node: VueNode): MarkupCode {
  const { props = [], children } = node;
  const valueOf = (...names: string[]): Excerpt | undefined => {
    const found = props.find(({ type, name }) => type === DIRECTIVE && names.includes(name))?.exp;
    return found && excerptOf(found);
  };
  const [test, loop, slot] = [valueOf("if", "else-if"), valueOf("for"), valueOf("slot")];
  const names = namesOfTag(node);
  const body = [
    ...names.flatMap((name) => say.passed(name)),
    ...props.flatMap((prop) => attribute(prop, node.tagType === NATIVE_TAG ? undefined : (names[0] ?? "$$any"))),
    ...(slot ? say.calledBack(slot, inOrder(children)) : inOrder(children)),
  ];
  const repeated = loop ? repeat(loop, body) : body;
  return test ? say.tested(test, repeated) : repeated;
}

/** `<user-card>` can mean `UserCard` or `userCard`, and `<Form.Input>` a member of `Form`. */
function namesOfTag({ tag = "", tagType, loc }: VueNode): Excerpt[] {
  if (tagType !== COMPONENT_TAG || /^component$/i.test(tag)) return [];
  const spellings = tag.includes(".") ? [tag] : [...new Set([pascalCase(tag), camelCase(tag)])];
  return spellings
    .filter((text) => text.split(".").every(say.isVariableName))
    .map((text) => ({ text, start: loc.start.offset + 1 }));
}

function repeat({ text, start }: Excerpt, body: MarkupCode): MarkupCode {
  const [, opening = "", names = "", source = ""] = /^(\s*\(?)([^]*?)\)?\s+(?:in|of)\s+([^]*)$/.exec(text) ?? [];
  return say.looped(
    { text: names, start: start + opening.length },
    { text: source, start: start + text.length - source.length },
    body,
  );
}

/** `component` is undefined for an element of the page. */
function attribute(prop: Prop, component: Excerpt | string | undefined): MarkupCode {
  const { type, name, value, exp, arg, loc } = prop;
  const named = (text: string): Excerpt | undefined =>
    say.isVariableName(text) ? { text, start: (arg?.loc ?? loc).start.offset } : undefined;
  if (type !== DIRECTIVE) {
    const ref = name === "ref" && value && named(value.content);
    return ref ? say.passed(ref) : [];
  }
  // `:user-id` alone is short for `:user-id="userId"`.
  const code = exp?.content.trim()
    ? excerptOf(exp)
    : name === "bind" && arg
      ? named(camelCase(arg.content))
      : undefined;
  const own = /^(if|else(-if)?|for|slot|on|bind|model|show|html|text|once|memo|cloak|pre)$/.test(name)
    ? undefined
    : named(`v${pascalCase(name)}`);
  return [
    ...(arg && !arg.isStatic ? say.shown(excerptOf(arg)) : []),
    ...(own ? say.passed(own) : []),
    ...(code ? directive(prop, code, component) : []),
  ];
}

function directive({ name, arg }: Prop, code: Excerpt, component: Excerpt | string | undefined): MarkupCode {
  if (/^(if|else-if|for|slot)$/.test(name)) return [];
  if (name === "show") return say.tested(code);
  if (name === "html" || name === "text") return say.shown(code);
  if (name === "model") return say.bound(component ?? "$$any", code);
  if (name === "on" && arg)
    return /^\s*(async\s+)?function\b/.test(code.text) ? say.passed(code) : say.calledBack("$event: any", code);
  const isText = name === "bind" && !component && arg && !/^(ref|on[A-Z].*)$/.test(arg.content);
  return isText ? say.shown(code) : say.given(component ?? "$$any", code);
}
