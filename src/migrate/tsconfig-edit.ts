import { ts } from "../compiler.js";
import { readText } from "../files/encoding.js";
import type { FileChange } from "../files/file-change.js";
import { isWithin, relative } from "../files/paths.js";
import type { Project } from "../workspace/projects.js";

/** A composite project builds only the files that it lists, so a new runtime file may have to join the list. */
export function listRuntimeIn(project: Project, runtime: string): FileChange | undefined {
  const { configFile, options, folder, includedFolders } = project;
  if (!configFile || !options.composite || includedFolders.some((included) => isWithin(included, runtime)))
    return undefined;
  const { text, encoding } = readText(configFile);
  const json = ts.parseJsonText(configFile, text);
  const root = json.statements[0]?.expression;
  const properties = root && ts.isObjectLiteralExpression(root) ? root.properties.filter(ts.isPropertyAssignment) : [];
  const list = properties.find(({ name }) => /^"(files|include)"$/.test(name.getText(json)))?.initializer;
  const last = list && ts.isArrayLiteralExpression(list) ? list.elements.at(-1) : undefined;
  if (!last) return undefined;
  const gap = /\r?\n[ \t]*$/.exec(text.slice(last.pos, last.getStart(json)))?.[0] ?? " ";
  const after = `${text.slice(0, last.end)},${gap}${JSON.stringify(relative(folder, runtime))}${text.slice(last.end)}`;
  return { file: configFile, before: text, after, encoding, isRuntime: false };
}
