// Most edits stay inside function bodies or only add things, and then no other file needs a second look.
import { descendants } from "../analysis/syntax/expressions.js";
import { isImplementation, isNamedType } from "../analysis/syntax/functions.js";
import { ts } from "../compiler.js";
import { isComponentFile } from "../files/source-kinds.js";
import { parseWithinLimits } from "../workspace/parser.js";

/** Whether going from one text to the other can change a type that another file already uses. */
export function changesSurface(fileName: string, before: string, after: string): boolean {
  if (isComponentFile(fileName)) return true;
  const [old, current] = [before, after].map((text) =>
    parseWithinLimits(fileName, text, { languageVersion: ts.ScriptTarget.Latest }),
  );
  if (typeof old !== "object" || typeof current !== "object") return true;
  const gone = new Set(old.statements.map((statement) => surfaceOf(statement, old)));
  const added = current.statements.filter((statement) => !gone.delete(surfaceOf(statement, current)));
  // A name that the file has had before may merge with, overload or shadow something.
  const isFresh = (name: ts.Node | undefined): boolean =>
    name !== undefined && ts.isIdentifier(name) && !before.includes(name.text);
  const addsFreshNames = (statement: ts.Statement): boolean => {
    if (ts.isVariableStatement(statement))
      return statement.declarationList.declarations.every(({ name }) => isFresh(name));
    const isNamed = ts.isFunctionDeclaration(statement) || ts.isClassDeclaration(statement) || isNamedType(statement);
    return isNamed && isFresh(statement.name);
  };
  return gone.size > 0 || !added.every(addsFreshNames);
}

/** The statement without the bodies of functions whose return type is written out. */
function surfaceOf(statement: ts.Statement, file: ts.SourceFile): string {
  const isSealed = (node: ts.Node): boolean => isImplementation(node) && node.type !== undefined;
  let [text, position] = ["", statement.getStart(file)];
  for (const { body } of descendants(statement, isSealed).filter(isImplementation).filter(isSealed)) {
    text += file.text.slice(position, body.pos);
    position = body.end;
  }
  return text + file.text.slice(position, statement.end);
}
