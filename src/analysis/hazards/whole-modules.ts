// A module or namespace that is used as a value takes all its exports with it.
import { closureOf } from "../../collections.js";
import { ts } from "../../compiler.js";
import { known } from "../../frameworks/index.js";
import type { Reason } from "../../vocabulary/reasons/index.js";
import { isOwnCode } from "../../workspace/file-kinds.js";
import type { Analysis } from "../semantics/analysis.js";
import type { Call } from "../semantics/builtins.js";
import { expressionOf, isImportOrExport, isScopeReference, targetOf } from "../semantics/references.js";
import { accessOn, isCallTo, methodCallOn, userOf } from "../syntax/expressions.js";
import { isInlineFunction } from "../syntax/functions.js";
import { isModuleLoad } from "../syntax/module-loads.js";
import type { Name } from "../syntax/site-index.js";
import type { Cause, IndirectUses } from "./indirect-uses.js";

const REPLACING: readonly Reason[] = ["mocked", "replaced-module"];

export function wholeModules(indirect: IndirectUses): void {
  const { analysis } = indirect;
  const { index } = analysis;
  for (const [text, isExported] of namesOfModules(analysis)) {
    for (const name of index.named(text)) {
      const module = mayBeWholeUse(name, isExported) && moduleAt(analysis, name);
      if (module)
        blockModule(indirect, module, ts.isTypeQueryNode(name.parent) ? "type-query" : "escaping-object", name);
    }
  }
  for (const call of index.callsTo(/^(import|require)$/)) {
    const specifier = isModuleLoad(call) ? call.arguments?.[0] : undefined;
    const module = specifier && ts.isStringLiteralLike(specifier) && analysis.checker.getSymbolAtLocation(specifier);
    if (module && !isImportReadByName(analysis, call)) blockModule(indirect, module, "escaping-object", call);
  }
}

/** Every name that a module goes by, and whether another module may export it under that name. */
function namesOfModules(analysis: Analysis): Map<string, boolean> {
  const { index } = analysis;
  const names = new Map<string, boolean>();
  const add = ({ text, parent }: ts.ModuleExportName): unknown => {
    const isImport = ts.isNamespaceImport(parent) || ts.isImportClause(parent);
    return names.set(text, names.get(text) || !isImport);
  };
  for (const name of [...index.namespaces, ...index.defaultImports]) if (moduleAt(analysis, name)) add(name);
  for (const text of names.keys()) {
    for (const name of index.named(text))
      if (ts.isImportOrExportSpecifier(name.parent) && moduleAt(analysis, name)) add(name.parent.name);
  }
  return names;
}

/** Whether the name may be a module used as a value. `a.name` can be one only if some module is exported as `name`. */
function mayBeWholeUse(name: Name, isExported: boolean): boolean {
  if (isImportOrExport(name.parent) || ts.isQualifiedName(name.parent)) return false;
  const use = expressionOf(name);
  return (use === name ? isScopeReference(name) : isExported) && !isReadByName(use);
}

function moduleAt(analysis: Analysis, name: Name): ts.Symbol | undefined {
  const symbol = ts.isModuleDeclaration(name.parent)
    ? analysis.checker.getSymbolAtLocation(name)
    : targetOf(analysis, name);
  return symbol && symbol.flags & ts.SymbolFlags.ValueModule ? symbol : undefined;
}

function isImportReadByName(analysis: Analysis, call: Call): boolean {
  const user = userOf(call);
  // In `vi.mock(import("./store"))` it is only the module's name.
  if (isCallTo(user, known("mocksModule"))) return true;
  const isPromise = call.expression.kind === ts.SyntaxKind.ImportKeyword;
  if (isPromise && !ts.isAwaitExpression(user)) {
    const callback = methodCallOn(call, /^then$/)?.arguments[0];
    if (!callback || !isInlineFunction(callback)) return ts.isExpressionStatement(user);
    return callback.parameters.every((parameter) => isHeldForItsMembers(analysis, parameter));
  }
  const module = isPromise && ts.isAwaitExpression(user) ? user : call;
  const holder = userOf(module);
  return isReadByName(module) || (ts.isVariableDeclaration(holder) && isHeldForItsMembers(analysis, holder));
}

function isHeldForItsMembers(
  { index }: Analysis,
  { name, type }: ts.VariableDeclaration | ts.ParameterDeclaration,
): boolean {
  if (type || !ts.isIdentifier(name)) return !type && takesByName(name);
  return index.namedWithin(name.getSourceFile(), name.text).filter(isScopeReference).every(isReadByName);
}

/** The project's file that a bundler or a test runner would load for this name. */
export function fileNamed({ workspace, program }: Analysis, name: string, importer: string): ts.SourceFile | undefined {
  const resolved = workspace.loader.resolver.resolveLoosely(name, importer, workspace.loader.projectOf(importer));
  return resolved === undefined ? undefined : program.getSourceFile(resolved);
}

export function moduleOf({ checker }: Analysis, file: ts.SourceFile | undefined): ts.Symbol | undefined {
  return file && isOwnCode(file) ? checker.getSymbolAtLocation(file) : undefined;
}

export function declarationsExportedAs({ checker, types }: Analysis, file: ts.SourceFile, name: string): ts.Node[] {
  const module = checker.getSymbolAtLocation(file);
  const exported = module && checker.tryGetMemberInModuleExports(name, module);
  return (exported && types.original(exported).declarations) ?? [];
}

export function blockFile(indirect: IndirectUses, file: ts.SourceFile | undefined, reason: Reason, at: Cause): void {
  const module = moduleOf(indirect.analysis, file);
  if (module) blockModule(indirect, module, reason, at);
}

function blockModule(indirect: IndirectUses, module: ts.Symbol, reason: Reason, at: Cause): void {
  const { analysis } = indirect;
  for (const exported of withNestedExports(analysis, analysis.checker.getExportsOfModule(module))) {
    indirect.block(exported.declarations ?? [], reason, at);
    // A stand-in also replaces the classes and objects that the module exports.
    if (REPLACING.includes(reason)) indirect.blockAll(objectsOf(analysis, exported), reason, at);
  }
}

/** The project's own among these exports, and all that the namespaces among them export. */
export function withNestedExports({ checker, types }: Analysis, exports: readonly ts.Symbol[]): Set<ts.Symbol> {
  const own = (symbols: readonly ts.Symbol[]): ts.Symbol[] =>
    symbols.map((symbol) => types.original(symbol)).filter(({ declarations }) => declarations?.some(isOwnCode));
  return closureOf(own(exports), (symbol) =>
    symbol.flags & ts.SymbolFlags.ValueModule ? own(checker.getExportsOfModule(symbol)) : [],
  );
}

/** The type of an exported value, and for a class that of its instances too. */
export function objectsOf({ checker }: Analysis, exported: ts.Symbol): ts.Type[] {
  if (!(exported.flags & ts.SymbolFlags.Value)) return [];
  const instances = exported.flags & ts.SymbolFlags.Class ? [checker.getDeclaredTypeOfSymbol(exported)] : [];
  return [checker.getTypeOfSymbol(exported), ...instances];
}

function takesByName(name: ts.BindingName): boolean {
  return ts.isObjectBindingPattern(name) && name.elements.every((element) => !element.dotDotDotToken);
}

/** Whether the value is only taken apart by member name, so that each use of a member is a reference of its own. */
export function isReadByName(value: ts.Expression): boolean {
  const user = userOf(value);
  if (ts.isVariableDeclaration(user)) return !user.type && takesByName(user.name);
  // A computed key is judged by its type, and the name that a spy is given is judged as a string.
  const isSpiedOn = isCallTo(user, known("spiesOnMember")) || isCallTo(user, known("stubsMember"));
  return accessOn(value) !== undefined || isSpiedOn || ts.isExpressionStatement(user) || ts.isTypeOfExpression(user);
}
