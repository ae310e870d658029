// moduleNameMapper: { "^./db$": "<rootDir>/fake-db.ts" }, or db.web.ts beside db.ts:
// callers that are typed by one module run against another.
import path from "node:path";
import { globSync } from "tinyglobby";
import { groupBy, unique } from "../../collections.js";
import { importsOf, ts } from "../../compiler.js";
import { readText } from "../../files/encoding.js";
import { absolute } from "../../files/paths.js";
import { withoutExtension } from "../../files/source-kinds.js";
import { known } from "../../frameworks/index.js";
import { JSON_CONFIGS, MODULE_MAP } from "../../frameworks/jest.js";
import { PLATFORM_SUFFIX } from "../../frameworks/react-native.js";
import type { Reason } from "../../vocabulary/reasons/index.js";
import type { Analysis } from "../semantics/analysis.js";
import { descendants, withoutWrappers } from "../syntax/expressions.js";
import { nameOf } from "../syntax/functions.js";
import type { IndirectUses } from "./indirect-uses.js";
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
  for (const variants of groupBy(files, ({ fileName }) =>
    withoutExtension(fileName).replace(PLATFORM_SUFFIX, ""),
  ).values()) {
    const special = variants.find(({ fileName }) => PLATFORM_SUFFIX.test(withoutExtension(fileName)));
    for (const file of special && variants.length > 1 ? variants : [])
      blockFile(indirect, file, "replaced-module", special ?? file);
  }
  for (const config of configsOf(analysis)) {
    for (const node of descendants(config).filter(ts.isPropertyAssignment)) {
      const name = nameOf(node);
      if (name === MODULE_MAP || name === "alias") {
        for (const mapping of mappingsIn(node)) blockMapped(indirect, mapping);
      } else if ((name === "browser" || name === "imports") && config.fileName.endsWith("/package.json")) {
        for (const entry of entriesOf(node.initializer)) blockAlternatives(indirect, entry);
      }
    }
  }
}

function configsOf({ index, workspace }: Analysis): ts.SourceFile[] {
  const { root, members, projects } = workspace.layout;
  const folders = unique([root, ...[...members, ...projects].map(({ folder }) => folder)]);
  const json = folders.flatMap((folder) =>
    globSync(["package.json", ...JSON_CONFIGS], { cwd: folder, absolute: true }),
  );
  return [
    ...index.files.filter(({ fileName }) => known("aliasConfigs").test(fileName) || /\.config\.\w+$/.test(fileName)),
    ...json.map((file) =>
      ts.createSourceFile(file, readText(file).text, ts.ScriptTarget.JSON, true, ts.ScriptKind.JSON),
    ),
  ];
}

function entriesOf(table: ts.Expression): ts.PropertyAssignment[] {
  return ts.isObjectLiteralExpression(table) ? table.properties.filter(ts.isPropertyAssignment) : [];
}

const stringsIn = (node: ts.Node): string[] =>
  descendants(node)
    .filter(ts.isStringLiteralLike)
    .map(({ text }) => text);

/** Jest's keys are regular expressions. A bundler's are prefixes, or it has a list of `{ find, replacement }`. */
function mappingsIn(setting: ts.PropertyAssignment): Mapping[] {
  const table = withoutWrappers(setting.initializer);
  const isJests = nameOf(setting) === MODULE_MAP;
  const reason = isJests || /test[^/]*$/.test(setting.getSourceFile().fileName) ? "mocked" : "replaced-module";
  const mapping = (at: ts.Node, source: string, value: ts.Node): Mapping[] => {
    const target = ts.isArrayLiteralExpression(value) ? (stringsIn(value)[0] ?? "") : stringsIn(value).join("/");
    try {
      // Jest replaces the whole name, and a bundler only what matches.
      return [{ at, pattern: new RegExp(isJests ? `^.*?(?:${source}).*$` : source), target, reason }];
    } catch {
      // The tool refuses this pattern too.
      return [];
    }
  };
  const prefix = (text: string): string => `^${text.replace(/\$$/, "").replace(/\W/g, "\\$&")}(?=/|$)`;
  if (!ts.isArrayLiteralExpression(table))
    return entriesOf(table).flatMap((entry) => {
      const key = nameOf(entry) ?? "";
      return mapping(entry, isJests ? key : prefix(key), entry.initializer);
    });
  return table.elements.flatMap((element) => {
    const [find, replacement] = ["find", "replacement"].map(
      (key) => entriesOf(element).find((entry) => nameOf(entry) === key)?.initializer,
    );
    if (!find || !replacement || !ts.isLiteralExpression(find)) return [];
    const source = ts.isStringLiteralLike(find) ? prefix(find.text) : find.text.slice(1, find.text.lastIndexOf("/"));
    return mapping(element, source, replacement);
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
    if (candidates.length > 0 && !candidates.includes(real))
      for (const file of [real, ...candidates]) blockFile(indirect, file, reason, at);
  }
}

/** `"browser": { "./db.js": "./db-web.js" }`, or an entry of `imports` with a file for each condition. */
function blockAlternatives(indirect: IndirectUses, entry: ts.PropertyAssignment): void {
  const { fileName } = entry.getSourceFile();
  const files = stringsIn(entry).flatMap(
    (name) => (name.startsWith(".") && fileNamed(indirect.analysis, name, fileName)) || [],
  );
  for (const file of unique(files).length > 1 ? files : []) blockFile(indirect, file, "replaced-module", entry);
}
