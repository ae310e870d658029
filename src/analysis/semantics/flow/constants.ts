// The values that a variable is given, as they are written.
import { allDefined } from "../../../collections.js";
import { ts } from "../../../compiler.js";
import { isBinary, isConst, isWritten, withWrappers, withoutWrappers } from "../../syntax/expressions.js";
import type { Analysis } from "../analysis.js";
import { referencesOf } from "../references.js";

/** The initialiser of the constant that an expression names, through any number of constants. Otherwise the expression. */
export function constantBehind({ types }: Analysis, expression: ts.Expression): ts.Expression {
  const seen = new Set([withoutWrappers(expression)]);
  for (const node of seen) {
    const declaration = types.definitionOf(node);
    if (!declaration || !ts.isVariableDeclaration(declaration) || !isConst(declaration) || !declaration.initializer)
      return node;
    seen.add(withoutWrappers(declaration.initializer));
  }
  return expression;
}

/** Its initialiser and all that is assigned to it. Undefined if a loop or a pattern writes to it. */
export function valuesOfVariable(analysis: Analysis, variable: ts.VariableDeclaration): ts.Expression[] | undefined {
  const assigned = referencesOf(analysis, variable)
    .filter(isWritten)
    .map((write) => withWrappers(write).parent)
    .map((user) => (isBinary(user, ts.SyntaxKind.EqualsToken) ? user.right : undefined));
  const values = [...(variable.initializer ? [variable.initializer] : []), ...assigned];
  return values.length > 0 ? allDefined(values) : undefined;
}
