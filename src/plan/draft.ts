// One file with one set of accepted changes. Its conflicts are found at once. Imports and printing wait until the planner
// keeps that set.
import { once, unique } from "../collections.js";
import { ts } from "../compiler.js";
import { type LibraryName, type Note, RUNTIME, UNWRAP, sequence } from "../edit/code.js";
import { type Contents, contentsOf } from "../edit/contents.js";
import { removeDeadTypes } from "../edit/dead-types.js";
import { owned } from "../edit/editor.js";
import { addImports } from "../edit/imports/add.js";
import { type Printed, print } from "../edit/printer.js";
import { type Blocker, blocked } from "../vocabulary/blocker.js";
import type { Change } from "../vocabulary/change.js";
import { componentOf } from "../vocabulary/component.js";
import { isInJavaScript } from "../workspace/file-kinds.js";
import type { FilePlan, IsAccepted } from "./file-plan.js";
import { conflictsWithMarkup, editsIn, withMarkup } from "./markup.js";
import type { RuntimeFiles } from "./runtime/index.js";

export interface PlannedFile extends Printed {
  /** For the compiler. It has the offsets of `text`, and differs from it only for a component. */
  readonly plainText: string;
  readonly source: ts.SourceFile;
  readonly notes: readonly Note[];
  readonly claimed: ReadonlySet<ts.Node>;
  /** The names that it takes from the runtime file. */
  readonly runtimeNames: readonly string[];
  readonly needsUnwrap: boolean;
  /** For each name that generated code imports here, as it is spelled here, the changes that need it. */
  readonly importersByName: ReadonlyMap<string, readonly Change[]>;
}

export interface PendingFile {
  readonly notes: readonly Note[];
  holdsUnder(isAccepted: IsAccepted): boolean;
  finished(): PlannedFile;
}

/** `plan` has every transform's edits. */
export function draftOf(plan: FilePlan, runtimes: RuntimeFiles): PendingFile {
  const { file, editor } = plan;
  const root = editor.range(0, file.end);
  const contents = contentsOf(root);
  const notes = [
    ...contents.notes,
    ...plan.conflicts,
    ...conflictsIn(plan, runtimes, contents),
    ...conflictsWithMarkup(file, root, contents),
  ];
  return {
    notes,
    holdsUnder: (isAccepted) => plan.holdsUnder(isAccepted),
    finished: once(() => finish(plan, runtimes, contents)),
  };
}

/** The changes that need an import which this file cannot have, or cannot have in time. */
function conflictsIn({ file, runtime }: FilePlan, runtimes: RuntimeFiles, contents: Contents): Note[] {
  const against = (changes: Iterable<Change>, blocker: Blocker | undefined): Note[] =>
    blocker ? [...changes].map((change) => ({ type: "conflict", change, blocker })) : [];
  return [
    ...against(importersIn(contents), importBlocker(file, runtimeNamesIn(contents).length > 0)),
    ...against(contents.owners, runtime === "none" ? undefined : runtimes.blockerOfFile(file)),
    ...[...contents.imports].flatMap(([{ module, name }, { owners, valueUses }]) => [
      ...against(
        owners,
        module === RUNTIME
          ? runtimes.blockerOfName(file, name)
          : module === UNWRAP
            ? runtimes.blockerOfUnwrap(file)
            : undefined,
      ),
      ...[...valueUses].flatMap((edit) => against(edit.owners, runtimes.blockerOfUse(file, edit))),
    ]),
  ];
}

function finish({ file, editor, analysis, claimed }: FilePlan, runtimes: RuntimeFiles, drafted: Contents): PlannedFile {
  const modules = runtimes.modulesFor(file);
  const { contents, comments } = removeDeadTypes(file, analysis.index, editor, drafted, modules);
  const importers = importersIn(contents);
  const needs = componentOf(file)
    ? editsIn(editor.range(0, file.end)).flatMap(({ start, needsImport }) => (needsImport ? start : []))
    : [];
  const { insertions, localNames } = addImports(file, analysis.index, editor, contents, modules, needs);
  const inserted = [
    ...insertions.map((insertion) => ({ ...insertion, owners: importers })),
    ...comments.map((comment) => ({ ...comment, owners: [] })),
  ]
    .map((insertion) => ({ ...insertion, offset: editor.boundaryAt(insertion.offset) }))
    .sort((a, b) => a.offset - b.offset);
  const root = sequence([
    ...inserted.flatMap(({ offset, text, owners }, at) => [
      editor.range(inserted[at - 1]?.offset ?? 0, offset),
      owned(text, { start: offset, end: offset }, owners),
    ]),
    editor.range(inserted.at(-1)?.offset ?? 0, file.end),
  ]);
  const localName = (name: LibraryName): string => localNames.get(name) ?? name.name;
  const printed = print(root, file, localName);
  return {
    ...printed,
    text: withMarkup(file, printed),
    plainText: printed.text,
    source: file,
    claimed,
    notes: [...contents.notes],
    runtimeNames: runtimeNamesIn(contents),
    needsUnwrap: [...contents.imports.keys()].some(({ module }) => module === UNWRAP),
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
  if (!ts.isExternalModule(file) || (isInJavaScript(file) && !hasImports)) return blocked("global-script", file);
  return isInJavaScript(file) && needsRuntime ? blocked("opaque-implementation", file) : undefined;
}
