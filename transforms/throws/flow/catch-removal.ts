// When a catch can become tests on Results: its block fits where the calls stand, and nothing else can arrive in it.
import { type Effects, effectsOf } from "../../../src/analysis/effects/summary.js";
import type { Catch } from "../../../src/analysis/failures/catches.js";
import {
  type ErrorClass,
  extendsClass,
  isStandardClass,
  nameOfClass,
} from "../../../src/analysis/failures/error-classes.js";
import type { Throwable } from "../../../src/analysis/failures/thrown.js";
import { routinesRunUnseen } from "../../../src/analysis/failures/unseen-runs.js";
import { siteBlocker } from "../../../src/analysis/hazards/policy.js";
import type { Analysis } from "../../../src/analysis/semantics/analysis.js";
import { canComplete, jumpsOutOf } from "../../../src/analysis/semantics/completion.js";
import { blockScopeOf, isScopeReference } from "../../../src/analysis/semantics/references.js";
import { subtypesOf } from "../../../src/analysis/semantics/subtypes.js";
import { isBinding } from "../../../src/analysis/semantics/variables.js";
import { contains, rootOf, userOf } from "../../../src/analysis/syntax/expressions.js";
import { flowOwnerOf, ownNodes, returnerOf } from "../../../src/analysis/syntax/functions.js";
import { localsOf, ts } from "../../../src/compiler.js";
import { ASSERTION } from "../../../src/frameworks/jest.js";
import type { Survey } from "../../../src/plan/transform.js";
import { isOwnCode } from "../../../src/workspace/file-kinds.js";
import { isVar } from "../../try-catch/hazards.js";
import { type Call, isConverted } from "./calls.js";
import type { ThrowsChange } from "./shape.js";

/** The try block's statements leave their braces and the catch block's come among them, so no name may clash. */
export function canLoseItsBlocks(survey: Survey, catcher: Catch): boolean {
  const { statement } = catcher;
  const { tryBlock, catchClause } = statement;
  const around = blockScopeOf(statement);
  const isVariable = (name: ts.Identifier | ts.PrivateIdentifier): boolean =>
    isScopeReference(name) || isBinding(name.parent);
  const isOnlyHere = (node: ts.Node): boolean => {
    if (ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node)) return false;
    if (!isBinding(node) || !ts.isIdentifier(node.name)) return true;
    const scope = blockScopeOf(node) === tryBlock ? around : catchClause;
    return survey.index
      .namedWithin(scope, node.name.text)
      .every((name) => contains(tryBlock, name) || !isVariable(name));
  };
  // A branch that the class decides loses its braces, and what follows it would see its variables.
  const leaksNames = (node: ts.Node): boolean =>
    ts.isBlock(node) && node !== catchClause.block && canComplete(node) && (localsOf(node)?.size ?? 0) > 0;
  return (
    survey.isSubject(statement) &&
    !siteBlocker(survey, statement) &&
    !ts.isLabeledStatement(statement.parent) &&
    catcher.isUnderstood &&
    ownNodes(tryBlock).every(isOnlyHere) &&
    !ownNodes(catchClause).some((node) => isVar(node) || leaksNames(node))
  );
}

/** Handling that goes on afterwards has to skip the rest of the block, and a `break` must still mean the same loop. */
export function fitsAt(catcher: Catch, { lifting }: Call, classes: readonly ErrorClass[]): boolean {
  const { tryBlock, catchClause } = catcher.statement;
  const isJumpTarget = (node: ts.Node): boolean =>
    ts.isIterationStatement(node, false) || ts.isSwitchStatement(node) || ts.isLabeledStatement(node);
  if (lifting?.host.parent === tryBlock) return true;
  const target = ts.findAncestor(lifting?.host.parent, (node) => (node === tryBlock ? "quit" : isJumpTarget(node)));
  return catcher.handling(classes).completes.length === 0 && (!target || jumpsOutOf(catchClause).length === 0);
}

/** One that tests for `Error` or `TypeError` also catches what the engine throws. */
export function picksOnlyDeclaredClasses(analysis: Analysis, catcher: Catch): boolean {
  return catcher.isPicking && !catcher.picks.some((pick) => isStandardClass(analysis, pick.getSymbol()));
}

/** For a catch-all: these calls are all that can fail in the block, and only by the throws that become values. */
export function areAllThatCanFail(survey: Survey, catcher: Catch, calls: readonly Call[]): boolean {
  const effects = effectsOf(survey);
  const isTested = (node: ts.Node): boolean => calls.some(({ use }) => use.node === node);
  return (
    calls.every(
      ({ from, use }) => isConverted(from) && failsOnlyAsValue(effects, from) && effects.canEnter(use.node),
    ) && effects.of("throws", catcher.statement.tryBlock, isTested) === "no"
  );
}

export function failsOnlyAsValue(effects: Effects, { family, shape }: ThrowsChange): boolean {
  const isReturned = (node: ts.Node): boolean => ts.isThrowStatement(node) && shape.throws.has(node);
  return (
    family.stubs.length === 0 &&
    family.implementations.every((fn) => effects.ofRoutine("throws", fn, isReturned) === "no")
  );
}

/**
 * Whether something that is thrown may be of the class. `isAccountedFor` picks the errors in tests that become values.
 * An error that is handed to a library, as in `stream.destroy(new Closed())`, may come back out of any call of one.
 */
export function mayBe(
  analysis: Analysis,
  pick: ErrorClass,
  thrown: Iterable<Throwable>,
  isAccountedFor: (made: ts.Node) => boolean,
): boolean {
  const { isInTest } = analysis.workspace;
  const made = placesThatMake(analysis, pick);
  // A mock of any function may throw it.
  if (made.some((node) => isInTest(node) && !isExpectation(node) && !isAccountedFor(node))) return true;
  const isHandedOn = made.some((node) => !isInTest(node) && !ts.isThrowStatement(userOf(node)) && !returnerOf(node));
  const home = pick.getSymbol()?.valueDeclaration?.getSourceFile();
  const isAmongThrown = [...thrown].some((one) => {
    if (typeof one !== "string") return extendsClass(one, pick);
    return one === "anything" || isHandedOn || (one === "dependency" && !(home && isOwnCode(home)));
  });
  return isAmongThrown || made.some((node) => routinesRunUnseen(analysis).has(flowOwnerOf(node)));
}

function placesThatMake(analysis: Analysis, errorClass: ErrorClass): ts.NewExpression[] {
  const names = [errorClass, ...subtypesOf(analysis, errorClass)].map(nameOfClass);
  const mentions = names.flatMap((name) => analysis.index.named(name));
  const renamed = mentions.flatMap(({ parent }) =>
    ts.isImportSpecifier(parent) && parent.propertyName
      ? analysis.index.namedWithin(parent.getSourceFile(), parent.name.text)
      : [],
  );
  return [...mentions, ...renamed]
    .map(({ parent }) => (ts.isPropertyAccessExpression(parent) ? parent.parent : parent))
    .filter(ts.isNewExpression);
}

/** `expect(...).toThrow(new Missing())` */
function isExpectation(made: ts.Expression): boolean {
  const call = userOf(made);
  return ts.isCallExpression(call) && ASSERTION.test(rootOf(call).getText());
}
