// Finds the references to a variable, function, type or module through the index of names.
import { groupBy, memoize, memoizeWeakly } from "../../collections.js";
import { boundSymbol, ts } from "../../compiler.js";
import { callOf, methodCallOn, withWrappers } from "../syntax/expressions.js";
import { flowOwnerOf } from "../syntax/functions.js";
import { isMarked } from "../syntax/members.js";
import type { Name } from "../syntax/site-index.js";
import type { Analysis } from "./analysis.js";

export type Binding = ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement;

/** Whether the identifier refers to something by scope, rather than naming a member, a label or its own declaration. */
export function isScopeReference(name: Name): name is ts.Identifier {
  const parent: ts.Node & { name?: ts.Node; propertyName?: ts.Node; label?: ts.Node } = name.parent;
  if (!ts.isIdentifier(name) || parent.label === name) return false;
  if (ts.isShorthandPropertyAssignment(parent)) return true;
  if (ts.isExportSpecifier(parent))
    return !parent.parent.parent.moduleSpecifier && (parent.propertyName ?? parent.name) === name;
  return ts.isQualifiedName(parent) ? parent.left === name : parent.name !== name && parent.propertyName !== name;
}

/** The whole expression that a name ends: `users.find` for `find`. */
export function expressionOf(mention: Name): ts.Expression {
  return ts.isPropertyAccessExpression(mention.parent) && mention.parent.name === mention ? mention.parent : mention;
}

export function blockScopeOf(node: ts.Node): ts.Node {
  const isScope = (at: ts.Node): boolean =>
    ts.isBlock(at) ||
    ts.isCaseBlock(at) ||
    ts.isModuleBlock(at) ||
    ts.isCatchClause(at) ||
    ts.isFunctionLike(at) ||
    ts.isIterationStatement(at, false);
  return ts.findAncestor(node.parent, isScope) ?? node.getSourceFile();
}

/** The references to a variable within its own file, in source order. */
export function localReferences({ index, types }: Analysis, binding: Binding): ts.Identifier[] {
  const { name } = binding;
  if (!ts.isIdentifier(name)) return [];
  const symbol = types.symbolOf(name);
  const isBlockScoped = ts.getCombinedNodeFlags(binding) & ts.NodeFlags.BlockScoped || ts.isCatchClause(binding.parent);
  const refersToIt = (mention: ts.Node): boolean => symbol !== undefined && types.originalOf(mention) === symbol;
  const scope = isBlockScoped ? blockScopeOf(binding) : flowOwnerOf(binding);
  return index.namedWithin(scope, name.text).filter(isScopeReference).filter(refersToIt);
}

export interface References {
  /** Every mention other than a declaration, an import or an export. */
  readonly mentions: Name[];
  /** The names that it is declared, imported or exported under. */
  readonly names: Set<string>;
  readonly isExported: boolean;
}

/** The references to a symbol in every file, through renames, re-exports and namespaces. */
export const referenceFinder: (analysis: Analysis) => (symbol: ts.Symbol) => References = memoizeWeakly((analysis) => {
  const { index } = analysis;
  const target = memoize((name: Name) => targetOf(analysis, name));
  // A name such as `get` is resolved once, however many functions bear it.
  const bySymbol = memoize((text: string) => {
    const names = text === "default" ? [...index.named(text), ...index.defaultImports] : index.named(text);
    return groupBy(names, target);
  });

  return memoize((symbol: ts.Symbol): References => {
    const declarations = symbol.declarations ?? [];
    const declared = declarations
      .flatMap((declaration) => ts.getNameOfDeclaration(declaration) ?? [])
      .filter(ts.isIdentifier);
    const [first] = declarations;
    const home = first?.getSourceFile();
    const scope = first && (ts.isFunctionExpression(first) ? first : flowOwnerOf(first));
    const local = declared.slice(0, 1).flatMap(({ text }) => (scope ? index.namedWithin(scope, text) : []));
    const own = local.filter((name) => isScopeReference(name) && target(name) === symbol);
    const isExported =
      !home ||
      !ts.isExternalModule(home) ||
      declarations.some(ts.isExportAssignment) ||
      declarations.some((declaration) => isMarked(declaration, "Export")) ||
      own.some(({ parent }) => isImportOrExport(parent));
    const names = new Set([symbol.name, ...declared.map(({ text }) => text)]);
    if (!isExported) return { mentions: own, names, isExported };

    const mentions = new Set<Name>();
    for (const text of names) {
      for (const name of bySymbol(text).get(symbol) ?? []) {
        const { parent } = name;
        if (ts.isExportAssignment(parent) && !parent.isExportEquals) names.add("default");
        else if (isImportOrExport(parent) && "name" in parent) names.add((parent.name as ts.ModuleExportName).text);
        else if (!declared.includes(name as ts.Identifier)) mentions.add(name);
        // In JavaScript, `const { find: lookUp } = require(...)` is an import.
        if (ts.isBindingElement(parent) && ts.isIdentifier(parent.name)) names.add(parent.name.text);
      }
    }
    return { mentions: [...mentions], names, isExported };
  });
});

export function isImportOrExport(node: ts.Node): boolean {
  return (
    ts.isImportOrExportSpecifier(node) ||
    ts.isImportClause(node) ||
    ts.isExportAssignment(node) ||
    ts.isNamespaceImport(node) ||
    ts.isNamespaceExport(node) ||
    ts.isImportEqualsDeclaration(node)
  );
}

/** Whether the name is the key in a pattern: the `find` of `const { find: lookUp } = users`. */
export function isDestructuredKey(name: ts.Node): name is ts.Node & { parent: ts.BindingElement } {
  const { parent } = name;
  const isKey = ts.isBindingElement(parent) && !parent.dotDotDotToken && (parent.propertyName ?? parent.name) === name;
  return isKey && ts.isObjectBindingPattern(parent.parent);
}

export function targetOf({ checker, types }: Analysis, name: Name): ts.Symbol | undefined {
  const { parent } = name;
  const isMember = ts.isPropertyAccessExpression(parent) || ts.isQualifiedName(parent) || isDestructuredKey(name);
  if (!ts.isIdentifier(name) || !(isScopeReference(name) || isMember || isImportOrExport(parent))) return undefined;
  const symbol = isDestructuredKey(name)
    ? types.propertyOf(types.of(name.parent.parent), name.text)
    : types.symbolOf(name);
  // A spread, a mapped type and a default-import wrapper each copy a module's members.
  const root =
    symbol && symbol.flags & ts.SymbolFlags.Transient ? (checker.getRootSymbols(symbol)[0] ?? symbol) : symbol;
  return root && checker.getMergedSymbol(types.original(root));
}

/** The expressions, in every file, that refer to a variable, parameter, function or class. */
export function referencesOf(analysis: Analysis, declaration: ts.NamedDeclaration): ts.Expression[] {
  const { name } = declaration;
  if (name && !ts.isIdentifier(name)) return [];
  if (ts.isParameter(declaration)) return localReferences(analysis, declaration);
  const symbol = name ? analysis.types.symbolOf(name) : boundSymbol(declaration);
  return symbol ? referenceFinder(analysis)(analysis.checker.getMergedSymbol(symbol)).mentions.map(expressionOf) : [];
}

/** Whether the value is called, on the spot or through a variable. */
export function isCalled(analysis: Analysis, expression: ts.Expression): boolean {
  const value = withWrappers(expression);
  const names = ts.isVariableDeclaration(value.parent) ? localReferences(analysis, value.parent).map(withWrappers) : [];
  return [value, ...names].some((candidate) => callOf(candidate) ?? methodCallOn(candidate, /^(call|apply|bind)$/));
}
