// if (find(id) === null)   ->   if (find(id).isNone())
// if (nameOf(id))          ->   if (nameOf(id).isSomeAnd(Boolean))
// if (find(id)?.isAdmin)   ->   if (find(id).isSomeAnd((user) => user.isAdmin))
import { presentMembers } from "../../../src/analysis/semantics/types.js";
import { type ValueTest, commonOutcome, testOf } from "../../../src/analysis/semantics/value-tests.js";
import { booleanOf, isBinary, withParentheses, withoutParentheses } from "../../../src/analysis/syntax/expressions.js";
import { ts } from "../../../src/compiler.js";
import { type Code, code, lambda, not } from "../../../src/edit/code.js";
import { hasComments } from "../../../src/edit/comments.js";
import { Precedence } from "../../../src/edit/precedence.js";
import type { OptionValue } from "../tracker.js";
import { truthTestAt } from "../values/compound.js";
import type { IdiomSite } from "./idiom.js";

const { QuestionQuestionToken } = ts.SyntaxKind;

export function presenceTest(site: IdiomSite): void {
  const { tracker, node, owners } = site;
  const source = tracker.sources.get(node);
  const isWhole = source !== undefined || ts.isOptionalChain(node) || isBinary(node, QuestionQuestionToken);
  const test = isWhole ? (testOf(tracker.types, node) ?? truthTestPastDefault(site)) : undefined;
  if (!test) return;
  const isPlain = !hasComments(test.node, [node]);
  const whenAbsent = source && isPlain && !tracker.isOpenChain(node) ? presenceAsked(site, test, source) : undefined;
  if (source && whenAbsent !== undefined)
    tracker.presenceTests.set(test.node, { subject: node, value: source, whenAbsent });
  tracker.plan.editor.replace(test.node, owners, () => {
    if (!isPlain) return undefined;
    const value = tracker.ready(node);
    return value ? tested(site, test, value) : source && testedInChain(site, test, source);
  });
}

/** In `if (isReady() ?? false)` the default changes nothing. */
function truthTestPastDefault({ tracker, node, user }: IdiomSite): ValueTest | undefined {
  if (!isBinary(user, QuestionQuestionToken) || user.left !== withParentheses(node)) return undefined;
  const fallback = withoutParentheses(user.right);
  const isFalsy =
    booleanOf(fallback) === false || (ts.isLiteralExpression(fallback) && /^(0|""|'')$/.test(fallback.getText()));
  const test = isFalsy ? testOf(tracker.types, user) : undefined;
  return test?.asks === "truthy" ? test : undefined;
}

/** What the test gives for none, if it gives the opposite for every present value. */
function presenceAsked({ tracker, node }: IdiomSite, test: ValueTest, value: OptionValue): boolean | undefined {
  const whenAbsent = commonOutcome(test, value.absences);
  return whenAbsent !== undefined && tracker.outcomeWhenPresent(test, node) === !whenAbsent ? whenAbsent : undefined;
}

function tested(site: IdiomSite, test: ValueTest, value: OptionValue): Code | undefined {
  const { tracker, node } = site;
  const { types, plan } = tracker;
  const { option } = plan;
  const isTruthOfMember = test.asks === "truthy" && value.withParts !== undefined;
  const whenAbsent = isTruthOfMember ? undefined : presenceAsked(site, test, value);
  if (whenAbsent !== undefined) return whenAbsent ? option.isNone(value.code()) : option.isSome(value.code());
  if (test.asks !== "truthy") return kindTested(site, test, value);

  const isConverted = !test.isNegated && test.node !== node;
  const isBoolean =
    !isConverted && presentMembers(types.of(node)).every(({ flags }) => flags & ts.TypeFlags.BooleanLike);
  const holds =
    value.withParts?.(
      (receiver, parameter, body, mayBeAbsent) =>
        option.isSomeAnd(receiver, lambda(parameter, isBoolean && !mayBeAbsent ? body : not(not(body)))),
      node,
    ) ?? option.isSomeAnd(value.code(), truthTestAt(node));
  return test.isNegated ? not(holds) : holds;
}

/** `find(id) instanceof Admin` */
function kindTested({ tracker, node }: IdiomSite, test: ValueTest, value: OptionValue): Code | undefined {
  const { editor, option, names } = tracker.plan;
  if (!isBinary(test.node, ts.SyntaxKind.InstanceOfKeyword) || value.kind !== "call") return undefined;
  const name = names.parameter(test.node, names.forValue(node));
  const body = code`${name} instanceof ${editor.code(test.node.right)}`;
  return tracker.deferred(test.node, [test.node.right])?.(option.isSomeAnd(value.code(), lambda(name, body)));
}

/** `if (page?.title())` becomes `if (page?.title().isSomeAnd(Boolean))`: a chain that is cut short is falsy as before. */
function testedInChain(site: IdiomSite, test: ValueTest, source: OptionValue): Code | undefined {
  const { tracker, node } = site;
  const isBare = test.asks === "truthy" && (test.node === node || test.isNegated);
  if (!isBare || ts.isAwaitExpression(node) || tracker.plan.option.wrapper.style === "functions") return undefined;
  const closed: OptionValue = { ...source, code: () => ({ ...source.code(), precedence: Precedence.Call }) };
  const holds = tested(site, { node, asks: "truthy", isNegated: false }, closed);
  return holds && test.isNegated ? not(holds) : holds;
}
