// One step back: from an expression, a variable or a field to whatever can give it its value.
import { ts } from "../../../compiler.js";
import { isOwnCode } from "../../../workspace/file-kinds.js";
import {
  type Access,
  accessOn,
  isAccess,
  isBinary,
  isConst,
  isShortCircuit,
  isWrapper,
  isWritten,
  methodCallOn,
  withWrappers,
  withoutWrappers,
} from "../../syntax/expressions.js";
import { isImplementation, nameOf, returnedExpressions } from "../../syntax/functions.js";
import { isMarked, isMember } from "../../syntax/members.js";
import type { Analysis } from "../analysis.js";
import { expressionOf, referencesOf } from "../references.js";
import { isBinding } from "../variables.js";
import { sourcesOfParameter, sourcesOfThis } from "./arguments.js";
import { type Path, type Source, ANY_KEY, LOST, itemLead, keyReadBy, keysMatch, lead } from "./leads.js";
import { sourcesOfCall } from "./results.js";
import { sourcesOfCaught } from "./thrown.js";

const { SyntaxKind } = ts;
const ADDS_ELEMENTS = /^(push|unshift|splice|add|set)$/;
const ASSIGNMENTS = [
  SyntaxKind.EqualsToken,
  SyntaxKind.QuestionQuestionEqualsToken,
  SyntaxKind.BarBarEqualsToken,
  SyntaxKind.AmpersandAmpersandEqualsToken,
];

/** The operands of syntax that only passes a value on, such as `await x` or `a ?? b`. Undefined for any other node. */
export function passedOnBy({ types }: Analysis, node: ts.Node, path: Path): Source[] | undefined {
  const from = (...nodes: ts.Node[]): Source[] => nodes.map((source) => lead(source, path));
  const isCastAway = ts.isAssertionExpression(node) && node.type.kind !== SyntaxKind.TypeReference;
  if (isCastAway || ts.isAwaitExpression(node) || (isWrapper(node) && !ts.isAssertionExpression(node)))
    return from(node.expression);
  if (ts.isConditionalExpression(node)) return from(node.whenTrue, node.whenFalse);
  if (ts.isBinaryExpression(node)) {
    if (isBinary(node, SyntaxKind.EqualsToken, SyntaxKind.CommaToken, SyntaxKind.AmpersandAmpersandToken))
      return from(node.right);
    return isShortCircuit(node) || ASSIGNMENTS.includes(node.operatorToken.kind) ? from(node.left, node.right) : [];
  }
  if (ts.isLiteralExpression(node) || ts.isTemplateExpression(node) || node.kind === SyntaxKind.NullKeyword) return [];
  if (ts.isArrayLiteralExpression(node))
    return path.length > 0 ? node.elements.map((item) => itemLead(item, path.slice(1))) : [];
  if (ts.isObjectLiteralExpression(node) && path.length > 0) return partsOfLiteral(node, path);
  if (ts.isPropertyAccessExpression(node) && node.name.text === "constructor")
    return [lead(node.expression, [node.name.text, ...path])];
  const declaration = types.definitionOf(node);
  return declaration && isBinding(declaration) && isOwnCode(declaration.getSourceFile())
    ? from(declaration)
    : undefined;
}

function partsOfLiteral({ properties }: ts.ObjectLiteralExpression, path: Path): Source[] {
  const [key = ANY_KEY, ...rest] = path;
  return properties.flatMap((member) => {
    if (ts.isSpreadAssignment(member)) return lead(member.expression, path);
    if (!keysMatch(key, nameOf(member) ?? ANY_KEY)) return [];
    if (ts.isPropertyAssignment(member)) return lead(member.initializer, rest);
    if (ts.isShorthandPropertyAssignment(member)) return lead(member.name, rest);
    return ts.isGetAccessor(member) ? lead(member, rest) : [];
  });
}

export function sourcesOf(analysis: Analysis, node: ts.Node, path: Path): Source[] {
  if (isWrapper(node)) return [lead(node.expression, path)];
  if (isAccess(node)) return sourcesOfAccess(analysis, node, path);
  if (ts.isObjectLiteralExpression(node))
    return node.properties.filter(ts.isSpreadAssignment).map(({ expression }) => lead(expression, path));
  if (isBinding(node) || ts.isPropertyDeclaration(node)) return sourcesOfStorage(analysis, node, path);
  if (ts.isGetAccessor(node) && isImplementation(node)) return returnedExpressions(node).map((it) => lead(it, path));

  const owner = node.kind === SyntaxKind.ThisKeyword ? ts.findAncestor(node, bindsThis) : undefined;
  if (owner && (ts.isFunctionDeclaration(owner) || ts.isFunctionExpression(owner)))
    return sourcesOfThis(analysis, owner, path);

  // The parts of an instance are in the fields of its class.
  const [key, ...rest] = path;
  const fields = key === undefined ? [] : fieldsOf(analysis, analysis.types.of(node), key);
  const parts = fields.map((field) => lead(field, rest));
  if (parts.length > 0) return parts;
  return ts.isCallOrNewExpression(node) ? sourcesOfCall(analysis, node, path) : ["lost"];
}

function bindsThis(node: ts.Node): boolean {
  return ts.isClassLike(node) || (ts.isFunctionLike(node) && !ts.isArrowFunction(node));
}

function fieldsOf({ types }: Analysis, type: ts.Type, key: string): ts.Declaration[] {
  const members =
    key === ANY_KEY
      ? type.getProperties().flatMap(({ declarations }) => declarations ?? [])
      : types.declarationsOf(type, key);
  return members.filter(
    (member) =>
      (ts.isPropertyDeclaration(member) || ts.isParameter(member) || ts.isGetAccessor(member)) &&
      isOwnCode(member.getSourceFile()),
  );
}

function sourcesOfAccess(analysis: Analysis, access: Access, path: Path): Source[] {
  const { types, checker } = analysis;
  const key = keyReadBy(access);
  const whole = lead(access.expression, [key, ...path]);
  if (key === ANY_KEY) return [whole];
  const declarations = key.startsWith("#")
    ? (checker.getSymbolAtLocation(access)?.declarations ?? [])
    : types.declarationsOf(types.of(access.expression), key);
  const stored = declarations.filter(
    (found) => (isBinding(found) || ts.isClassElement(found)) && isOwnCode(found.getSourceFile()),
  );
  if (stored.length > 0 && stored.length === declarations.length) return stored.map((found) => lead(found, path));
  // A member that no type declares may have been written as `object[key] = value`.
  return [whole, ...writtenToMember(analysis, key, declarations, path), ...(declarations.length === 0 ? LOST : [])];
}

function sourcesOfStorage(
  analysis: Analysis,
  declaration: ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement | ts.PropertyDeclaration,
  path: Path,
): Source[] {
  const { initializer, parent } = declaration;
  const sources: Source[] = initializer ? [lead(initializer, path)] : [];
  // `const items = []` is filled later, perhaps through an alias that is not followed.
  if (initializer && path.length > 0 && isEmpty(withoutWrappers(initializer))) sources.push("lost");
  if (ts.isSetAccessor(parent)) sources.push(...writtenToMember(analysis, nameOf(parent) ?? "", [parent], path));
  if (ts.isParameter(declaration)) sources.push(...sourcesOfParameter(analysis, declaration, path));
  else if (ts.isBindingElement(declaration)) {
    const { dotDotDotToken, propertyName, name } = declaration;
    const key = propertyName ?? name;
    const isNamed = ts.isObjectBindingPattern(parent) && (ts.isIdentifier(key) || ts.isStringLiteral(key));
    sources.push(lead(parent.parent, dotDotDotToken ? path : [isNamed ? key.text : ANY_KEY, ...path]));
  } else if (ts.isForOfStatement(parent.parent)) sources.push(lead(parent.parent.expression, [ANY_KEY, ...path]));
  else if (ts.isCatchClause(parent)) sources.push(...sourcesOfCaught(analysis, path));
  else if (isMarked(declaration, "Ambient")) sources.push("lost");

  if (isMember(declaration)) sources.push(...writtenToMember(analysis, nameOf(declaration) ?? "", [declaration], path));
  const isFixed = path.length === 0 && isConst(declaration);
  if (!ts.isPropertyDeclaration(declaration) && !isFixed)
    sources.push(...referencesOf(analysis, declaration).flatMap((reference) => writtenAt(reference, path)));
  // A field that nothing sets is set from outside, as by dependency injection.
  return sources.length > 0 ? sources : ["lost"];
}

function isEmpty(value: ts.Expression): boolean {
  if (ts.isArrayLiteralExpression(value)) return value.elements.length === 0;
  return ts.isObjectLiteralExpression(value) && value.properties.length === 0;
}

/** What is put into a member with these declarations, or with none. */
function writtenToMember(
  { index, types }: Analysis,
  name: string,
  declarations: readonly ts.Declaration[],
  path: Path,
): Source[] {
  return index.named(name).flatMap((mention) => {
    const access = expressionOf(mention);
    const written = isAccess(access) ? writtenAt(access, path) : [];
    if (written.length === 0 || !isAccess(access)) return [];
    const theirs = name.startsWith("#") ? declarations : types.declarationsOf(types.of(access.expression), name);
    const isSame = theirs.length + declarations.length === 0 || theirs.some((found) => declarations.includes(found));
    return isSame ? written : [];
  });
}

/** `place = value`, and for a part of it `place[key] = value` or `place.push(value)`. */
function writtenAt(place: ts.Expression, path: Path): Source[] {
  const outer = withWrappers(place);
  const { parent } = outer;
  if (isWritten(outer)) {
    if (ts.isBinaryExpression(parent)) return isBinary(parent, ...ASSIGNMENTS) ? [lead(parent.right, path)] : [];
    return ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent) || ts.isDeleteExpression(parent)
      ? []
      : ["lost"];
  }
  const [key, ...rest] = path;
  const access = accessOn(outer);
  if (key === undefined || !access) return [];
  const adding = methodCallOn(outer, ADDS_ELEMENTS);
  if (adding) {
    // A loop over a Map gets each value inside a pair.
    const paths = adding.expression.name.text === "set" && rest[0] === ANY_KEY ? [rest, rest.slice(1)] : [rest];
    return key === ANY_KEY ? adding.arguments.flatMap((item) => paths.map((inner) => itemLead(item, inner))) : [];
  }
  return keysMatch(key, keyReadBy(access)) ? writtenAt(access, rest) : [];
}
