// What the names in markup mean. Each framework's compiler declares some that no script does.
import { unique } from "../../collections.js";
import { ts } from "../../compiler.js";
import { RUNE } from "../../frameworks/svelte.js";
import { PROPS_MACRO } from "../../frameworks/vue.js";
import type { Excerpt } from "../../vocabulary/component.js";
import { namesUsedIn, reactivelyAssigned, type ScriptBinding } from "./bindings.js";
import { FROM_INSTANCE, type MarkupCode, markup } from "./markup.js";

export interface ComponentNames {
  /** The scripts alone. */
  readonly scripts: ts.SourceFile;
  readonly declared: ReadonlyMap<string, ScriptBinding>;
  /** Each name that the markup uses, at its first place. */
  readonly used: readonly (Excerpt & { readonly isCalled: boolean })[];
  /** Whether the markup sees the scripts' variables. */
  readonly seesScripts: boolean;
  readonly isInstalled: boolean;
}

export interface Scope {
  /** Statements for the top level. */
  readonly outer: MarkupCode;
  /** Statements that run before the markup, then those that shadow a script's names for it. */
  readonly before: MarkupCode;
  readonly shadows: MarkupCode;
}

const VUE_GLOBALS =
  /^(Infinity|undefined|NaN|is(Finite|NaN)|parse(Float|Int)|(de|en)codeURI(Component)?|Math|Number|Date|Array|Object|Boolean|String|RegExp|Map|Set|JSON|Intl|BigInt|console|Error|Symbol)$/;

/** Vue's markup reads a ref without `.value`, and takes every name that no script declares from the instance. */
export function vueScope({ scripts, declared, used, seesScripts, isInstalled }: ComponentNames): Scope {
  const isOfScript = ({ text }: Excerpt): boolean => seesScripts && declared.has(text);
  const mayBeRefs = used.filter(
    (name) => isOfScript(name) && !name.isCalled && declared.get(name.text)?.kind !== "other",
  );
  const free = used.filter((name) => !isOfScript(name) && !VUE_GLOBALS.test(name.text));
  return {
    outer: [
      `type ${FROM_INSTANCE}<Name, $$Props = ${propsTypeIn(scripts) ?? "{}"}> = Name extends keyof $$Props ? $$Props[Name] : any;`,
      isInstalled ? 'declare const $$unref: typeof import("vue").unref;' : "",
    ],
    before: mayBeRefs.flatMap((name) => markup`const $$_${name.text} = $$unref(${name});`),
    shadows: [
      ...mayBeRefs.map(({ text }) => `let ${text} = $$_${text};`),
      ...free.flatMap((name) => markup`let ${name}: ${FROM_INSTANCE}<"${name.text}"> = $$any;`),
    ],
  };
}

function propsTypeIn(scripts: ts.SourceFile): string | undefined {
  const find = (node: ts.Node): ts.TypeNode | undefined =>
    ts.isCallExpression(node) && ts.isIdentifier(node.expression) && node.expression.text === PROPS_MACRO
      ? node.typeArguments?.[0]
      : ts.forEachChild(node, find);
  return scripts.text.includes(PROPS_MACRO) ? find(scripts)?.getText(scripts) : undefined;
}

const STORED =
  "type $$Stored<S> = S extends { subscribe(run: (value: infer V) => any, ...rest: any[]): any } ? V : any;";

/** Svelte declares `$user` for the value of the store `user`, and `total` for `$: total = a + b`. */
export function svelteScope({ scripts, declared, used, isInstalled }: ComponentNames): Scope {
  const reactive = unique(scripts.statements.flatMap(reactivelyAssigned)).filter(
    (name) => !declared.has(name) && !name.startsWith("$"),
  );
  const uses = [...namesUsedIn(scripts).map(({ name, isCalled }) => ({ text: name.text, isCalled })), ...used];
  const prefixed = unique(uses.map(({ text }) => text)).filter((name) => /^\$[^$]/.test(name) && !declared.has(name));
  const declarationOf = (name: string): string => {
    const store = name.slice(1);
    // A new variable named `state` would turn the rune `$state` into a store's value, so the name is kept taken.
    if (!declared.has(store) && !reactive.includes(store))
      return RUNE.test(name) ? `declare const ${store}: unknown;` : "";
    // `let props = $props()`
    const isRune = RUNE.test(name) && uses.some(({ text, isCalled }) => text === name && isCalled);
    return isRune ? "" : `var ${name}: $$Stored<typeof ${store}> = $$any;`;
  };
  return {
    outer: [
      STORED,
      isInstalled ? 'type $$Runes = typeof import("svelte");' : "",
      // Such a variable has a type only at the top level, where the compiler follows its assignments.
      ...reactive.map((name) => `var ${name}; const $$_${name} = ${name};`),
      ...prefixed.map(declarationOf),
    ],
    before: [],
    shadows: reactive.map((name) => `let ${name} = $$_${name};`),
  };
}
