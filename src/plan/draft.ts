// One file under one choice of changes. The notes come first; imports and printing wait until the choice stands.
import { once, unique } from "../collections.js";
import { ts } from "../compiler.js";
import { type LibraryName, type Note, RUNTIME, code, sequence } from "../edit/code.js";
import { type Contents, contentsOf } from "../edit/contents.js";
import { removeDeadTypes } from "../edit/dead-types.js";
import { owned } from "../edit/editor.js";
import { addImports } from "../edit/imports.js";
import { type Printed, print } from "../edit/printer.js";
import { isJavaScript } from "../files/paths.js";
import { type Blocker, blocked } from "../vocabulary/blocker.js";
import type { Change } from "../vocabulary/change.js";
import type { FilePlan } from "./file-plan.js";
import type { RuntimeFiles } from "./runtime-files.js";

export interface PlannedFile extends Printed {
  readonly source: ts.SourceFile;
  readonly notes: readonly Note[];
  /** The names that it takes from the runtime file. */
  readonly runtimeNames: readonly string[];
  /** The changes that need an import here. */
  readonly importers: readonly Change[];
  /** For each name that generated code imports here, as it is spelled here, the changes that need it. */
  readonly importersByName: ReadonlyMap<string, readonly Change[]>;
}

export interface Draft {
  readonly notes: readonly Note[];
  readonly answers: ReadonlyMap<Change, boolean>;
  finished(): PlannedFile;
}

/** `plan` has every transform's edits. */
export function draftOf(plan: FilePlan, runtimes: RuntimeFiles): Draft {
  const { file, editor, answers } = plan;
  const contents = contentsOf(editor.range(0, file.end));
  const blocker = importBlocker(file, runtimeNamesIn(contents).length > 0);
  const conflicts = blocker ? importersIn(contents).map((change): Note => ({ type: "conflict", change, blocker })) : [];
  return { notes: [...contents.notes, ...conflicts], answers, finished: once(() => finish(plan, runtimes, contents)) };
}

function finish({ file, editor, analysis }: FilePlan, runtimes: RuntimeFiles, drafted: Contents): PlannedFile {
  const modules = runtimes.modulesFor(file);
  let contents = drafted;
  while (removeDeadTypes(file, analysis.index, editor, contents, modules))
    contents = contentsOf(editor.range(0, file.end));
  const importers = importersIn(contents);
  const { header, offset: wanted, localNames } = addImports(file, analysis.index, editor, contents, modules);
  const offset = editor.boundaryAt(wanted);
  const root = sequence([
    editor.range(0, offset),
    owned(code`${header}`, { start: offset, end: offset }, importers),
    editor.range(offset, file.end),
  ]);
  const localName = (name: LibraryName): string => localNames.get(name) ?? name.name;
  return {
    ...print(root, file, localName),
    source: file,
    notes: [...contents.notes],
    runtimeNames: runtimeNamesIn(contents),
    importers,
    importersByName: new Map([...contents.imports].map(([name, { owners }]) => [localName(name), [...owners]])),
  };
}

function importersIn({ imports }: Contents): Change[] {
  return unique([...imports.values()].flatMap(({ owners }) => [...owners]));
}

function runtimeNamesIn({ imports }: Contents): string[] {
  return [...imports.keys()].filter(({ module }) => module === RUNTIME).map(({ name }) => name);
}

/** An import would turn a script into a module, and JavaScript cannot count on importing a TypeScript file. */
function importBlocker(file: ts.SourceFile, needsRuntime: boolean): Blocker | undefined {
  const hasImports = file.statements.some(ts.isImportDeclaration);
  if (!ts.isExternalModule(file) || (isJavaScript(file.fileName) && !hasImports)) return blocked("global-script", file);
  return isJavaScript(file.fileName) && needsRuntime ? blocked("opaque-implementation", file) : undefined;
}
