// declare global { const findUser: typeof import("./users")["findUser"] }: a tool imports it under this name.
import { ts } from "../../compiler.js";
import { readText } from "../../files/encoding.js";
import { isDependency } from "../../files/paths.js";
import type { Analysis } from "../semantics/analysis.js";
import { descendants } from "../syntax/expressions.js";
import type { IndirectUses } from "./indirect-uses.js";
import { blockFile, declarationsExportedAs, fileNamed } from "./whole-modules.js";

export function declarationFiles(indirect: IndirectUses): void {
  const { analysis } = indirect;
  // In a source file, `typeof import("./users").find` is found as an ordinary reference. Only `["find"]` is not.
  for (const query of analysis.index.importTypes)
    if (ts.isIndexedAccessTypeNode(outermost(query).parent)) blockQueried(indirect, query);
  for (const file of declarationFilesOf(analysis)) {
    const nodes = descendants(file);
    const queried = nodes.filter(ts.isTypeQueryNode).map(({ exprName }) => exprName.getText().split(".")[0]);
    for (const node of nodes) {
      if (ts.isImportTypeNode(node)) blockQueried(indirect, node);
      const isImport = ts.isImportSpecifier(node) || ts.isImportClause(node) || ts.isNamespaceImport(node);
      if (!isImport || !queried.includes(node.name?.text ?? "")) continue;
      const taken = ts.isImportSpecifier(node) ? (node.propertyName ?? node.name).text : "default";
      const specifier = ts.findAncestor(node, ts.isImportDeclaration)?.moduleSpecifier;
      blockExport(indirect, specifier, ts.isNamespaceImport(node) ? undefined : taken, node);
    }
  }
}

/** Includes files outside the program: generated declarations are often git-ignored and in no tsconfig. */
function declarationFilesOf({ program, workspace }: Analysis): ts.SourceFile[] {
  const loaded = program
    .getSourceFiles()
    .filter((file) => file.isDeclarationFile && !isDependency(file.fileName) && file.text.includes("typeof"));
  const loose = workspace.layout.looseDeclarations().flatMap((file) => {
    const { text } = readText(file);
    return text.includes("typeof") ? ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true) : [];
  });
  return [...loaded, ...loose];
}

function outermost(type: ts.Node): ts.Node {
  return ts.isParenthesizedTypeNode(type.parent) ? outermost(type.parent) : type;
}

function blockQueried(indirect: IndirectUses, query: ts.ImportTypeNode): void {
  if (!query.isTypeOf || !ts.isLiteralTypeNode(query.argument)) return;
  const { parent } = outermost(query);
  const key = ts.isIndexedAccessTypeNode(parent) && ts.isLiteralTypeNode(parent.indexType) && parent.indexType.literal;
  const name = query.qualifier?.getText().split(".")[0] ?? (key && ts.isStringLiteral(key) ? key.text : undefined);
  blockExport(indirect, query.argument.literal, name, query);
}

/** Blocks the export of this name, or every export if there is no name. */
function blockExport(
  indirect: IndirectUses,
  specifier: ts.Node | undefined,
  name: string | undefined,
  at: ts.Node,
): void {
  const { analysis } = indirect;
  if (!specifier || !ts.isStringLiteral(specifier)) return;
  const file = fileNamed(analysis, specifier.text, specifier.getSourceFile().fileName);
  if (name === undefined) return blockFile(indirect, file, "type-query", at);
  indirect.block(file ? declarationsExportedAs(analysis, file, name) : [], "type-query", at);
}
