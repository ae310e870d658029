// import.meta.glob("./rules/*.ts"), require.context("./rules"), import(`./rules/${name}.js`): modules with no type.
import path from "node:path";
import picomatch from "picomatch";
import { ts } from "../../compiler.js";
import { readText } from "../../files/encoding.js";
import { absolute, isWithin, relative } from "../../files/paths.js";
import { isCodeFile } from "../../files/source-kinds.js";
import { placeInText } from "../../vocabulary/blocker.js";
import type { Analysis } from "../semantics/analysis.js";
import type { Call } from "../semantics/builtins.js";
import { constantBehind } from "../semantics/flow/constants.js";
import { calleeOf, dottedName, isBinary, withoutWrappers } from "../syntax/expressions.js";
import { nameOf } from "../syntax/functions.js";
import { isModuleLoad } from "../syntax/module-loads.js";
import type { Cause, IndirectUses } from "./indirect-uses.js";
import { LOADS_MODULES } from "./neighbours.js";
import { blockFile, fileNamed } from "./whole-modules.js";

const GLOB_IN_TEXT = /\b(?:import\.meta|Astro)\.glob\w*(?:<[^]*?>)?\(\s*(\[[^]*?["'`],?\s*\]|(["'`]).+?\2)/g;

type Matcher = (file: string) => boolean;

export function modulePatterns(indirect: IndirectUses): void {
  const { index } = indirect.analysis;
  for (const call of index.callsTo(LOADS_MODULES)) {
    const matches = matcherOf(indirect.analysis, call);
    if (matches) blockMatching(indirect, (file) => file !== call.getSourceFile().fileName && matches(file), call);
  }
  for (const template of indirect.analysis.workspace.layout.templateFiles) blockGlobsIn(indirect, template);
}

/** The code of an Astro, MDX or HTML file is not parsed, so its globs are found in the text. */
function blockGlobsIn(indirect: IndirectUses, template: string): void {
  const { text } = readText(template);
  for (const { 1: given = "", index } of text.matchAll(GLOB_IN_TEXT)) {
    const patterns = [...given.matchAll(/(["'`])(.+?)\1/g)].map(([, , pattern = ""]) => pattern);
    blockMatching(indirect, anyGlobMatcher(patterns, template), placeInText(template, text, index));
  }
}

function blockMatching(indirect: IndirectUses, matches: Matcher, at: Cause): void {
  for (const file of indirect.analysis.index.files)
    if (matches(file.fileName)) blockFile(indirect, file, "escaping-object", at);
}

/** A negated pattern is passed over: matching too many files only converts less. */
function anyGlobMatcher(patterns: readonly string[], importer: string): Matcher {
  const matchers = patterns.filter((it) => !it.startsWith("!")).map((it) => globMatcher(it, importer));
  return (file) => matchers.some((matches) => matches(file));
}

function matcherOf(analysis: Analysis, call: Call): Matcher | undefined {
  const { expression: callee } = call;
  const first = call.arguments?.[0];
  if (!first) return undefined;
  const { fileName } = call.getSourceFile();
  const patternOf = (expression: ts.Expression): string => patternFor(analysis, expression);
  if (isModuleLoad(call)) return ts.isStringLiteralLike(first) ? undefined : nameMatcher(analysis, first);
  if (!ts.isPropertyAccessExpression(callee)) return undefined;
  const isOfMeta = ts.isMetaProperty(withoutWrappers(callee.expression));
  if (isOfMeta && callee.name.text.startsWith("glob")) {
    const patterns = (ts.isArrayLiteralExpression(first) ? [...first.elements] : [first]).map(patternOf);
    const options = call.arguments?.[1];
    const base = (options && ts.isObjectLiteralExpression(options) ? [...options.properties] : [])
      .filter(ts.isPropertyAssignment)
      .find((option) => nameOf(option) === "base");
    const fromBase = (it: string): string =>
      base && it.startsWith(".") ? `${patternOf(base.initializer).replace(/\/$/, "")}/${it.replace(/^\.\//, "")}` : it;
    return anyGlobMatcher(patterns.map(fromBase), fileName);
  }
  const isContext = isOfMeta ? callee.name.text === "webpackContext" : dottedName(callee) === "require.context";
  return isContext ? contextMatcher(call, patternOf(first)) : undefined;
}

/** The files that a computed module name can mean, or undefined if it can mean any. */
export function filesNamedBy(analysis: Analysis, name: ts.Expression): ts.SourceFile[] | undefined {
  const matches = nameMatcher(analysis, name);
  return matches && analysis.index.files.filter(({ fileName }) => matches(fileName));
}

function nameMatcher(analysis: Analysis, name: ts.Expression): Matcher | undefined {
  const { fileName } = name.getSourceFile();
  const pattern = patternFor(analysis, name);
  if (pattern.includes("*"))
    return /^[^*]+\/.*\*/.test(pattern) ? globMatcher(folderPattern(pattern), fileName) : undefined;
  const named = fileNamed(analysis, pattern, fileName);
  return (file) => file === named?.fileName;
}

/** A module name, with a star for each part that is unknown: `./rules/*` for `join(__dirname, "rules", name)`. */
function patternFor(analysis: Analysis, expression: ts.Expression, outer: readonly ts.Node[] = []): string {
  const node = constantBehind(analysis, expression);
  const inner = (part: ts.Expression): string => patternFor(analysis, part, [...outer, node]);
  if (outer.includes(node)) return "*";
  if (ts.isStringLiteralLike(node)) return node.text;
  if (/^(__dirname|import\.meta\.dirname)$/.test(node.getText())) return ".";
  if (isBinary(node, ts.SyntaxKind.PlusToken)) return inner(node.left) + inner(node.right);
  if (ts.isTemplateExpression(node))
    return node.head.text + node.templateSpans.map((span) => inner(span.expression) + span.literal.text).join("");
  if (ts.isPropertyAccessExpression(node) && /^(href|pathname)$/.test(node.name.text)) return inner(node.expression);
  if (!ts.isCallOrNewExpression(node) || !node.arguments?.[0]) return "*";
  const callee = calleeOf(node);
  if (/^(URL|(\w+\.)?(pathToFileURL|fileURLToPath))$/.test(callee)) return inner(node.arguments[0]);
  if (!/^((path|posix|require)\.)?(join|resolve)$/.test(callee)) return "*";
  const joined = node.arguments.map(inner).join("/");
  return joined.startsWith(".") ? `./${path.posix.normalize(joined)}` : joined;
}

/** A computed part can hold a slash, so it reaches every file below its folder. Other endings are assets. */
function folderPattern(pattern: string): string {
  const isAsset = /\.\w+$/.test(pattern) && !isCodeFile(pattern);
  return isAsset ? pattern : `${pattern.slice(0, pattern.lastIndexOf("/", pattern.indexOf("*")))}/**`;
}

/** Only the bundler knows where a root or an alias leads, so there the rest of the pattern may start anywhere. */
export function globMatcher(pattern: string, importer: string): Matcher {
  const folder = path.dirname(importer);
  const upward = /^(\.\.?\/)+/.exec(pattern)?.[0];
  const glob = pattern.slice(upward?.length ?? pattern.indexOf("/") + 1);
  const matches = picomatch(upward ? glob : `**/${glob}`, { dot: true });
  if (!upward) return (file) => matches(file);
  const base = absolute(folder, upward);
  return (file) => isWithin(base, file) && matches(relative(base, file));
}

function contextMatcher(call: Call, name: string): Matcher {
  const [, recursive, filter] = call.arguments ?? [];
  const isInFolder = globMatcher(
    `${name}/${recursive?.kind === ts.SyntaxKind.FalseKeyword ? "*" : "**"}`.replace("//", "/"),
    call.getSourceFile().fileName,
  );
  // The filter matters only if it rules out code, as `/\.svg$/` does.
  const endings =
    filter && ts.isRegularExpressionLiteral(filter) ? /\\\.([\w|()?[\]]+)\$\/\w*$/.exec(filter.text)?.[1] : undefined;
  return endings && !/[jt]\]?s/.test(endings.replace("json", "")) ? () => false : isInFolder;
}
