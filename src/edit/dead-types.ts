// Rewriting a signature can take away the last mention of a type. Its import or alias then goes too.
import { isScopeReference } from "../analysis/semantics/references.js";
import { hasModifier } from "../analysis/syntax/expressions.js";
import type { SiteIndex } from "../analysis/syntax/site-index.js";
import { ts } from "../compiler.js";
import { RUNTIME, code, joined, newline } from "./code.js";
import type { Contents } from "./contents.js";
import type { Editor } from "./editor.js";
import { type Modules, namedImportsOf } from "./imports.js";
import { indentOf, isOnOneLine } from "./style.js";

/** Returns whether it removed anything. */
export function removeDeadTypes(
  file: ts.SourceFile,
  index: SiteIndex,
  editor: Editor,
  contents: Contents,
  modules: Modules,
): boolean {
  // Any other value's import may be there for its side effects.
  const isOurs = (name: ts.Node): boolean => {
    const declaration = ts.findAncestor(name, ts.isImportDeclaration);
    return declaration !== undefined && modules.isModule(declaration, RUNTIME);
  };
  const isDead = (name: ts.Identifier): boolean => {
    if (!contents.survives(name) || contents.words.has(name.text)) return false;
    const mentions = index.namedWithin(file, name.text).filter(isScopeReference);
    return (
      mentions.length > 0 &&
      mentions.every(
        (mention) => (ts.isTypeReferenceNode(mention.parent) || isOurs(name)) && !contents.survives(mention),
      )
    );
  };

  let hasRemoved = false;
  for (const statement of file.statements) {
    const isLocalType = ts.isTypeAliasDeclaration(statement) || ts.isInterfaceDeclaration(statement);
    if (isLocalType && !hasModifier(statement, ts.SyntaxKind.ExportKeyword) && isDead(statement.name)) {
      editor.remove(statement, []);
      hasRemoved = true;
    }
    const list = ts.isImportDeclaration(statement) ? namedImportsOf(statement) : undefined;
    const [first, last] = [list?.elements[0], list?.elements.at(-1)];
    const alive = list?.elements.filter(({ name }) => !isDead(name)) ?? [];
    if (!list || !first || !last || alive.length === list.elements.length) continue;
    hasRemoved = true;
    if (alive.length > 0) {
      const separator = isOnOneLine(list) ? ", " : code`,${newline(indentOf(first))}`;
      editor.replaceSpan({ start: first.getStart(), end: last.end }, [], () =>
        joined(
          alive.map((element) => editor.wrapped(element)),
          separator,
        ),
      );
    } else if (list.parent.name) {
      editor.replaceSpan({ start: list.parent.name.end, end: list.end }, [], () => code``);
    } else {
      editor.remove(statement, []);
    }
  }
  return hasRemoved;
}
