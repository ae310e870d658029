// What a declaration says that its function is: a signature of its own, another function's name, or something opaque.
import { boundSymbol, ts } from "../../compiler.js";
import { blocked } from "../../vocabulary/blocker.js";
import { isInJavaScript } from "../../workspace/file-kinds.js";
import type { Analysis } from "../semantics/analysis.js";
import { absenceOf, withoutParentheses } from "../syntax/expressions.js";
import { isAbsentTypeNode, isInlineFunction, unionMembers } from "../syntax/functions.js";
import { isMember } from "../syntax/members.js";
import { boundBy } from "./bound-methods.js";
import { mockMadeBy } from "./stubs/mocks.js";
import type { Classified } from "./uses.js";

/** A declaration that only names another function leads to that one. */
export function* definitionOf(
  analysis: Analysis,
  declaration: ts.NamedDeclaration,
  signatures: ts.SignatureDeclaration[],
): Generator<Classified> {
  const { types, checker } = analysis;
  const symbol = boundSymbol(declaration);
  for (const overload of (symbol && checker.getMergedSymbol(symbol).declarations) ?? []) {
    if (ts.isFunctionLike(overload) || isMember(overload)) yield alias(overload);
  }
  const before = signatures.length;
  if (ts.isFunctionLike(declaration) && !isInlineFunction(declaration)) signatures.push(declaration);
  else if (ts.isParameter(declaration)) yield blocked("reassigned", declaration);
  else if (!ts.isFunctionExpression(declaration)) {
    const { type, initializer } = declaration as Partial<ts.VariableDeclaration>;
    for (const part of type ? unionMembers(type).filter((member) => !isAbsentTypeNode(member)) : []) {
      if (ts.isFunctionTypeNode(part)) signatures.push(part);
      else
        yield blocked(types.of(part).getCallSignatures().length > 0 ? "shared-signature" : "property-contract", part);
    }
    const value = ts.isShorthandPropertyAssignment(declaration)
      ? declaration.name
      : initializer && withoutParentheses(initializer);
    const source = value && types.definitionOf(value);
    const bound = value && boundBy(analysis, value);
    if (value && isInlineFunction(value)) signatures.push(value);
    else if (source && (ts.isFunctionDeclaration(source) || (ts.isVariableDeclaration(source) && source.initializer)))
      yield alias(source);
    else if (bound) yield* bound.map(alias);
    else if (value && !absenceOf(value))
      yield (
        mockMadeBy(value) ?? blocked(analysis.workspace.isInTest(value) ? "mocked" : "opaque-implementation", value)
      );
    if (value && ts.isFunctionExpression(value) && value.name) yield alias(value);
  }
  if (signatures.length > before && isInJavaScript(declaration)) yield blocked("opaque-implementation", declaration);
}

export function alias(declaration: ts.Declaration): Classified {
  return { kind: "alias", declaration };
}
