// A helper's import goes with its last call. None of the known packages does anything when it is loaded.
import { isScopeReference } from "../../../src/analysis/semantics/references.js";
import { rootOf } from "../../../src/analysis/syntax/expressions.js";
import { unique } from "../../../src/collections.js";
import { ts } from "../../../src/compiler.js";
import { newline, sequence } from "../../../src/edit/code.js";
import { commentsIn, hasComments } from "../../../src/edit/comments.js";
import type { FilePlan } from "../../../src/plan/file-plan.js";
import type { HelperCall } from "./calls.js";
import { HELPERS } from "./helpers.js";

export function removeHelperImports(plan: FilePlan, converted: readonly HelperCall[]): void {
  const { analysis, file } = plan;
  const { types, index } = analysis;
  const callees = new Map(converted.map((change) => [rootOf(change.work.helperCall.expression) as ts.Node, change]));
  const isDead = (name: ts.Identifier): boolean => {
    const mentions = index.namedWithin(file, name.text).filter(isScopeReference);
    const ours = mentions.filter((mention) => aliasOf(mention) === types.symbolOf(name));
    return ours.length > 0 && ours.every((mention) => callees.has(mention));
  };
  const aliasOf = (mention: ts.Identifier): ts.Symbol | undefined =>
    ts.isExportSpecifier(mention.parent)
      ? analysis.checker.getExportSpecifierLocalTargetSymbol(mention.parent)
      : types.symbolOf(mention);
  const imports = [...callees.keys()]
    .filter(ts.isIdentifier)
    .flatMap((name) => ts.findAncestor(types.symbolOf(name)?.declarations?.[0], ts.isImportDeclaration) ?? []);
  for (const declaration of unique(imports)) trim(plan, declaration, isDead);
}

function trim(
  { editor, style }: FilePlan,
  declaration: ts.ImportDeclaration,
  isDead: (name: ts.Identifier) => boolean,
): void {
  const { importClause: clause, moduleSpecifier } = declaration;
  if (!clause) return;
  const { name, namedBindings } = clause;
  const elements = namedBindings && (ts.isNamedImports(namedBindings) ? namedBindings.elements : [namedBindings]);
  const [keepsDefault, keepsOthers] = [name && !isDead(name), elements?.some((element) => !isDead(element.name))];
  const cut = (start: number, end: number): void => {
    const comments = commentsIn(declaration).filter((comment) => start <= comment.start && comment.end <= end);
    editor.replaceSpan({ start, end }, [], () =>
      sequence(comments.flatMap((comment) => [editor.range(comment.start, comment.end), newline(style.indent)])),
    );
  };
  if (!keepsDefault && !keepsOthers) {
    const isPackage =
      ts.isStringLiteral(moduleSpecifier) && HELPERS.some(({ modules }) => modules.includes(moduleSpecifier.text));
    // A module of the project that hands the helper on may do more than that.
    if (!isPackage || hasComments(declaration)) return cut(clause.getStart(), moduleSpecifier.getStart());
    return editor.remove(declaration, []);
  }
  if (name && namedBindings && !keepsOthers) return cut(name.end, namedBindings.end);
  if (name && namedBindings && !keepsDefault) cut(name.getStart(), namedBindings.getStart());
  const list: readonly (ts.ImportSpecifier | ts.NamespaceImport)[] = elements ?? [];
  const lastAlive = list.findLast((element) => !isDead(element.name));
  list.forEach((element, at) => {
    if (lastAlive && element.pos < lastAlive.pos && isDead(element.name))
      cut(element.getStart(), list[at + 1]?.getStart() ?? element.end);
  });
  const last = list.at(-1);
  if (lastAlive && last && last !== lastAlive) cut(lastAlive.end, last.end);
}
