// What a family stands to gain, and the kinds of function that never gain.
import type { Use } from "../../src/analysis/families/uses.js";
import type { Analysis } from "../../src/analysis/semantics/analysis.js";
import { type Types, presentMembers } from "../../src/analysis/semantics/types.js";
import { isPredicateArgument, testOf } from "../../src/analysis/semantics/value-tests.js";
import { contains, isBinary, isUnused, userOf } from "../../src/analysis/syntax/expressions.js";
import { branchesOf, returnedExpressions } from "../../src/analysis/syntax/functions.js";
import { isHookDependency } from "../../src/analysis/syntax/hooks.js";
import { ts } from "../../src/compiler.js";
import { isMarkupType } from "../../src/frameworks/index.js";
import type { Stake } from "../../src/plan/gain.js";
import type { Survey } from "../../src/plan/transform.js";
import { isPromiseUnused, isResultIgnored, readingsOf } from "./callers/readings.js";
import type { NullableChange } from "./producer/shape.js";

export function stakeOf(survey: Survey, change: NullableChange): Stake {
  const { family, shape } = change;
  const isDropped = ({ kind, node }: Use): boolean =>
    kind === "callback" ? isResultIgnored(survey, node) : shape.isAsync ? isPromiseUnused(node) : isUnused(node);
  // `find(id).unwrap().name` needs no bridge, but handles nothing either, unless the user has asked for it.
  const isAsserted = ({ node }: Use): boolean =>
    !survey.preferences.unwrapAssertions &&
    readingsOf(survey, node).every((reading) => ts.isNonNullExpression(userOf(reading)));
  // A function that only hands its own result on has not gained a caller.
  const outside = family.uses.filter(({ node }) => !family.implementations.some((fn) => isInside(fn, node)));
  const read = outside.filter((use) => !isDropped(use));
  return {
    uses: read.filter((use) => !isAsserted(use)).map(({ node }) => node),
    dropped: outside.filter((use) => isDropped(use) || isAsserted(use)).map(({ node }) => node),
    objection: objectionTo(survey, change, read),
  };
}

function isInside(fn: ts.Node, node: ts.Node): boolean {
  return contains(fn, node) && fn.getSourceFile() === node.getSourceFile();
}

function objectionTo(analysis: Analysis, { family, sites }: NullableChange, uses: readonly Use[]): Stake["objection"] {
  const { types, checker, workspace } = analysis;
  const [at] = sites;
  const present = family.signatures.flatMap((signature) => presentMembers(types.resultOf(signature)));
  if (!at || present.length === 0) return undefined;
  const isEffect = (type: ts.Type): boolean =>
    types.isThenable(type) && presentMembers(checker.getAwaitedType(type) ?? type).length === 0;
  if (present.every(isEffect)) return { at, why: "its promise only says when it is done" };
  const returned = family.implementations.flatMap(returnedExpressions).flatMap(branchesOf);
  const parts = present.flatMap((type) =>
    presentMembers((checker.isArrayType(type) && type.getNumberIndexType()) || type),
  );
  if (parts.some(isMarkupType) || returned.some(isMarkup))
    return { at, why: "it returns markup, where null is idiomatic" };

  const readings = uses
    .filter(({ node }) => !workspace.isTest(node.getSourceFile().fileName))
    .flatMap(({ node }) => readingsOf(analysis, node));
  const dependency = readings.find(isHookDependency);
  if (dependency) return { at: dependency, why: "its value is a hook's dependency" };
  const isPredicate =
    present.some(isBoolean) &&
    // The `&&` of `user && user.name && isLong(user.name)` adds `""` to its type.
    present.every((type) => isBoolean(type) || (type.isLiteral() && types.canBeFalsy(type))) &&
    readings.length > 0 &&
    readings.every((reading) => isOnlyTested(types, reading));
  return isPredicate ? { at, why: "it is a predicate that is only tested" } : undefined;
}

function isOnlyTested(types: Types, reading: ts.Expression): boolean {
  const isOperand = isBinary(userOf(reading), ts.SyntaxKind.AmpersandAmpersandToken);
  return isOperand || testOf(types, reading)?.asks === "truthy" || isPredicateArgument(types, reading);
}

function isBoolean({ flags }: ts.Type): boolean {
  return (flags & ts.TypeFlags.BooleanLike) !== 0;
}

function isMarkup(node: ts.Node): boolean {
  return ts.isJsxElement(node) || ts.isJsxSelfClosingElement(node) || ts.isJsxFragment(node);
}
