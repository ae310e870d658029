// Rewriting a signature can take away the last mention of a type. Its import or alias then goes too.
//
//   import { type Nullable } from "./setup.js";   ->   import "./setup.js";
import { isScopeReference } from "../analysis/semantics/references.js";
import { hasModifier, isBinary } from "../analysis/syntax/expressions.js";
import { isNamedType, type NamedType } from "../analysis/syntax/functions.js";
import type { SiteIndex } from "../analysis/syntax/site-index.js";
import { ts } from "../compiler.js";
import type { Span } from "../vocabulary/span.js";
import { carriedComments } from "./carried-comments.js";
import { code } from "./code.js";
import { type Contents, contentsOf } from "./contents.js";
import type { Editor } from "./editor.js";
import { namedImportsOf } from "./imports/add.js";
import type { Modules } from "./imports/modules.js";
import { type Insertion, spanWithComments } from "./imports/placement.js";
import { lineStart } from "./style.js";

interface Removal {
  readonly name: ts.Identifier;
  /** The statement that the span is, or is a part of. */
  readonly holder: ts.Statement;
  readonly span: Span;
}

/** Returns what the file then holds, and the comments of what was removed, at their new places. */
export function removeDeadTypes(
  file: ts.SourceFile,
  index: SiteIndex,
  editor: Editor,
  drafted: Contents,
  modules: Modules,
): { contents: Contents; comments: Insertion[] } {
  const mentionsOf = ({ text }: ts.Identifier): ts.Node[] => index.namedWithin(file, text).filter(isScopeReference);
  // A transform that has removed a type leaves its comments to this step.
  const removals = file.statements
    .filter(isNamedType)
    .filter((type) => !drafted.survives(type.name))
    .map((type) => removeType(editor, type));
  let contents = removals.length > 0 ? contentsOf(editor.range(0, file.end)) : drafted;
  for (let more; (more = removeUnmentioned(file, mentionsOf, editor, contents, modules)).length > 0;) {
    removals.push(...more);
    contents = contentsOf(editor.range(0, file.end));
  }
  const comments = removals
    .sort((a, b) => a.span.start - b.span.start)
    .flatMap(({ name, holder, span }) => carriedComments(name, holder, span, mentionsOf));
  return { contents, comments };
}

function removeType(editor: Editor, type: NamedType): Removal {
  const span = spanWithComments(type);
  editor.removeSpan(span);
  return { name: type.name, holder: type, span };
}

function removeUnmentioned(
  file: ts.SourceFile,
  mentionsOf: (name: ts.Identifier) => readonly ts.Node[],
  editor: Editor,
  contents: Contents,
  modules: Modules,
): Removal[] {
  const isDead = (name: ts.Identifier, isOurs = (): boolean => false): boolean => {
    if (!contents.survives(name) || contents.hasWord(name.text)) return false;
    const mentions = mentionsOf(name);
    if (mentions.length === 0 || mentions.some(contents.survives)) return false;
    // Any other value's import may be there for its side effects. An error class is loaded where it is thrown.
    const isOnlyType = ({ parent }: ts.Node): boolean =>
      ts.isTypeReferenceNode(parent) || isBinary(parent, ts.SyntaxKind.InstanceOfKeyword);
    return mentions.every(isOnlyType) || isOurs();
  };
  const isWantedAgain = ({ name, propertyName = name }: ts.ImportSpecifier, from: ts.ImportDeclaration): boolean =>
    [...contents.imports.keys()].some((it) => it.name === propertyName.text && modules.isModule(from, it.module));

  const removals: Removal[] = [];
  for (const statement of file.statements) {
    if (isNamedType(statement) && !hasModifier(statement, ts.SyntaxKind.ExportKeyword) && isDead(statement.name))
      removals.push(removeType(editor, statement));
    const list = ts.isImportDeclaration(statement) ? namedImportsOf(statement) : undefined;
    if (!list || !ts.isImportDeclaration(statement)) continue;
    const present = list.elements.filter(({ name }) => contents.survives(name));
    const dead = present.filter(
      (element) => isDead(element.name, () => modules.isOurs(statement)) && !isWantedAgain(element, statement),
    );
    const lastAlive = present.findLast((element) => !dead.includes(element));
    if (lastAlive) {
      for (const element of dead)
        removals.push({ name: element.name, holder: statement, span: removeName(editor, element, lastAlive) });
    } else if (dead[0]) {
      removals.push({ name: dead[0].name, holder: statement, span: removeList(editor, statement, list, modules) });
    }
  }
  return removals;
}

function removeList(editor: Editor, statement: ts.ImportDeclaration, list: ts.NamedImports, modules: Modules): Span {
  const replaced = (start: number, end: number, text: string): Span => {
    editor.replaceSpan({ start, end }, [], () => code`${text}`);
    return { start, end };
  };
  if (list.parent.name) return replaced(list.parent.name.end, list.end, "");
  const remainder = modules.remainderOf(statement);
  if (remainder === "empty-list") return replaced(list.getStart(), list.end, "{}");
  if (remainder === "bare-import") return replaced(list.getStart(), statement.moduleSpecifier.getStart(), "");
  const span = spanWithComments(statement);
  editor.removeSpan(span);
  return span;
}

/** A name goes with its line if it has one to itself, and else with one comma. */
function removeName(editor: Editor, element: ts.ImportSpecifier, lastAlive: ts.ImportSpecifier): Span {
  const { text } = element.getSourceFile();
  const { elements } = element.parent;
  const at = elements.indexOf(element);
  const comma = /^\s*,/.exec(text.slice(element.end, element.parent.end))?.[0] ?? "";
  const whole = spanWithComments(element, element.end + comma.length);
  const first = lineStart(text, whole.start);
  const lineEnd = /^[ \t]*\r?\n/.exec(text.slice(whole.end, element.parent.end))?.[0];
  const span =
    lineEnd && text.slice(first, whole.start).trim() === ""
      ? { start: first, end: whole.end + lineEnd.length }
      : element.end > lastAlive.end
        ? { start: elements[at - 1]?.end ?? element.pos, end: element.end }
        : { start: element.getStart(), end: elements[at + 1]?.getStart() ?? element.end };
  editor.replaceSpan(span, [], () => code``);
  return span;
}
