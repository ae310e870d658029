// Which modules load which, as the program runs: imports of types alone are left out.
import type { Analysis } from "../../analysis/semantics/analysis.js";
import { isTypeStatement } from "../../analysis/syntax/module-loads.js";
import { append, closureOf, memoize, once } from "../../collections.js";
import { ts } from "../../compiler.js";
import { isDependency } from "../../files/paths.js";
import { isJavaScript, kindOf } from "../../files/source-kinds.js";

export type ModuleStatement = ts.ImportDeclaration | ts.ExportDeclaration;

export interface ModuleImport {
  readonly statement: ModuleStatement;
  readonly name: string;
  /** The user's own source that it leads to. */
  readonly source: ts.SourceFile | undefined;
  readonly isLoaded: boolean;
}

/** Whether an import that names only types stays in the output, so that its module is loaded. */
export function keepsImports(options: ts.CompilerOptions): boolean {
  return Boolean(options.verbatimModuleSyntax || options["preserveValueImports"] || options["importsNotUsedAsValues"]);
}

export function namesOnlyTypes(statement: ModuleStatement): boolean {
  const clause = ts.isImportDeclaration(statement) ? statement.importClause : undefined;
  const list = ts.isImportDeclaration(statement) ? clause?.namedBindings : statement.exportClause;
  return (
    !clause?.name && list !== undefined && "elements" in list && list.elements.every(({ isTypeOnly }) => isTypeOnly)
  );
}

export class ModuleGraph {
  readonly importsOf: (file: ts.SourceFile) => readonly ModuleImport[] = memoize((file) => {
    const { checker, workspace } = this.analysis;
    const isKept = keepsImports(workspace.loader.projectOf(file.fileName).options);
    return file.statements.flatMap((statement): ModuleImport[] => {
      if (!ts.isImportDeclaration(statement) && !ts.isExportDeclaration(statement)) return [];
      const { moduleSpecifier } = statement;
      if (!moduleSpecifier || !ts.isStringLiteral(moduleSpecifier)) return [];
      const found = checker.getSymbolAtLocation(moduleSpecifier)?.valueDeclaration;
      const isOwn = found && ts.isSourceFile(found) && !found.isDeclarationFile && !isDependency(found.fileName);
      const isLoaded = !isTypeStatement(statement) && (isKept || !namesOnlyTypes(statement));
      return [{ statement, name: moduleSpecifier.text, source: isOwn ? found : undefined, isLoaded }];
    });
  });

  readonly loadedBy: (file: ts.SourceFile) => readonly ts.SourceFile[] = memoize((file) =>
    this.importsOf(file).flatMap(({ source, isLoaded }) => (isLoaded && source ? [source] : [])),
  );

  private readonly loaders = once(() => {
    const loaders = new Map<ts.SourceFile, ts.SourceFile[]>();
    for (const file of this.analysis.index.files)
      for (const loaded of this.loadedBy(file)) append(loaders, loaded, file);
    return loaders;
  });

  /** For each file, one file that stands for its cycle. Kosaraju's method, without recursion. */
  private readonly cycles = once(() => {
    const finished: ts.SourceFile[] = [];
    const seen = new Set<ts.SourceFile>();
    const open = this.analysis.index.files.map((file) => ({ file, isDone: false }));
    for (let next = open.pop(); next; next = open.pop()) {
      if (next.isDone) finished.push(next.file);
      if (seen.has(next.file)) continue;
      seen.add(next.file);
      open.push({ ...next, isDone: true }, ...this.loadedBy(next.file).map((file) => ({ file, isDone: false })));
    }
    const cycles = new Map<ts.SourceFile, ts.SourceFile>();
    for (const root of finished.reverse()) {
      if (cycles.has(root)) continue;
      const unplaced = (file: ts.SourceFile): ts.SourceFile[] => this.loadersOf(file).filter((at) => !cycles.has(at));
      for (const file of closureOf([root], unplaced)) cycles.set(file, root);
    }
    return cycles;
  });

  /** The files that load, directly or not, code whose own imports are not known. */
  private readonly leadingToUnread = once(() =>
    closureOf(
      this.analysis.index.files.filter(
        (file) => /\brequire\(\s*["']\./.test(file.text) || this.importsOf(file).some(isUnread),
      ),
      (file) => this.loadersOf(file),
    ),
  );

  constructor(private readonly analysis: Analysis) {}

  loadersOf(file: ts.SourceFile): readonly ts.SourceFile[] {
    return this.loaders().get(file) ?? [];
  }

  areInOneCycle(a: ts.SourceFile, b: ts.SourceFile): boolean {
    return this.cycles().get(a) === this.cycles().get(b);
  }

  /** Whether loading this import can run code that imports the importing file in turn. */
  leadsBack(imported: ModuleImport): boolean {
    const { statement, source, isLoaded } = imported;
    if (!isLoaded || !source) return isUnread(imported);
    return this.areInOneCycle(statement.getSourceFile(), source) || this.leadingToUnread().has(source);
  }
}

/** Code of the user's own that the compiler does not read: an Astro file, or a script behind a declaration file. */
function isUnread({ name, source, isLoaded }: ModuleImport): boolean {
  if (!isLoaded || source) return false;
  const form = kindOf(name)?.form;
  if (form === "component" || form === "document") return true;
  return name.startsWith(".") && (isJavaScript(name) || /\/[^./]+$/.test(name));
}
