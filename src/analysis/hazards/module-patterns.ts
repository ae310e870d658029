// import.meta.glob("./rules/*.ts"), require.context("./rules"), import(`./rules/${name}.js`): modules with no type.
import path from "node:path";
import picomatch from "picomatch";
import { ts } from "../../compiler.js";
import { readText } from "../../files/encoding.js";
import { absolute, isWithin, relative } from "../../files/paths.js";
import { isComponentFile, isModuleFile } from "../../files/source-kinds.js";
import type { Call } from "../semantics/builtins.js";
import { dottedName, isBinary, withoutWrappers } from "../syntax/expressions.js";
import { nameOf } from "../syntax/functions.js";
import type { IndirectUses } from "./indirect-uses.js";
import { blockFile, isModuleLoad } from "./whole-modules.js";

const GLOB_IN_TEXT = /\b(?:import\.meta|Astro)\.glob\w*(?:<[^]*?>)?\(\s*(\[[^]*?["'`],?\s*\]|(["'`]).+?\2)/g;

type Matcher = (file: string) => boolean;

export function modulePatterns(indirect: IndirectUses): void {
  const { index } = indirect.analysis;
  for (const call of index.callsTo(/^(import|require|glob.*|context|webpackContext)$/)) {
    const matches = matcherOf(call);
    for (const file of matches ? index.files : []) {
      if (file !== call.getSourceFile() && matches?.(file.fileName)) blockFile(indirect, file, "escaping-object", call);
    }
  }
  for (const template of indirect.analysis.workspace.layout.templateFiles) blockGlobsIn(indirect, template);
}

/** The script of a Vue, Svelte or Astro file is only text to us. */
function blockGlobsIn(indirect: IndirectUses, template: string): void {
  const { text } = readText(template);
  for (const { 1: given = "", index } of text.matchAll(GLOB_IN_TEXT)) {
    const lines = text.slice(0, index).split("\n");
    const at = { file: template, line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
    const matchers = [...given.matchAll(/(["'`])(.+?)\1/g)]
      .map(([, , pattern = ""]) => pattern)
      .filter((pattern) => !pattern.startsWith("!"))
      .map((pattern) => globMatcher(pattern, template));
    for (const file of indirect.analysis.index.files) {
      if (matchers.some((matches) => matches(file.fileName))) blockFile(indirect, file, "escaping-object", at);
    }
  }
}

function matcherOf(call: Call): Matcher | undefined {
  const { expression: callee } = call;
  const first = call.arguments?.[0];
  if (!first) return undefined;
  const { fileName } = call.getSourceFile();
  if (isModuleLoad(call)) {
    const pattern = ts.isStringLiteralLike(first) ? "" : patternOf(first);
    return /^[.@~#][^*]*\/.*\*/.test(pattern) ? globMatcher(folderPattern(pattern), fileName) : undefined;
  }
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
    const matchers = patterns.filter((it) => !it.startsWith("!")).map((it) => globMatcher(fromBase(it), fileName));
    return (file) => matchers.some((matches) => matches(file));
  }
  const isContext = isOfMeta
    ? callee.name.text === "webpackContext"
    : callee.name.text === "context" && dottedName(callee) === "require.context";
  return isContext ? contextMatcher(call, patternOf(first)) : undefined;
}

/** A module name, with a star for each part that is computed. */
function patternOf(expression: ts.Expression): string {
  const node = withoutWrappers(expression);
  if (ts.isStringLiteralLike(node)) return node.text;
  if (isBinary(node, ts.SyntaxKind.PlusToken)) return patternOf(node.left) + patternOf(node.right);
  if (!ts.isTemplateExpression(node)) return "*";
  return [node.head, ...node.templateSpans.map(({ literal }) => literal)].map(({ text }) => text).join("*");
}

/** A computed part can hold a slash, so it reaches every file below its folder. Other endings are assets. */
function folderPattern(pattern: string): string {
  const isAsset = /\.\w+$/.test(pattern) && !isModuleFile(pattern) && !isComponentFile(pattern);
  return isAsset ? pattern : `${pattern.slice(0, pattern.lastIndexOf("/", pattern.indexOf("*")))}/**`;
}

/** Only the bundler knows where a root or an alias leads, so there the rest of the pattern may start anywhere. */
function globMatcher(pattern: string, importer: string): Matcher {
  const folder = path.dirname(importer);
  const upward = /^(\.\.?\/)+/.exec(pattern)?.[0];
  const glob = pattern.slice(upward?.length ?? pattern.indexOf("/") + 1);
  const matches = picomatch(upward ? glob : `**/${glob}`, { dot: true });
  const base = upward ? absolute(folder, upward) : "/";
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
