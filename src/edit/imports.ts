// Adds the imports that generated code needs, under names that are free.
import { isScopeReference } from "../analysis/semantics/references.js";
import type { SiteIndex } from "../analysis/syntax/site-index.js";
import { firstOf, groupBy } from "../collections.js";
import { ts } from "../compiler.js";
import { type Code, type LibraryName, type Part, code, joined, newline, sequence } from "./code.js";
import type { Contents } from "./contents.js";
import { type Editor, Layer } from "./editor.js";
import { indentOf, isOnOneLine, lineStart, styleOf } from "./style.js";

export interface Modules {
  /** How this file spells the module. */
  specifierOf(module: string): string;
  isModule(declaration: ts.ImportDeclaration, module: string): boolean;
}

export interface AddedImports {
  readonly localNames: Map<LibraryName, string>;
  /** New import statements, and the offset that they go to. */
  readonly header: Code;
  readonly offset: number;
}

interface Wanted {
  readonly text: string;
  readonly isTypeOnly: boolean;
}

export function addImports(
  file: ts.SourceFile,
  index: SiteIndex,
  editor: Editor,
  contents: Contents,
  modules: Modules,
): AddedImports {
  const { quote, semicolon, bracePadding } = styleOf(file);
  const declarations = file.statements
    .filter(ts.isImportDeclaration)
    .filter(({ moduleSpecifier }) => contents.survives(moduleSpecifier));
  const localNames = new Map<LibraryName, string>();
  const statements: string[] = [];
  const mentions = (name: string): ts.Node[] => index.namedWithin(file, name).filter((node) => contents.survives(node));
  const isTaken = (name: string): boolean =>
    contents.words.has(name) ||
    mentions(name).some((node) => isBinding(node) || isScopeReference(node as ts.Identifier));

  for (const [module, needs] of groupBy(contents.imports, ([name]) => name.module)) {
    const wanted: Wanted[] = [];
    const present = declarations.filter((declaration) => modules.isModule(declaration, module));
    for (const [name, { isTypeOnly }] of needs.sort(([a], [b]) => a.name.localeCompare(b.name))) {
      const existing = existingImport(name, present, declarations);
      if (existing && contents.survives(existing) && mentions(existing.text).filter(isBinding).length === 1) {
        if (!isTypeOnly) importAsValue(editor, existing);
        localNames.set(name, existing.text);
        continue;
      }
      const local = [name.name, name.alias].find((candidate) => !isTaken(candidate)) ?? numbered(name.alias, isTaken);
      localNames.set(name, local);
      wanted.push({ text: local === name.name ? local : `${name.name} as ${local}`, isTypeOnly });
    }
    if (wanted.length === 0) continue;
    const areTypes = wanted.every(({ isTypeOnly }) => isTypeOnly);
    const host = present
      .flatMap(
        (declaration) => namedImportsOf(declaration)?.elements.findLast(({ name }) => contents.survives(name)) ?? [],
      )
      .find(({ parent }) => areTypes || !isTypeClause(parent.parent));
    const spelled = (isTypeList: boolean): string[] =>
      wanted.map(({ text, isTypeOnly }) => (isTypeOnly && !isTypeList ? `type ${text}` : text));
    if (host) extend(editor, host, spelled(isTypeClause(host.parent.parent)));
    else
      statements.push(
        `import ${areTypes ? "type " : ""}{${bracePadding}${spelled(areTypes).join(", ")}${bracePadding}} from ${quote}${modules.specifierOf(module)}${quote}${semicolon}`,
      );
  }
  return { localNames, ...placed(file, statements) };
}

function numbered(name: string, isTaken: (name: string) => boolean, count = 2): string {
  return isTaken(name + count) ? numbered(name, isTaken, count + 1) : name + count;
}

function isBinding(name: ts.Node): boolean {
  const { parent } = name;
  const isMember =
    ts.isPropertyAccessExpression(parent) ||
    ts.isClassElement(parent) ||
    ts.isTypeElement(parent) ||
    ts.isObjectLiteralElement(parent);
  return (
    (parent as ts.NamedDeclaration).name === name &&
    !isMember &&
    !ts.isExportSpecifier(parent) &&
    !ts.isNamedTupleMember(parent)
  );
}

export function namedImportsOf({ importClause }: ts.ImportDeclaration): ts.NamedImports | undefined {
  return importClause?.namedBindings && ts.isNamedImports(importClause.namedBindings)
    ? importClause.namedBindings
    : undefined;
}

function isTypeClause(clause: ts.ImportClause): boolean {
  return clause.phaseModifier === ts.SyntaxKind.TypeKeyword;
}

function existingImport(
  name: LibraryName,
  present: readonly ts.ImportDeclaration[],
  all: readonly ts.ImportDeclaration[],
): ts.Identifier | undefined {
  const byName = (declaration: ts.ImportDeclaration): ts.Identifier | undefined =>
    namedImportsOf(declaration)?.elements.find((element) => (element.propertyName ?? element.name).text === name.name)
      ?.name;
  const whole = ({ importClause }: ts.ImportDeclaration): ts.Identifier | undefined => {
    const bindings = importClause?.namedBindings;
    if (name.ownModule?.form === "default") return importClause?.name;
    return bindings && ts.isNamespaceImport(bindings) ? bindings.name : undefined;
  };
  const own = all.filter(
    ({ moduleSpecifier }) => ts.isStringLiteral(moduleSpecifier) && moduleSpecifier.text === name.ownModule?.name,
  );
  return (
    firstOf(present, byName) ??
    firstOf(own, whole) ??
    (name.ownModule?.form === "default" ? firstOf(own, byName) : undefined)
  );
}

/** Takes `type` off an import that is now needed as a value, and puts it on its neighbours. */
function importAsValue(editor: Editor, local: ts.Identifier): void {
  const clause = ts.findAncestor(local, ts.isImportClause);
  if (ts.isImportSpecifier(local.parent))
    editor.replace(local.parent, [], () => sequence([local.parent.getText().replace(/^type\s+/, "")]));
  if (!clause || !isTypeClause(clause)) return;
  editor.replace(clause, [], () =>
    editor.range((clause.name ?? clause.namedBindings ?? clause).getStart(), clause.end),
  );
  for (const element of namedImportsOf(clause.parent as ts.ImportDeclaration)?.elements ?? []) {
    if (element !== local.parent) editor.replace(element, [], (previous) => code`type ${previous()}`, Layer.Call);
  }
}

function extend(editor: Editor, last: ts.ImportSpecifier, specifiers: readonly string[]): void {
  const separator: Part = isOnOneLine(last.parent) ? ", " : code`,${newline(indentOf(last))}`;
  editor.replace(last, [], (previous) => joined([previous(), ...specifiers], separator), Layer.Wrap);
}

/** After the imports at the top; with none, after the shebang, the directives and the file's header. */
function placed(file: ts.SourceFile, statements: readonly string[]): { header: Code; offset: number } {
  if (statements.length === 0) return { header: code``, offset: 0 };
  const { text } = file;
  const lines = joined(statements, newline(""));
  const isDirective = (node: ts.Node): boolean => ts.isExpressionStatement(node) && ts.isStringLiteral(node.expression);
  const firstCode = file.statements.find((node) => !ts.isImportDeclaration(node) && !isDirective(node));
  const last = file.statements.findLast(({ end }) => !firstCode || end <= firstCode.pos);
  if (last) {
    const end = ts.getTrailingCommentRanges(text, last.end)?.at(-1)?.end ?? last.end;
    const endsLine = /^[ \t]*\r?\n/.exec(text.slice(end, end + 200))?.[0];
    const gap = isDirective(last) ? newline("") : "";
    return endsLine
      ? { header: code`${gap}${lines}${newline("")}`, offset: end + endsLine.length }
      : { header: code`${newline("")}${lines}${newline("")}`, offset: end };
  }
  const start = firstCode?.getStart() ?? text.length;
  const comments = ts.getLeadingCommentRanges(text, 0) ?? [];
  const nextStart = (at: number): number => comments[at + 1]?.pos ?? start;
  const lastOfHeader = comments.findLastIndex(
    ({ pos, end }, at) => /\n\s*\n/.test(text.slice(end, nextStart(at))) || FILE_HEADER.test(text.slice(pos, end)),
  );
  const offset = nextStart(lastOfHeader);
  const isAtLineStart = text.slice(lineStart(text, offset), offset).trim() === "";
  return {
    header: code`${lines}${newline("")}${newline("")}`,
    offset: isAtLineStart ? lineStart(text, offset) : offset,
  };
}

const FILE_HEADER =
  /^\/\/\/|^\/\*!|@(licen[cs]e|preserve|file|module|packageDocumentation|jsx|ts-nocheck|ts-check|vitest-environment|jest-environment)|copyright|\blicen[cs]e|SPDX-|eslint-disable(?!-)/i;
