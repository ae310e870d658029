// invoke(store, "find"): a string that holds a member's name blocks it, unless all that is done with it is in sight.
import { ts } from "../../compiler.js";
import { type Blocker, blocked } from "../../vocabulary/blocker.js";
import { mayMeet } from "../hazards/neighbours.js";
import type { Analysis } from "../semantics/analysis.js";
import { type Call, builtinOf, isPlatformName } from "../semantics/builtins.js";
import { receivingParameter } from "../semantics/flow/arguments.js";
import { referencesOf } from "../semantics/references.js";
import { callSignaturesOf } from "../semantics/types.js";
import {
  contains,
  dottedName,
  isBinary,
  isCondition,
  isShortCircuit,
  isWritten,
  rootOf,
  withWrappers,
} from "../syntax/expressions.js";
import { type Member, isPrivate } from "../syntax/members.js";
import { spyNamedBy } from "./stubs/mocks.js";
import { canReach } from "./untyped-uses.js";

export function classifyString(
  analysis: Analysis,
  text: ts.StringLiteralLike,
  member: Member,
  isOurs: (object: ts.Expression) => boolean,
): Blocker | undefined {
  if (!mayMeet(analysis, text.getSourceFile().fileName, member.getSourceFile().fileName)) return undefined;
  if (spyNamedBy(text)) return undefined;
  const values = new Set<ts.Expression>([text]);
  for (const value of values) {
    const next = stepFrom(analysis, withWrappers(value), member, text.text);
    if (next === "key" || (next === "unknown" && !isOutOfReach(analysis, value, member, isOurs)))
      return blocked("string-reference", text);
    if (next !== "unknown") for (const expression of next) values.add(expression);
  }
  return undefined;
}

/** Where the string, or a literal that holds it, goes on to. */
function stepFrom(
  analysis: Analysis,
  value: ts.Expression,
  member: Member,
  name: string,
): ts.Expression[] | "key" | "unknown" {
  const { parent } = value;
  if (ts.isElementAccessExpression(parent) && parent.argumentExpression === value)
    return canReach(analysis, parent, member, name) ? "key" : [];
  if (isOnlyLookedAt(value)) return [];
  if (ts.isConditionalExpression(parent) || ts.isArrayLiteralExpression(parent)) return [parent];
  if (ts.isBinaryExpression(parent) && isShortCircuit(parent)) return [parent];
  if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent)) return [parent.parent];
  if (ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name)) {
    const isExported = ts.getCombinedModifierFlags(parent) & ts.ModifierFlags.Export;
    return isExported ? "unknown" : referencesOf(analysis, parent).filter((reference) => !isWritten(reference));
  }
  if (!ts.isCallOrNewExpression(parent)) return "unknown";
  if (takesOnlyText(analysis, parent)) return [];
  const parameter = receivingParameter(analysis, parent, value);
  return parameter && !ts.isParameterPropertyDeclaration(parameter, parameter.parent)
    ? referencesOf(analysis, parameter)
    : "unknown";
}

function isOnlyLookedAt(value: ts.Expression): boolean {
  const { parent } = value;
  if (ts.isBinaryExpression(parent) && /^([=!]==?|in)$/.test(parent.operatorToken.getText())) return true;
  // Joined to other text, it is another name.
  const isJoined =
    isBinary(parent, ts.SyntaxKind.PlusToken) ||
    (ts.isTemplateSpan(parent) && `${parent.parent.head.text}${parent.literal.text}` !== "");
  const isModuleName = ts.isImportDeclaration(parent) || ts.isExportDeclaration(parent);
  const isSwitched = ts.isCaseClause(parent) || ts.isSwitchStatement(parent);
  return isJoined || isModuleName || isSwitched || isCondition(value) || ts.isTypeNode(parent);
}

/** A title, a message, or an argument of the browser's, which never looks up a member by it. */
function takesOnlyText(analysis: Analysis, call: Call): boolean {
  const callee = dottedName(call.expression) ?? "";
  const root = rootOf(call.expression);
  if (ts.isNewExpression(call) && callee.endsWith("Error")) return true;
  if (/^(describe|it|test|logger|log)\b/.test(callee) && !ts.isCallExpression(call.parent)) return true;
  if (ts.isIdentifier(root) && root.text === "console" && isPlatformName(analysis, root)) return true;
  if (builtinOf(analysis, call) === "JSON.stringify") return true;
  const isBrowsers = (declaration: ts.Node | undefined): boolean =>
    /\/lib\.(dom|webworker)[^/]*$/.test(declaration?.getSourceFile().fileName ?? "");
  // Choosing among overloads is what costs, so it is left out where none of them would do.
  const mayBeBrowsers =
    ts.isNewExpression(call) ||
    callSignaturesOf(analysis.types.of(call.expression)).some(({ declaration }) => isBrowsers(declaration));
  return mayBeBrowsers && isBrowsers(analysis.types.calledBy(call));
}

/**
 * A private member is named from outside its class only by a test, or in a call that is given its object too.
 * The project's own computed keys are judged by their objects.
 */
function isOutOfReach(
  { workspace }: Analysis,
  value: ts.Expression,
  member: Member,
  isOurs: (object: ts.Expression) => boolean,
): boolean {
  if (!isPrivate(member)) return false;
  const { parent } = withWrappers(value);
  if (!ts.isCallOrNewExpression(parent)) return true;
  const isWithin = value.getSourceFile() === member.getSourceFile() && contains(member.parent, value);
  if (isWithin && ts.isDecorator(parent.parent)) return false;
  const objects = (parent.arguments ?? []).filter((other) => !contains(other, value));
  return !objects.some(isOurs) && !workspace.isTest(value.getSourceFile().fileName);
}
