// Turns a component into plain source. vocabulary/component.ts shows the result.
import { groupBy } from "../../collections.js";
import { syntaxErrorsOf, ts } from "../../compiler.js";
import { messageOf } from "../../errors.js";
import { kindOf } from "../../files/source-kinds.js";
import {
  type Component,
  type ComponentProblem,
  type Excerpt,
  type Script,
  statementsWithin,
  type UnparsedMarkup,
} from "../../vocabulary/component.js";
import { bindingsOf, namesUsedIn, type ScriptBinding } from "./bindings.js";
import {
  HELPERS,
  isVariableName,
  type MarkupCode,
  markup,
  MarkupError,
  type Reading,
  type Unparsed,
} from "./markup.js";
import { type ComponentNames, type Scope, svelteScope, vueScope } from "./scopes.js";
import { scriptsOnly, withBlanked } from "./scripts.js";
import { readSvelte, svelteScriptsIn } from "./svelte.js";
import { codeOfTemplate, wordsIn } from "./template-code.js";
import { readVue, vueScriptsIn } from "./vue.js";

export interface PlainSource {
  readonly text: string;
  readonly kind: ts.ScriptKind;
  readonly component: Component;
}

interface Dialect {
  read(file: string, text: string): Reading | undefined;
  /** Without a parser. */
  scriptsIn(text: string): Script[];
  scopeOf(names: ComponentNames): Scope;
  seesScripts(scripts: readonly Script[]): boolean;
}

const VUE: Dialect = {
  read: readVue,
  scriptsIn: vueScriptsIn,
  scopeOf: vueScope,
  seesScripts: (scripts) => scripts.some(({ isModule }) => !isModule),
};
const SVELTE: Dialect = { read: readSvelte, scriptsIn: svelteScriptsIn, scopeOf: svelteScope, seesScripts: () => true };

const SCRIPT_KINDS = new Map([
  ["ts", ts.ScriptKind.TS],
  ["typescript", ts.ScriptKind.TS],
  ["tsx", ts.ScriptKind.TSX],
  ["js", ts.ScriptKind.JS],
  ["javascript", ts.ScriptKind.JS],
  ["jsx", ts.ScriptKind.JSX],
]);

export function plainSourceOf(file: string, text: string): PlainSource {
  const dialect = kindOf(file)?.name === "Vue" ? VUE : SVELTE;
  const { reading, isInstalled, refusal } = read(dialect, file, text);
  const { scripts, generics } = reading;
  const kind = SCRIPT_KINDS.get(scripts[0]?.language ?? "js") ?? ts.ScriptKind.JS;
  const parse = (source: string): ts.SourceFile =>
    ts.createSourceFile(file, source, ts.ScriptTarget.Latest, false, kind);
  const tree = parse(scriptsOnly(text, scripts));
  const declared = new Map(tree.statements.flatMap(bindingsOf).map((binding) => [binding.name.text, binding]));
  const seesScripts = dialect.seesScripts(scripts);

  const { body, unparsed } = bodyOf(reading.markup, parse, (cause) =>
    byWords(cause, codeOfTemplate(file, withBlanked(text, scripts)), declared),
  );
  const used = namesIn(body, parse);
  const scope = dialect.scopeOf({ scripts: tree, declared, used, seesScripts, isInstalled });
  const variables = used.filter(
    ({ text: name }) => seesScripts && /^(let|const)$/.test(declared.get(name)?.kind ?? ""),
  );
  const hasDefault = tree.statements.some(isDefaultExport);
  // Exporting a variable keeps its type. Any `let` may be written too, as `bind:value` and `ref="input"` do.
  const tail = markup`
${HELPERS}${scope.outer}
export {${variables.flatMap((name) => markup`${name} as $$_${name.text}_,`)}};
${hasDefault ? "" : "export default $$any;"}
(async function${generics ? markup`<${generics}>` : ""} () {
${variables.flatMap((name) => (declared.get(name.text)?.kind === "let" ? markup`${name} = $$any;` : []))}
${scope.before} {${scope.shadows} {${body}}}
})
`;
  const written = writtenOut(tail, text.length);
  const problem = refusal ?? problemIn(tree, scripts);
  return {
    text: tree.text + written.text,
    kind,
    component: { text, scripts, copies: written.copies, namesMembers: !seesScripts, unparsed, problem },
  };
}

function read(
  dialect: Dialect,
  file: string,
  text: string,
): { reading: Reading; isInstalled: boolean; refusal?: ComponentProblem } {
  const unparsed = (why: string): Reading => ({ scripts: dialect.scriptsIn(text), markup: { why } });
  try {
    const reading = dialect.read(file, text);
    const why = `no parser for ${kindOf(file)?.name} is installed that unnull can use`;
    return { reading: reading ?? unparsed(why), isInstalled: reading !== undefined };
  } catch (error) {
    if (error instanceof MarkupError) {
      const refusal = { isSyntax: true, start: error.start, message: error.message };
      return { reading: unparsed(error.message), isInstalled: true, refusal };
    }
    return { reading: unparsed(`its parser failed (${messageOf(error)})`), isInstalled: true };
  }
}

interface Body {
  readonly body: MarkupCode;
  readonly unparsed?: UnparsedMarkup;
}

type Parse = (source: string) => ts.SourceFile;

const inFunction = (body: MarkupCode): MarkupCode => markup`async function $$markup() {${body}}`;

function bodyOf(found: MarkupCode | Unparsed, parse: Parse, otherwise: (cause: Unparsed) => Body): Body {
  if ("why" in found) return otherwise(found);
  const isSound = syntaxErrorsOf(parse(writtenOut(inFunction(found), 0).text)).length === 0;
  return isSound ? { body: found } : otherwise({ why: "an expression in it is not one that TypeScript can parse" });
}

/** Each word may be a call. A template that is not there may call all that the scripts declare. */
function byWords(
  { why, elsewhere, missingAt }: Unparsed,
  code: string,
  declared: ReadonlyMap<string, ScriptBinding>,
): Body {
  const moved = wordsIn(elsewhere?.text ?? "").map((word) => ({ ...word, start: elsewhere?.start ?? 0 }));
  const guessed =
    missingAt === undefined ? [] : [...declared.keys()].map((text) => ({ text, start: missingAt, isMember: false }));
  const words = [...wordsIn(code), ...moved, ...guessed];
  const variables = words.filter(({ text, isMember }) => !isMember && isVariableName(text));
  const names = groupBy(variables, ({ text }) => text);
  const body = [...names.values()].flatMap(([word]) => (word ? markup`void ${word}();` : []));
  return { body, unparsed: { why, missingAt, members: words.filter(({ isMember }) => isMember) } };
}

function namesIn(body: MarkupCode, parse: Parse): ComponentNames["used"] {
  const { text, copies } = writtenOut(inFunction(body), 0);
  const tree = parse(text);
  return [...groupBy(namesUsedIn(tree), ({ name }) => name.text)].flatMap(([name, uses]) => {
    const offset = uses[0]?.name.getStart(tree) ?? 0;
    const copy = copies.findLast(({ at }) => at <= offset);
    if (!copy || name.startsWith("$$")) return [];
    return { text: name, start: copy.start + offset - copy.at, isCalled: uses.some(({ isCalled }) => isCalled) };
  });
}

function writtenOut(parts: MarkupCode, offset: number): { text: string; copies: (Excerpt & { at: number })[] } {
  let text = "";
  const copies = parts.flatMap((part) => {
    const at = offset + text.length;
    text += typeof part === "string" ? part : part.text;
    return typeof part === "string" ? [] : { text: part.text, start: part.start, at };
  });
  return { text, copies };
}

function isDefaultExport(statement: ts.Statement): boolean {
  const modifiers = (ts.canHaveModifiers(statement) && ts.getModifiers(statement)) || [];
  return ts.isExportAssignment(statement) || modifiers.some(({ kind }) => kind === ts.SyntaxKind.DefaultKeyword);
}

/** The scripts are read as one module, which takes one language, and one meaning for each name. */
function problemIn(tree: ts.SourceFile, scripts: readonly Script[]): ComponentProblem | undefined {
  const kinds = scripts.map(({ language }) => SCRIPT_KINDS.get(language));
  const odd = scripts.find((_, at) => kinds[at] === undefined || kinds[at] !== kinds[0]);
  if (odd) {
    const message = SCRIPT_KINDS.has(odd.language) ? "its scripts differ in language" : `its script is ${odd.language}`;
    return { isSyntax: false, start: odd.start, message };
  }
  const [first = [], second = []] = scripts.map((script) => statementsWithin(tree, script).flatMap(bindingsOf));
  const twice = second.find(({ name, kind }) =>
    first.some((other) => other.name.text === name.text && (kind !== "import" || other.kind !== "import")),
  );
  return (
    twice && { isSyntax: false, start: twice.name.getStart(tree), message: `both scripts declare ${twice.name.text}` }
  );
}
