// Whether imports are kept sorted, and whether blank lines set their kinds apart.
import { isTypeClause } from "../../analysis/syntax/module-loads.js";
import { groupBy } from "../../collections.js";
import { ts } from "../../compiler.js";
import { codeSpansOf, statementsWithin } from "../../vocabulary/component.js";

/** In the order in which import sorters put them. */
export const IMPORT_KINDS = ["package", "alias", "parent", "sibling"] as const;
export type ImportKind = (typeof IMPORT_KINDS)[number];

/** Undefined where there is no evidence. */
export interface ImportHabit {
  readonly isSorted: boolean | undefined;
  readonly isSpaced: boolean | undefined;
}

export interface ListedImport {
  readonly declaration: ts.ImportDeclaration;
  readonly name: string;
  readonly kind: ImportKind;
  readonly isTypeOnly: boolean;
}

export function kindOfName(name: string, isLocal: boolean): ImportKind {
  if (/^\.\.(\/|$)/.test(name)) return "parent";
  if (name.startsWith(".")) return "sibling";
  return isLocal || /^([@~]\/|#)/.test(name) ? "alias" : "package";
}

/** Many keep `../` and `./` in one group. */
export const groupOf = (kind: ImportKind): ImportKind => (kind === "sibling" ? "parent" : kind);

export const comesAfter = (a: string, b: string): boolean => a.toLowerCase() > b.toLowerCase();

export const isAscending = (names: readonly string[]): boolean =>
  names.every((name, at) => !comesAfter(names[at - 1] ?? "", name));

export const isDirective = (node: ts.Node): boolean =>
  ts.isExpressionStatement(node) && ts.isStringLiteral(node.expression);

/** The directives and imports above the first other statement. */
export function headOf(statements: readonly ts.Statement[]): readonly ts.Statement[] {
  const firstCode = statements.findIndex((node) => !ts.isImportDeclaration(node) && !isDirective(node));
  return firstCode < 0 ? statements : statements.slice(0, firstCode);
}

/** The imports that a sorter moves. One that is there for its effect keeps its place. */
export function listedImports(head: readonly ts.Statement[], kindOf: (name: string) => ImportKind): ListedImport[] {
  return head.filter(ts.isImportDeclaration).flatMap((declaration) => {
    const { importClause, moduleSpecifier } = declaration;
    if (!importClause || !ts.isStringLiteral(moduleSpecifier)) return [];
    const name = moduleSpecifier.text;
    return [{ declaration, name, kind: kindOf(name), isTypeOnly: isTypeClause(importClause) }];
  });
}

const hasBlankLineAbove = (node: ts.Node): boolean =>
  /^[^\n]*\n[ \t]*\r?\n/.test(node.getSourceFile().text.slice(node.pos, node.getStart()));

export function habitIn(imports: readonly ListedImport[]): ImportHabit {
  // Packages are left out: sorters differ on scopes, `node:` and favourites such as React.
  const local = imports.filter(({ kind }) => kind !== "package");
  const runs = [...groupBy(local, ({ kind, isTypeOnly }) => `${kind} ${isTypeOnly}`).values()].filter(
    ({ length }) => length > 1,
  );
  const borders = imports.filter(({ kind }, at) => groupOf(imports[at - 1]?.kind ?? kind) !== groupOf(kind));
  return {
    isSorted: runs.length > 0 ? runs.every((run) => isAscending(run.map(({ name }) => name))) : undefined,
    isSpaced: borders.length > 0 ? borders.every(({ declaration }) => hasBlankLineAbove(declaration)) : undefined,
  };
}

/** A habit of a project is one that nearly all of its files show. */
export function habitOf(
  files: readonly ts.SourceFile[],
  kindIn: (file: ts.SourceFile, name: string) => ImportKind,
): ImportHabit {
  const habits = files.flatMap((file) =>
    codeSpansOf(file).map((span) =>
      habitIn(listedImports(headOf(statementsWithin(file, span)), (name) => kindIn(file, name))),
    ),
  );
  const isUsual = (habit: keyof ImportHabit): boolean => {
    const shown = habits.flatMap((each) => each[habit] ?? []);
    return shown.length >= 3 && shown.filter(Boolean).length >= shown.length * 0.9;
  };
  return { isSorted: isUsual("isSorted"), isSpaced: isUsual("isSpaced") };
}
