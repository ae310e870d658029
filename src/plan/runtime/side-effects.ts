// Whether anyone could tell that a module is no longer loaded.
import { isLiteral, withoutWrappers } from "../../analysis/syntax/expressions.js";
import { isInlineFunction } from "../../analysis/syntax/functions.js";
import { closureOf } from "../../collections.js";
import { ts } from "../../compiler.js";
import type { ModuleGraph, ModuleImport } from "./module-graph.js";

/** True unless the module, and all that it loads, only declares things. */
export function mayRunCode(graph: ModuleGraph, { source }: ModuleImport): boolean {
  if (!source) return true;
  return [...closureOf([source], graph.loadedBy)].some(
    (file) =>
      !file.statements.every(onlyDeclares) || graph.importsOf(file).some((inner) => inner.isLoaded && !inner.source),
  );
}

function onlyDeclares(statement: ts.Statement): boolean {
  if (ts.isVariableStatement(statement)) {
    return statement.declarationList.declarations.every(
      ({ name, initializer }) => ts.isIdentifier(name) && (!initializer || isPlainValue(withoutWrappers(initializer))),
    );
  }
  return (
    ts.isTypeAliasDeclaration(statement) ||
    ts.isInterfaceDeclaration(statement) ||
    ts.isFunctionDeclaration(statement) ||
    ts.isImportDeclaration(statement) ||
    ts.isExportDeclaration(statement)
  );
}

const isPlainValue = (value: ts.Expression): boolean => isLiteral(value) || isInlineFunction(value);
