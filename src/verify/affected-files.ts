// Which files can an edit give a type error? Those that import a declaration whose type it may change, directly or
// through the surface of other declarations. This goes by syntax alone, so that a fault in the analysis cannot hide
// itself here. A file that may be affected counts as affected.
import { hasModifier } from "../analysis/syntax/expressions.js";
import { groupBy, memoize, memoizeWeakly, remember, unique } from "../collections.js";
import { importsOf, resolvedFileOf, ts } from "../compiler.js";
import { isTypeScript } from "../files/source-kinds.js";
import type { Span } from "../vocabulary/span.js";
import type { Workspace } from "../workspace/workspace.js";
import {
  globalNamesIn,
  isAugmentation,
  mentionsIn,
  namesDeclaredBy,
  statementsExposing,
  statementsOf,
} from "./surface.js";

/** Stands for every export of a file. */
const ALL = "*";

interface Importer {
  readonly file: ts.SourceFile;
  readonly specifiers: readonly ts.StringLiteralLike[];
}

export class AffectedFiles {
  private readonly importersOf: (file: string) => Importer[];

  constructor(
    private readonly workspace: Workspace,
    private readonly program: ts.Program,
  ) {
    const specifiersOf = memoize((file: ts.SourceFile) =>
      groupBy(importsOf(file), (name) => resolvedFileOf(program, name, file)),
    );
    this.importersOf = memoize((imported: string) =>
      unique(workspace.loader.resolver.importers.get(imported) ?? [])
        .flatMap((name) => program.getSourceFile(name) ?? [])
        .map((file) => ({ file, specifiers: specifiersOf(file).get(imported) ?? [] })),
    );
  }

  /** Takes the edited ranges of each file's source. */
  from(edits: ReadonlyMap<string, readonly Span[]>): Set<string> {
    const { loader } = this.workspace;
    const spread = new Spread();
    for (const [name, spans] of edits) {
      spread.reached.add(name);
      const file = this.program.getSourceFile(name);
      if (file) for (const span of spans) spread.range(file, span);
    }
    for (const [{ fileName }, name, needsNoImport] of spread.changed) {
      if (!needsNoImport)
        for (const { file, specifiers } of this.importersOf(fileName)) spread.into(file, specifiers, name);
      else for (const user of loader.texts.keys()) spread.naming(this.program.getSourceFile(user), name);
    }
    return spread.reached;
  }
}

/** Follows changed types from file to file, through imports, exports and globals. */
class Spread {
  readonly reached = new Set<string>();
  /** The exports and globals whose type may have changed. The list grows while `from` walks it. */
  readonly changed: [file: ts.SourceFile, name: string, needsNoImport: boolean][] = [];
  private readonly seen = new Map<ts.SourceFile, Set<string | ts.Node>>();

  /** An export that `file` may import through these specifiers has changed. */
  into(file: ts.SourceFile, specifiers: readonly ts.StringLiteralLike[], name: string): void {
    if (this.seen.get(file)?.has(file)) return;
    if (hasAugmentation(file)) this.reached.add(file.fileName);
    else if (specifiers.length === 0) this.whole(file);
    if (!isTypeScript(file.fileName)) this.whole(file);
    for (const specifier of specifiers) {
      const { parent } = specifier;
      if (specifier.pos < 0) this.whole(file);
      else if (ts.isImportDeclaration(parent) && parent.parent === file) this.imported(file, parent, name);
      else if (ts.isExportDeclaration(parent) && parent.parent === file) this.passedOn(file, parent, name);
      else if (this.isNew(file, specifier)) this.range(file, { start: specifier.pos + 1, end: specifier.end });
    }
  }

  /** A global has changed, which is used wherever its name is written. */
  naming(file: ts.SourceFile | undefined, name: string): void {
    if (!file || !this.isNew(file, `global ${name}`)) return;
    if (name === ALL) return this.whole(file);
    const isWordAt = (at: number): boolean => /[\w$]/.test(file.text.charAt(at));
    for (let start = file.text.indexOf(name); start >= 0; start = file.text.indexOf(name, start + 1)) {
      const end = start + name.length;
      if (!isWordAt(start - 1) && !isWordAt(end)) this.range(file, { start, end });
    }
  }

  range(file: ts.SourceFile, span: Span): void {
    this.reached.add(file.fileName);
    if (!isTypeScript(file.fileName)) return this.whole(file);
    for (const statement of statementsExposing(file, span)) this.statement(file, statement);
  }

  private imported(file: ts.SourceFile, { importClause }: ts.ImportDeclaration, name: string): void {
    const bindings = importClause?.namedBindings;
    // The default of a CommonJS module is the whole module.
    if (importClause?.name) this.local(file, importClause.name.text);
    if (bindings && ts.isNamedImports(bindings)) {
      for (const element of named(bindings.elements, name)) this.local(file, element.name.text);
    } else if (bindings && name === ALL) {
      this.local(file, bindings.name.text);
    } else if (bindings && [name, ALL].some((member) => membersTakenFrom(bindings.name).has(member))) {
      for (const member of [name, "*"]) this.local(file, `${bindings.name.text}.${member}`);
    }
  }

  private passedOn(file: ts.SourceFile, { exportClause }: ts.ExportDeclaration, name: string): void {
    const names = !exportClause
      ? [name]
      : ts.isNamespaceExport(exportClause)
        ? [exportClause.name.text]
        : named(exportClause.elements, name).map((element) => element.name.text);
    for (const exported of names) this.exported(file, exported);
  }

  /** The type behind a top-level name has changed, or behind `name.member`. */
  private local(file: ts.SourceFile, key: string): void {
    if (!this.isNew(file, key)) return;
    this.reached.add(file.fileName);
    for (const statement of mentionsIn(file).get(key) ?? []) this.statement(file, statement);
    for (const { name } of named(localExportsOf(file), key.replace(/\..*/, ""))) this.exported(file, name.text);
  }

  private statement(file: ts.SourceFile, statement: ts.Statement): void {
    if (!this.isNew(file, statement)) return;
    if (isGlobal(statement)) return this.global(statement);
    if (ts.isExportAssignment(statement) && !statement.isExportEquals) return this.exported(file, "default");
    const names = namesDeclaredBy(statement);
    if (!names) return this.exported(file, ALL);
    for (const name of names) {
      this.local(file, name);
      if (hasModifier(statement, ts.SyntaxKind.DefaultKeyword)) this.exported(file, "default");
      else if (hasModifier(statement, ts.SyntaxKind.ExportKeyword) || file.isDeclarationFile) this.exported(file, name);
    }
  }

  whole(file: ts.SourceFile): void {
    if (!this.isNew(file, file)) return;
    this.exported(file, ALL);
    for (const statement of statementsOf(file).filter(isGlobal)) this.global(statement);
  }

  private global(statement: ts.Statement): void {
    for (const name of globalNamesIn(statement) ?? [ALL]) this.changed.push([statement.getSourceFile(), name, true]);
  }

  private exported(file: ts.SourceFile, name: string): void {
    this.reached.add(file.fileName);
    if (this.isNew(file, `export ${name}`)) this.changed.push([file, name, false]);
  }

  private isNew(file: ts.SourceFile, key: string | ts.Node): boolean {
    const seen = remember(this.seen, file, () => new Set<string | ts.Node>());
    return seen.size < seen.add(key).size;
  }
}

function named<Element extends ts.ImportOrExportSpecifier>(elements: readonly Element[], name: string): Element[] {
  return elements.filter((element) => name === ALL || (element.propertyName ?? element.name).text === name);
}

/** The members that a file's text takes from a namespace, with ALL where it is written without one. */
const membersTakenFrom = memoizeWeakly((namespace: ts.Identifier): ReadonlySet<string> => {
  const use = new RegExp(
    `(?<![\\w$/]|\\* as )${namespace.text.replaceAll("$", "\\$")}(?![\\w$])(?:\\.([\\p{ID_Continue}$]+))?`,
    "gu",
  );
  return new Set([...namespace.getSourceFile().text.matchAll(use)].map(([, member = ALL]) => member));
});

const hasAugmentation = memoizeWeakly((file: ts.SourceFile) => file.statements.some(isAugmentation));

/** The elements of `export { a, b as c }`, where there is no `from`. */
const localExportsOf = memoizeWeakly((file: ts.SourceFile) =>
  file.statements
    .filter(ts.isExportDeclaration)
    .flatMap(({ moduleSpecifier, exportClause }) =>
      !moduleSpecifier && exportClause && ts.isNamedExports(exportClause) ? exportClause.elements : [],
    ),
);

function isGlobal(statement: ts.Statement): boolean {
  const file = statement.getSourceFile();
  return statement.parent !== file || (!ts.isExternalModule(file) && isTypeScript(file.fileName));
}
