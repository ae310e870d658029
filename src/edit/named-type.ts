// A type as it can be written at a node, with imports for the names in it that the file does not have.
import type { Analysis } from "../analysis/semantics/analysis.js";
import { allDefined, firstOf, memoize, memoizeWeakly } from "../collections.js";
import { boundSymbol, ts } from "../compiler.js";
import { isOwnCode } from "../workspace/file-kinds.js";
import { isRelative } from "../workspace/module-names.js";
import { type Code, type LibraryName, code, importedType, joined, sequence } from "./code.js";
import { typeText } from "./type-text.js";

/** Undefined for a type that has no name and holds names out of scope, or whose name cannot be imported. */
export function namedType(analysis: Analysis, type: ts.Type, at: ts.Node): Code | undefined {
  const { checker } = analysis;
  const symbol = type.aliasSymbol ?? type.getSymbol();
  const text = typeText(analysis, [type], at);
  const meaning = symbol && checker.resolveName(symbol.name, at, ts.SymbolFlags.Type, false);
  const isShadowed = meaning !== undefined && text === symbol?.name && originalOf(analysis, meaning) !== symbol;
  if (text !== undefined && !isShadowed) return sequence([text]);

  const all = (types: readonly ts.Type[], separator: string): Code | undefined => {
    const parts = allDefined(types.map((part) => namedType(analysis, part, at)));
    return parts && joined(parts, separator);
  };
  if (!type.aliasSymbol && type.isUnion()) return all(type.types, " | ");
  const given = type.aliasSymbol ? (type.aliasTypeArguments ?? []) : typeArgumentsOf(checker, type);
  const typeArguments = all(given, ", ");
  if (!symbol || !typeArguments) return undefined;
  if (!type.aliasSymbol && checker.isArrayType(type) && symbol.name === "Array")
    return given[0]?.isUnion() && !given[0].aliasSymbol ? code`(${typeArguments})[]` : code`${typeArguments}[]`;
  const isInScope = meaning !== undefined && originalOf(analysis, meaning) === symbol;
  const source = isInScope ? undefined : importOf(analysis, symbol, at.getSourceFile());
  const name = isInScope ? sequence([symbol.name]) : source && importedType(source);
  return name && (given.length > 0 ? code`${name}<${typeArguments}>` : name);
}

function originalOf({ types, checker }: Analysis, symbol: ts.Symbol): ts.Symbol {
  return types.original(checker.getExportSymbolOfSymbol(symbol));
}

/** A class's reference has one more than is written, for `this`. */
function typeArgumentsOf(checker: ts.TypeChecker, type: ts.Type): readonly ts.Type[] {
  const { target } = type as Partial<ts.TypeReference>;
  return target ? checker.getTypeArguments(type as ts.TypeReference).slice(0, target.typeParameters?.length ?? 0) : [];
}

/** Imports are told apart by identity, so each name of a module is made once. */
const namesIn: (analysis: Analysis) => (module: string) => (name: string) => LibraryName = memoizeWeakly(() =>
  memoize((module: string) => memoize((name: string): LibraryName => ({ module, name, alias: `${name}Type` }))),
);

/** From the file that declares it, within a package. Otherwise from where the package's other files take it. */
function importOf(analysis: Analysis, symbol: ts.Symbol, file: ts.SourceFile): LibraryName | undefined {
  const { index, workspace, checker } = analysis;
  const isInPackage = ({ fileName }: ts.SourceFile): boolean =>
    workspace.packageOf(fileName)?.folder === workspace.packageOf(file.fileName)?.folder;
  const home = symbol.declarations?.[0]?.getSourceFile();
  if (home && home !== file && isOwnCode(home) && !home.isDeclarationFile && isInPackage(home)) {
    const exported = boundSymbol(home)?.exports?.get(symbol.escapedName);
    const isExported = exported !== undefined && originalOf(analysis, exported) === symbol && symbol.name !== "default";
    return isExported ? namesIn(analysis)(home.fileName)(symbol.name) : undefined;
  }
  return firstOf(index.named(symbol.name), ({ parent }) => {
    if (!ts.isImportSpecifier(parent) || parent.propertyName || !isInPackage(parent.getSourceFile())) return undefined;
    const { moduleSpecifier } = parent.parent.parent.parent;
    const local = checker.getSymbolAtLocation(parent.name);
    const isSame = local !== undefined && originalOf(analysis, local) === symbol;
    return isSame && ts.isStringLiteral(moduleSpecifier) && !isRelative(moduleSpecifier.text)
      ? namesIn(analysis)(moduleSpecifier.text)(symbol.name)
      : undefined;
  });
}
