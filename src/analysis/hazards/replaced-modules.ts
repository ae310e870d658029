// moduleNameMapper: { "^./db$": "<rootDir>/fake-db.ts" }, or db.web.ts beside db.ts:
// callers that are typed by one module run against another.
import path from "node:path";
import { groupBy, unique } from "../../collections.js";
import { importsOf, ts } from "../../compiler.js";
import { quietly } from "../../errors.js";
import { absolute } from "../../files/paths.js";
import { moduleKey, withoutExtension } from "../../files/source-kinds.js";
import { MODULE_MAP } from "../../frameworks/jest.js";
import { PLATFORM_SUFFIX } from "../../frameworks/react-native.js";
import type { Reason } from "../../vocabulary/reasons/index.js";
import type { Analysis } from "../semantics/analysis.js";
import { constantBehind } from "../semantics/flow/constants.js";
import { descendants } from "../syntax/expressions.js";
import { nameOf } from "../syntax/functions.js";
import type { IndirectUses } from "./indirect-uses.js";
import { toolConfigsOf } from "./runner-settings.js";
import { blockFile, fileNamed } from "./whole-modules.js";

interface Mapping {
  readonly at: ts.Node;
  readonly pattern: RegExp;
  /** The replacement, which may refer to the pattern's groups. */
  readonly target: string;
  readonly reason: Reason;
}

export function replacedModules(indirect: IndirectUses): void {
  const { analysis } = indirect;
  const { files } = analysis.index;
  const byStem = groupBy(files, ({ fileName }) => withoutExtension(fileName).replace(PLATFORM_SUFFIX, ""));
  for (const variants of byStem.values()) {
    const special = variants.find(({ fileName }) => PLATFORM_SUFFIX.test(withoutExtension(fileName)));
    for (const file of special && variants.length > 1 ? variants : [])
      blockFile(indirect, file, "replaced-module", special ?? file);
  }
  for (const config of toolConfigsOf(analysis)) {
    for (const node of descendants(config).filter(isSetting)) {
      const name = nameOf(node);
      if (name === MODULE_MAP || name === "alias") {
        for (const mapping of mappingsIn(analysis, node)) blockMapped(indirect, mapping);
      } else if ((name === "browser" || name === "imports") && config.fileName.endsWith("/package.json")) {
        for (const entry of entriesOf(analysis, valueOf(node))) blockAlternatives(indirect, entry);
      }
    }
  }
}

type Setting = ts.PropertyAssignment | ts.ShorthandPropertyAssignment;

function isSetting(node: ts.Node): node is Setting {
  return ts.isPropertyAssignment(node) || ts.isShorthandPropertyAssignment(node);
}

function valueOf(setting: Setting): ts.Expression {
  return ts.isPropertyAssignment(setting) ? setting.initializer : setting.name;
}

/** The tables that a value can be or be merged from: `test ? fakes : {}`, `{ ...shared }`, `[...shared]`. */
function tablesIn(analysis: Analysis, value: ts.Expression, seen = new Set<ts.Node>()): ts.ObjectLiteralExpression[] {
  const node = constantBehind(analysis, value);
  if (seen.has(node)) return [];
  seen.add(node);
  const within = (parts: readonly ts.Expression[]): ts.ObjectLiteralExpression[] =>
    parts.flatMap((part) => tablesIn(analysis, part, seen));
  if (ts.isObjectLiteralExpression(node))
    return [node, ...within(node.properties.filter(ts.isSpreadAssignment).map(({ expression }) => expression))];
  if (ts.isConditionalExpression(node)) return within([node.whenTrue, node.whenFalse]);
  if (ts.isBinaryExpression(node)) return within([node.left, node.right]);
  if (ts.isSpreadElement(node)) return within([node.expression]);
  if (ts.isCallExpression(node)) return within(node.arguments);
  return ts.isArrayLiteralExpression(node) ? within(node.elements) : [];
}

function entriesOf(analysis: Analysis, value: ts.Expression): Setting[] {
  return tablesIn(analysis, value).flatMap(({ properties }) => properties.filter(isSetting));
}

const stringsIn = (node: ts.Node): string[] =>
  descendants(node)
    .filter(ts.isStringLiteralLike)
    .map(({ text }) => text);

/** Jest's keys are regular expressions. A bundler's are prefixes, or it has a list of `{ find, replacement }`. */
function mappingsIn(analysis: Analysis, setting: Setting): Mapping[] {
  const isJests = nameOf(setting) === MODULE_MAP;
  const reason = isJests || /test[^/]*$/.test(setting.getSourceFile().fileName) ? "mocked" : "replaced-module";
  const mapping = (at: ts.Node, source: string, to: Setting): Mapping[] => {
    const value = constantBehind(analysis, valueOf(to));
    const target = ts.isArrayLiteralExpression(value) ? (stringsIn(value)[0] ?? "") : stringsIn(value).join("/");
    // Jest replaces the whole name, and a bundler only what matches. Either refuses an invalid pattern too.
    const pattern = quietly(() => new RegExp(isJests ? `^.*?(?:${source}).*$` : source));
    return pattern ? [{ at, pattern, target, reason }] : [];
  };
  const prefix = (text: string): string => `^${text.replace(/\$$/, "").replace(/\W/g, "\\$&")}(?=/|$)`;
  return tablesIn(analysis, valueOf(setting)).flatMap((table) => {
    const entries = table.properties.filter(isSetting);
    const [find, replacement] = ["find", "replacement"].map((key) => entries.find((entry) => nameOf(entry) === key));
    if (!find || !replacement)
      return entries.flatMap((entry) => {
        const key = nameOf(entry);
        return key === undefined ? [] : mapping(entry, isJests ? key : prefix(key), entry);
      });
    const found = constantBehind(analysis, valueOf(find));
    if (!ts.isLiteralExpression(found)) return [];
    const source = ts.isStringLiteralLike(found)
      ? prefix(found.text)
      : found.text.slice(1, found.text.lastIndexOf("/"));
    return mapping(table, source, replacement);
  });
}

/** Most mappings only repeat `paths`, and lead to the file that the compiler found. */
function blockMapped(indirect: IndirectUses, { at, pattern, target, reason }: Mapping): void {
  const { analysis } = indirect;
  const config = at.getSourceFile().fileName;
  for (const specifier of analysis.index.files.flatMap(importsOf).filter(({ text }) => pattern.test(text))) {
    const real = analysis.checker.getSymbolAtLocation(specifier)?.valueDeclaration;
    if (!real || !ts.isSourceFile(real)) continue;
    const mapped = specifier.text.replace(pattern, target).replace("<rootDir>", ".");
    const candidates = [
      fileNamed(analysis, mapped, specifier.getSourceFile().fileName),
      ...[".", "src", ".."].map((root) =>
        fileNamed(analysis, absolute(path.dirname(config), root, `./${mapped}`), config),
      ),
    ].filter((file) => file !== undefined);
    // A target that cannot be found is taken for the same file only if it ends in the same name.
    const isSame = candidates.length > 0 ? candidates.includes(real) : moduleKey(mapped) === moduleKey(real.fileName);
    if (!isSame) for (const file of [real, ...candidates]) blockFile(indirect, file, reason, at);
  }
}

/** `"browser": { "./db.js": "./db-web.js" }`, or an entry of `imports` with a file for each condition. */
function blockAlternatives(indirect: IndirectUses, entry: Setting): void {
  const { fileName } = entry.getSourceFile();
  const files = stringsIn(entry).flatMap(
    (name) => (name.startsWith(".") && fileNamed(indirect.analysis, name, fileName)) || [],
  );
  for (const file of unique(files).length > 1 ? files : []) blockFile(indirect, file, "replaced-module", entry);
}
