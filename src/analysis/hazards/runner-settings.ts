// The options of a test runner, wherever a project can set them: a config file, the manifest, or a script's flags.
import { globSync } from "tinyglobby";
import { memoize, memoizeWeakly, unique } from "../../collections.js";
import { ts } from "../../compiler.js";
import { readText } from "../../files/encoding.js";
import { isWithin } from "../../files/paths.js";
import { known } from "../../frameworks/index.js";
import { IMPLIED_OPTIONS, JSON_CONFIGS } from "../../frameworks/jest.js";
import type { Analysis } from "../semantics/analysis.js";
import { booleanOf, descendants } from "../syntax/expressions.js";
import { nameOf } from "../syntax/functions.js";
import { homeOf } from "./neighbours.js";

/** The config files of test runners and bundlers, and the manifests. */
export const toolConfigsOf: (analysis: Analysis) => ts.SourceFile[] = memoizeWeakly((analysis) => [
  ...analysis.index.files.filter(
    ({ fileName }) => known("aliasConfigs").test(fileName) || /\.config\.\w+$/.test(fileName),
  ),
  ...jsonConfigsOf(analysis),
]);

const jsonConfigsOf = memoizeWeakly(({ workspace }: Analysis): ts.SourceFile[] => {
  const { root, members, projects } = workspace.layout;
  return unique([root, ...[...members, ...projects].map(({ folder }) => folder)])
    .flatMap((folder) => globSync(["package.json", ...JSON_CONFIGS], { cwd: folder, absolute: true }))
    .map((file) => ts.createSourceFile(file, readText(file).text, ts.ScriptTarget.JSON, true, ts.ScriptKind.JSON));
});

/** The place that may switch an option on for this test file. Any value but `false` counts. */
export function optionFor(analysis: Analysis, test: ts.SourceFile, option: string): ts.Node | undefined {
  return placesThatSet(analysis)(option).find((place) => {
    const { fileName } = place.getSourceFile();
    // Code may be a preset that other packages extend, where a manifest speaks for its own folder.
    return !fileName.endsWith("/package.json") || isWithin(homeOf(analysis)(fileName), test.fileName);
  });
}

const placesThatSet = memoizeWeakly((analysis: Analysis) =>
  memoize((option: string): ts.Node[] => {
    const flag = new RegExp(`--${option.replace(/[A-Z]/g, "-?$&")}\\b(?![= ]false)`, "i");
    const isKey = (node: ts.Node): boolean =>
      (ts.isShorthandPropertyAssignment(node) ||
        (ts.isPropertyAssignment(node) && booleanOf(node.initializer) !== false)) &&
      nameOf(node) === option;
    const isCommand = (node: ts.Node): boolean =>
      ts.isStringLiteral(node) && (flag.test(node.text) || IMPLIED_OPTIONS.get(option)?.test(node.text) === true);
    const inCode = analysis.index.spelled(option).map(({ parent }) => parent);
    const inJson = jsonConfigsOf(analysis).flatMap((file) => descendants(file));
    return [...inCode.filter(isKey), ...inJson.filter((node) => isKey(node) || isCommand(node))];
  }),
);
