// A module or namespace that is used as a value takes all its exports with it.
import { ts } from "../../compiler.js";
import type { Reason } from "../../vocabulary/reasons/index.js";
import { isOwnCode } from "../../workspace/workspace.js";
import type { Analysis } from "../semantics/analysis.js";
import { expressionOf, isImportOrExport, isScopeReference, targetOf } from "../semantics/references.js";
import { accessOn, dottedName, methodCallOn, userOf } from "../syntax/expressions.js";
import { isInlineFunction } from "../syntax/functions.js";
import type { Name } from "../syntax/site-index.js";
import type { IndirectUses } from "./indirect-uses.js";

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

/** For `import(...)` and `require(...)`. */
export function blockImported(
  indirect: IndirectUses,
  call: ts.CallExpression | ts.NewExpression,
  specifier: ts.Expression,
): void {
  const module = indirect.analysis.checker.getSymbolAtLocation(specifier);
  if (module && !isImportReadByName(indirect.analysis, call)) blockModule(indirect, module, "escaping-object", call);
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

export function blockMocked(indirect: IndirectUses, argument: ts.Expression): void {
  const { workspace, program, checker } = indirect.analysis;
  const specifier = ts.isCallExpression(argument) ? argument.arguments[0] : argument;
  if (!specifier || !ts.isStringLiteralLike(specifier)) return;
  const { fileName } = specifier.getSourceFile();
  const resolved = workspace.loader.resolver.resolveLoosely(
    specifier.text,
    fileName,
    workspace.loader.projectOf(fileName),
  );
  const file = resolved === undefined ? undefined : program.getSourceFile(resolved);
  const module = file && checker.getSymbolAtLocation(file);
  if (module) blockModule(indirect, module, "mocked", specifier);
}

function blockModule(indirect: IndirectUses, root: ts.Symbol, reason: Reason, at: ts.Node): void {
  const { checker, types } = indirect.analysis;
  const modules = new Set([root]);
  for (const module of modules) {
    for (const exported of checker.getExportsOfModule(module).map((symbol) => types.original(symbol))) {
      const own = (exported.declarations ?? []).filter((declaration) => isOwnCode(declaration.getSourceFile()));
      if (own.length === 0) continue;
      indirect.block(own, reason, at);
      if (exported.flags & ts.SymbolFlags.ValueModule) modules.add(exported);
      if (reason !== "mocked" || !(exported.flags & ts.SymbolFlags.Value)) continue;
      // An automatic mock also stubs the methods of the classes and objects that the module exports.
      indirect.blockAll(checker.getTypeOfSymbol(exported), reason, at);
      if (exported.flags & ts.SymbolFlags.Class)
        indirect.blockAll(checker.getDeclaredTypeOfSymbol(exported), reason, at);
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
  const isSpiedOn = ts.isCallExpression(user) && /(^|\.)spyOn$/.test(dottedName(user.expression) ?? "");
  return accessOn(value) !== undefined || isSpiedOn || ts.isExpressionStatement(user) || ts.isTypeOfExpression(user);
}
