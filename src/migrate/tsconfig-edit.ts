// A composite project builds only the files that it lists, so each one that imports a copy of the runtime must list it.
import { unique } from "../collections.js";
import { ts } from "../compiler.js";
import { readText } from "../files/encoding.js";
import type { FileChange } from "../files/file-change.js";
import { isFile, realPath, relative } from "../files/paths.js";
import { isIncluded, matchesAny } from "../plan/runtime/builds.js";
import { isRuntimeFile } from "../workspace/file-kinds.js";
import { moduleNamesIn } from "../workspace/module-names.js";
import { type Overlay, withOverlay } from "../workspace/overlay.js";
import type { Project } from "../workspace/projects.js";
import type { Workspace } from "../workspace/workspace.js";

/** `texts` has the new text of every file that changes. */
export function runtimeListings({ layout }: Workspace, texts: Overlay): FileChange[] {
  return layout.projects.flatMap((project) => {
    const { configFile, options, references } = project;
    if (!configFile || !options.composite) return [];
    const builders = layout.projects.filter(
      (other) => other === project || references.includes(other.configFile ?? ""),
    );
    const unlisted = runtimesImportedIn(project, texts).filter((file) => !builders.some((it) => isIncluded(it, file)));
    if (unlisted.length === 0) return [];
    const { text, encoding } = readText(configFile);
    return [{ file: configFile, before: text, after: listing(project, text, unlisted), encoding, isRuntime: false }];
  });
}

function runtimesImportedIn({ fileNames, options }: Project, texts: Overlay): string[] {
  const host = withOverlay(ts.sys, texts);
  const imported = fileNames.flatMap((file) =>
    moduleNamesIn(texts.get(file) ?? "").flatMap((name) => {
      const found = ts.resolveModuleName(name, file, options, host).resolvedModule;
      return found && !found.isExternalLibraryImport ? [realPath(found.resolvedFileName)] : [];
    }),
  );
  const listed = new Set(fileNames);
  const textOf = (file: string): string => texts.get(file) ?? (isFile(file) ? readText(file).text : "");
  return unique(imported).filter((file) => !listed.has(file) && isRuntimeFile({ text: textOf(file) }));
}

/** The tsconfig with the files added to `include`, or else to `files`. A new `files` repeats the inherited one. */
function listing(project: Project, text: string, files: readonly string[]): string {
  const { folder, fileNames } = project;
  const json = ts.parseJsonText("tsconfig.json", text);
  const root = json.statements[0]?.expression;
  if (!root || !ts.isObjectLiteralExpression(root)) return text;
  const ownList = (key: string): ts.ArrayLiteralExpression | undefined => {
    const value = root.properties.filter(ts.isPropertyAssignment).find(({ name }) => name.getText(json) === `"${key}"`);
    return value && ts.isArrayLiteralExpression(value.initializer) ? value.initializer : undefined;
  };
  const appended = (items: ts.NodeArray<ts.Node>, added: readonly string[]): string => {
    const last = items.at(-1);
    if (!last) return text.slice(0, items.pos) + added.join(", ") + text.slice(items.pos);
    const gap = /\r?\n[ \t]*$/.exec(text.slice(last.pos, last.getStart(json)))?.[0] ?? " ";
    // A comment at the end of the line stays with the entry that it follows.
    const [rest = "", comma] = /^([ \t]*,)?[ \t]*\/\/.*/.exec(text.slice(last.end)) ?? [];
    if (!rest) return `${text.slice(0, last.end)},${gap}${added.join(`,${gap}`)}${text.slice(last.end)}`;
    const line = `${gap === " " ? "\n" : gap}${added.join(", ")}${comma ?? ""}`;
    return `${text.slice(0, last.end)}${comma ? "" : ","}${rest}${line}${text.slice(last.end + rest.length)}`;
  };
  const spelled = (list: readonly string[]): string[] => list.map((file) => JSON.stringify(relative(folder, file)));

  const { includes, excludes } = project.patterns;
  const isExcluded = files.some((file) => matchesAny(folder, excludes, file));
  const own = (isExcluded ? undefined : ownList("include")) ?? ownList("files");
  if (own) return appended(own.elements, spelled(files));
  const inherited = fileNames.filter(
    (file) => !matchesAny(folder, includes, file) || matchesAny(folder, excludes, file),
  );
  // Where `files` is given, `include` no longer defaults to everything.
  const isDefault = includes.join() === "**/*" && !ownList("include");
  return appended(root.properties, [
    ...(isDefault ? ['"include": ["**/*"]'] : []),
    `"files": [${spelled([...inherited, ...files]).join(", ")}]`,
  ]);
}
