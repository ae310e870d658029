import { isBuiltin } from "node:module";
import { importsOf, ts } from "../../compiler.js";
import { kindOf } from "../../files/source-kinds.js";
import type { Analysis } from "./analysis.js";

const ASSET = /\.(css|s[ac]ss|less|svg|png|jpe?g|gif|webp|avif|ico|json|txt|md|wasm|woff2?|graphql|ya?ml)$|\?/;

function isAsset(specifier: string): boolean {
  return ASSET.test(specifier) || (kindOf(specifier)?.form ?? "module") !== "module";
}

function isUnresolved({ checker }: Analysis, specifier: ts.Expression): boolean {
  if (!ts.isStringLiteralLike(specifier) || isBuiltin(specifier.text) || isAsset(specifier.text)) return false;
  return checker.getSymbolAtLocation(specifier) === undefined;
}

/** The module name in the import or export that this node is part of. */
export function specifierOf(node: ts.Node): ts.Expression | undefined {
  return ts.findAncestor(node, (at) => ts.isImportDeclaration(at) || ts.isExportDeclaration(at))?.moduleSpecifier;
}

export function isUnresolvedImport(analysis: Analysis, symbol: ts.Symbol): boolean {
  const declaration = symbol.flags & ts.SymbolFlags.Alias ? symbol.declarations?.[0] : undefined;
  const specifier = declaration && specifierOf(declaration);
  return specifier !== undefined && isUnresolved(analysis, specifier);
}

/** Imports of code that has no types here. Imports for their side effects alone hide nothing. */
export function unresolvedImports(analysis: Analysis): ts.StringLiteralLike[] {
  const bindsNames = ({ parent }: ts.Node): boolean =>
    !ts.isImportDeclaration(parent) || parent.importClause !== undefined;
  return analysis.index.files
    .flatMap(importsOf)
    .filter((specifier) => specifier.pos >= 0 && bindsNames(specifier) && isUnresolved(analysis, specifier));
}
