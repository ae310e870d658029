// Adds the imports that generated code needs, under names that are free.
import { isScopeReference } from "../../analysis/semantics/references.js";
import { isTypeClause } from "../../analysis/syntax/module-loads.js";
import type { SiteIndex } from "../../analysis/syntax/site-index.js";
import { compareText, firstOf, groupBy } from "../../collections.js";
import { ts } from "../../compiler.js";
import { componentOf, statementsWithin } from "../../vocabulary/component.js";
import type { Span } from "../../vocabulary/span.js";
import { type LibraryName, type Part, code, joined, newline, sequence } from "../code.js";
import type { Contents } from "../contents.js";
import { type Editor, Layer, type Render } from "../editor.js";
import { indentOf, isOnOneLine, styleOf } from "../style.js";
import { comesAfter, headOf, isAscending } from "./habit.js";
import type { Modules } from "./modules.js";
import { type Insertion, type NewImport, barrierIn, placed, spanWithComments } from "./placement.js";

export interface AddedImports {
  readonly localNames: Map<LibraryName, string>;
  readonly insertions: readonly Insertion[];
}

interface WantedName {
  readonly name: string;
  readonly text: string;
  readonly isTypeOnly: boolean;
}

/** `needs` has the offset of each edit that needs an import. */
export function addImports(
  file: ts.SourceFile,
  index: SiteIndex,
  editor: Editor,
  contents: Contents,
  modules: Modules,
  needs: readonly number[],
): AddedImports {
  const { quote, semicolon, bracePadding } = styleOf(file);
  const declarations = file.statements
    .filter(ts.isImportDeclaration)
    .filter(({ moduleSpecifier }) => contents.survives(moduleSpecifier));
  const localNames = new Map<LibraryName, string>();
  const added: NewImport[] = [];
  /** The imports that generated code takes a value from, each with its module. */
  const reliedOn = new Map<ts.ImportDeclaration, string>();
  const relyOn = (part: ts.Node, module: string): void => {
    const declaration = ts.findAncestor(part, ts.isImportDeclaration);
    if (declaration) reliedOn.set(declaration, module);
  };
  const mentions = (name: string): ts.Node[] => index.namedWithin(file, name).filter((node) => contents.survives(node));
  const isTaken = (name: string): boolean =>
    contents.hasWord(name) ||
    mentions(name).some((node) => isDeclaredName(node) || isScopeReference(node as ts.Identifier));

  for (const [module, taken] of groupBy(contents.imports, ([name]) => name.module)) {
    const wanted: WantedName[] = [];
    const present = declarations.filter((declaration) => modules.isModule(declaration, module));
    taken.sort(([a], [b]) => compareText(a.name.toLowerCase(), b.name.toLowerCase()));
    for (const [name, { isTypeOnly }] of taken) {
      const existing = existingImport(name, present, declarations);
      if (existing && contents.survives(existing) && mentions(existing.text).filter(isDeclaredName).length === 1) {
        if (!isTypeOnly) {
          importAsValue(editor, existing);
          relyOn(existing, module);
        }
        localNames.set(name, existing.text);
        continue;
      }
      const local = [name.name, name.alias].find((candidate) => !isTaken(candidate)) ?? numbered(name.alias, isTaken);
      localNames.set(name, local);
      wanted.push({ name: name.name, text: local === name.name ? local : `${name.name} as ${local}`, isTypeOnly });
    }
    if (wanted.length === 0) continue;
    const areTypes = wanted.every(({ isTypeOnly }) => isTypeOnly);
    const host = present
      .flatMap((it) => namedImportsOf(it)?.elements.findLast(({ name }) => contents.survives(name)) ?? [])
      .find(({ parent }) => areTypes || !isTypeClause(parent.parent));
    if (host) {
      extend(editor, host, wanted, contents);
      if (!areTypes) relyOn(host, module);
      continue;
    }
    const names = wanted.map((each) => spelled(each, areTypes)).join(", ");
    const from = `${quote}${modules.specifierOf(module)}${quote}`;
    const statement = code`import ${areTypes ? "type " : ""}{${bracePadding}${names}${bracePadding}} from ${from}${semicolon}`;
    added.push({ module, isTypeOnly: areTypes, statement });
  }

  // An existing import of the runtime moves up if it stands below code, or below an import that can call back.
  const statements = statementsWithin(file, homeOfImports(file, needs, reliedOn.keys()));
  const head = headOf(statements).filter((statement) => contents.survives(statement));
  const isLate = ({ end }: ts.Node): boolean => end > ((barrierIn(head, modules) ?? head.at(-1))?.end ?? 0);
  const late = [...reliedOn].filter(([declaration]) => isLate(declaration));
  for (const [declaration, module] of late) {
    const span = spanWithComments(declaration);
    added.push({ module, isTypeOnly: false, statement: editor.range(span.start, span.end) });
    editor.removeSpan(span);
  }
  const staying = head.filter((statement) => !late.some(([declaration]) => declaration === statement));
  return { localNames, insertions: placed(file, statements, staying, added, modules, contents) };
}

/** A component's instance script sees the imports of its module script, and not the other way round. */
function homeOfImports(file: ts.SourceFile, needs: readonly number[], present: Iterable<ts.Node>): Span {
  const scripts = componentOf(file)?.scripts ?? [];
  const places = [...needs, ...[...present].map(({ end }) => end)];
  const needing = scripts.filter(({ start, end }) => places.some((place) => start <= place && place <= end));
  return needing.find(({ isModule }) => isModule) ?? needing[0] ?? scripts[0] ?? { start: 0, end: file.end };
}

function spelled({ text, isTypeOnly }: WantedName, isInTypeList: boolean): string {
  return isTypeOnly && !isInTypeList ? `type ${text}` : text;
}

function numbered(name: string, isTaken: (name: string) => boolean, count = 2): string {
  return isTaken(name + count) ? numbered(name, isTaken, count + 1) : name + count;
}

function isDeclaredName(name: ts.Node): boolean {
  const { parent } = name;
  const isOther =
    ts.isPropertyAccessExpression(parent) || ts.isExportSpecifier(parent) || ts.isNamedTupleMember(parent);
  const isMember = ts.isClassElement(parent) || ts.isTypeElement(parent) || ts.isObjectLiteralElement(parent);
  return (parent as ts.NamedDeclaration).name === name && !isMember && !isOther;
}

export function namedImportsOf({ importClause }: ts.ImportDeclaration): ts.NamedImports | undefined {
  const bindings = importClause?.namedBindings;
  return bindings && ts.isNamedImports(bindings) ? bindings : undefined;
}

function existingImport(
  name: LibraryName,
  present: readonly ts.ImportDeclaration[],
  all: readonly ts.ImportDeclaration[],
): ts.Identifier | undefined {
  const byName = (declaration: ts.ImportDeclaration): ts.Identifier | undefined =>
    namedImportsOf(declaration)?.elements.find((element) => (element.propertyName ?? element.name).text === name.name)
      ?.name;
  const own = all.filter(({ moduleSpecifier: it }) => ts.isStringLiteral(it) && it.text === name.ownModule?.name);
  const whole =
    name.ownModule?.form === "default"
      ? (firstOf(own, ({ importClause }) => importClause?.name) ?? firstOf(own, byName))
      : own.flatMap(({ importClause }) => importClause?.namedBindings ?? []).find(ts.isNamespaceImport)?.name;
  return firstOf(present, byName) ?? whole;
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

/** Each name goes to its place in a sorted list, and to the end of any other. */
function extend(editor: Editor, last: ts.ImportSpecifier, wanted: readonly WantedName[], contents: Contents): void {
  const list = last.parent;
  const separator: Part = isOnOneLine(list) ? ", " : code`,${newline(indentOf(last))}`;
  const elements = list.elements.filter(({ name }) => contents.survives(name));
  const nameOf = ({ propertyName, name }: ts.ImportSpecifier): string => (propertyName ?? name).text;
  const isSorted = isAscending(elements.map(nameOf));
  const nextOf = ({ name }: WantedName): ts.ImportSpecifier | undefined =>
    isSorted ? elements.find((element) => comesAfter(nameOf(element), name)) : undefined;
  for (const [next, group] of groupBy(wanted, nextOf)) {
    const names = group.map((each) => spelled(each, isTypeClause(list.parent)));
    const render: Render = (previous) => joined(next ? [...names, previous()] : [previous(), ...names], separator);
    editor.replace(next ?? last, [], render, Layer.Wrap);
  }
}
