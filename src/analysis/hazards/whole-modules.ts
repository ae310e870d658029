// A module or namespace that is used as a value takes all its exports with it.
import { ts } from "../../compiler.js";
import type { Reason } from "../../vocabulary/reasons/index.js";
import { isOwnCode } from "../../workspace/workspace.js";
import type { Analysis } from "../semantics/analysis.js";
import { expressionOf, isImportOrExport, isScopeReference, targetOf } from "../semantics/references.js";
import { accessOn, dottedName, methodCallOn, userOf } from "../syntax/expressions.js";
import { isInlineFunction } from "../syntax/functions.js";
import type { Name } from "../syntax/site-index.js";
import type { Cause, IndirectUses } from "./indirect-uses.js";

const REPLACING: readonly Reason[] = ["mocked", "replaced-module"];

export function wholeModules(indirect: IndirectUses): void {
  const { analysis } = indirect;
  const { index } = analysis;
  const bindings = [...index.namespaces, ...index.defaultImports].filter((name) => moduleAt(analysis, name));
  const names = new Set(bindings.map(({ text }) => text));
  for (const text of names) {
    for (const name of index.named(text).filter(mayBeWholeUse)) {
      const { parent } = name;
      const module = moduleAt(analysis, name);
      if (module && ts.isImportOrExportSpecifier(parent)) names.add(parent.name.text);
      else if (module && !isImportOrExport(parent))
        blockModule(indirect, module, ts.isTypeQueryNode(parent) ? "type-query" : "escaping-object", name);
    }
  }
  for (const call of index.calls) {
    const specifier = isModuleLoad(call) ? call.arguments?.[0] : undefined;
    const module = specifier && ts.isStringLiteralLike(specifier) && analysis.checker.getSymbolAtLocation(specifier);
    if (module && !isImportReadByName(analysis, call)) blockModule(indirect, module, "escaping-object", call);
  }
}

/** `import(...)` or `require(...)`. Whatever else bears that name resolves to no module. */
export function isModuleLoad({ expression: callee }: ts.CallExpression | ts.NewExpression): boolean {
  return callee.kind === ts.SyntaxKind.ImportKeyword || (ts.isIdentifier(callee) && callee.text === "require");
}

function mayBeWholeUse(name: Name): boolean {
  if (isImportOrExport(name.parent)) return true;
  const use = expressionOf(name);
  return !ts.isQualifiedName(name.parent) && (use !== name || isScopeReference(name)) && !isReadByName(use);
}

function moduleAt(analysis: Analysis, name: Name): ts.Symbol | undefined {
  const symbol = ts.isModuleDeclaration(name.parent)
    ? analysis.checker.getSymbolAtLocation(name)
    : targetOf(analysis, name);
  return symbol && symbol.flags & ts.SymbolFlags.ValueModule ? symbol : undefined;
}

function isImportReadByName(analysis: Analysis, call: ts.CallExpression | ts.NewExpression): boolean {
  const user = userOf(call);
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

export function blockFile(
  indirect: IndirectUses,
  file: ts.SourceFile | undefined,
  reason: Reason,
  at: Cause,
  follow?: Follow,
): void {
  const module = file && isOwnCode(file) ? indirect.analysis.checker.getSymbolAtLocation(file) : undefined;
  if (module) blockModule(indirect, module, reason, at, follow);
}

/** Takes charge of an export, which is then not blocked, or returns false. */
type Follow = (declaration: ts.Declaration) => boolean;

function blockModule(indirect: IndirectUses, root: ts.Symbol, reason: Reason, at: Cause, follow?: Follow): void {
  const { checker, types } = indirect.analysis;
  const modules = new Set([root]);
  for (const module of modules) {
    for (const exported of checker.getExportsOfModule(module).map((symbol) => types.original(symbol))) {
      const own = (exported.declarations ?? []).filter((declaration) => isOwnCode(declaration.getSourceFile()));
      if (own.length === 0) continue;
      indirect.block(
        own.filter((declaration) => !follow?.(declaration)),
        reason,
        at,
      );
      if (exported.flags & ts.SymbolFlags.ValueModule) modules.add(exported);
      if (!REPLACING.includes(reason) || !(exported.flags & ts.SymbolFlags.Value)) continue;
      // A stand-in also replaces the classes and objects that the module exports.
      indirect.blockAll([checker.getTypeOfSymbol(exported)], reason, at);
      if (exported.flags & ts.SymbolFlags.Class)
        indirect.blockAll([checker.getDeclaredTypeOfSymbol(exported)], reason, at);
    }
  }
}

function takesByName(name: ts.BindingName): boolean {
  return ts.isObjectBindingPattern(name) && name.elements.every((element) => !element.dotDotDotToken);
}

/** Whether the value is only taken apart by member name, so that each use of a member is a reference of its own. */
export function isReadByName(value: ts.Expression): boolean {
  const user = userOf(value);
  if (ts.isVariableDeclaration(user)) return !user.type && takesByName(user.name);
  // A computed key is judged by its type, and the name that a spy is given is judged as a string.
  const isSpiedOn =
    ts.isCallExpression(user) && /(^|\.)spyOn$|^(sinon|sandbox)\.(spy|stub)$/.test(dottedName(user.expression) ?? "");
  return accessOn(value) !== undefined || isSpiedOn || ts.isExpressionStatement(user) || ts.isTypeOfExpression(user);
}
