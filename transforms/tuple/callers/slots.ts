// Reading and testing a pair's slots once it is a Result.
import type { Analysis } from "../../../src/analysis/semantics/analysis.js";
import { rowsOf } from "../../../src/analysis/semantics/pair-types.js";
import { isUntyped, statedAbsences, type Types } from "../../../src/analysis/semantics/types.js";
import {
  commonOutcome,
  equalityAround,
  type Inquiry,
  outcomeWhenPresent,
  testOf,
  type ValueTest,
} from "../../../src/analysis/semantics/value-tests.js";
import {
  accessOn,
  callOf,
  isBinary,
  isCast,
  isWritten,
  userOf,
  withParentheses,
} from "../../../src/analysis/syntax/expressions.js";
import { once } from "../../../src/collections.js";
import { ts } from "../../../src/compiler.js";
import { asserted, type Code, conflict, noted, sequence, ternary } from "../../../src/edit/code.js";
import { hasComments } from "../../../src/edit/comments.js";
import { Precedence } from "../../../src/edit/precedence.js";
import type { FilePlan } from "../../../src/plan/file-plan.js";
import { isAtLeast } from "../layout/certainty.js";
import { reachesFalsyFailure } from "../layout/falsy-failures.js";
import { DROPPED, isConstant, placeholdersOf } from "../layout/layout.js";
import { isDiscriminated, payloadTypes } from "../layout/pair-type.js";
import { hasWordTags, payloadKey, type Roles, tagFor, tagIn, type Variant, VARIANTS } from "../layout/roles.js";
import { type Container, containerOf, type PairSource } from "../pairs.js";
import type { SlotRead } from "./consumers.js";

/** How a test of a slot comes out in each variant. Undefined where the payload decides. */
export interface SlotTest extends Record<Variant, boolean | undefined> {
  readonly test: ValueTest;
}

export class Slots {
  readonly container: Container;
  readonly pairType: ts.Type;
  private readonly isErrorUnchecked: () => boolean;

  constructor(
    private readonly plan: FilePlan,
    readonly source: PairSource,
    outcome: ts.Expression,
  ) {
    const { analysis } = plan;
    const { err } = source.layout.certainty;
    const type = analysis.types.of(outcome);
    this.pairType = analysis.types.promisedBy(type) ?? type;
    // `if (error)` on a caught error becomes `isErr()`, with a review mark. It stays as written if the pair has a flag
    // to tell a failure by, or if the code is seen to throw something falsy.
    this.isErrorUnchecked = once(
      () =>
        err === "unchecked" ||
        (err === "caught" && (source.layout.flag !== undefined || reachesFalsyFailure(analysis, outcome))),
    );
    this.container = containerOf(plan, source.layout);
  }

  /** The test that this read stands in, if its outcome tells a success from a failure. */
  testOf({ key, node }: SlotRead): SlotTest | undefined {
    const { layout } = this.source;
    if (key === layout.flag && hasWordTags(layout)) return tagTestOf(layout, node);
    const test = slotTestOf(this.plan.analysis.types, node);
    const mentions = test && mentionsIn(test, node);
    if (!test || hasComments(test.node, mentions) || this.hasZeroValue(key)) return undefined;
    const [ok, err] = [this.outcomeIn("ok", key, test), this.outcomeIn("err", key, test)];
    const isMixed = (variant: Variant, outcome: boolean | undefined): boolean =>
      outcome === undefined && key !== payloadKey(layout, variant);
    return ok === err || isMixed("ok", ok) || isMixed("err", err) ? undefined : { test, ok, err };
  }

  /** `isOk()` or `isErr()`, for a test that the variant alone decides. */
  variantTest({ key, node }: SlotRead, { ok }: SlotTest, container: Code): Code {
    const { change, layout, isHelper } = this.source;
    const test = this.container.is(ok ? "ok" : "err", container);
    return isHelper && key === layout.error
      ? noted(test, { type: "review", change, at: node, review: "cast-error" })
      : test;
  }

  /** What to write for a read of a slot where the variant is known: the payload, or the placeholder beside it. */
  within(variant: Variant, { key, node }: SlotRead, container: Code): Code {
    const { change, layout } = this.source;
    if (key === payloadKey(layout, variant)) return this.payload(variant, container, [node]);
    if (key === layout.flag) return sequence([tagFor(layout, variant).replaceAll('"', this.plan.style.quote)]);
    const placeholders = placeholdersOf(layout, variant, key);
    const placeholder = sequence([placeholders[0] ?? "undefined"]);
    // A test file may check the `0` of `[0, error]`. In other code, writing that `0` would copy a default into every
    // caller.
    const isOnlyChecked = (): boolean =>
      placeholders.length === 1 &&
      placeholders[0] !== DROPPED &&
      this.plan.analysis.workspace.isTest(this.plan.file.fileName);
    if (!placeholders.every(isConstant) && !isOnlyChecked())
      return noted(placeholder, conflict(change, "value-with-error", node, "the value is read after a failure"));
    const test = testOf(this.plan.analysis.types, node);
    const isExact =
      placeholders.length === 1 ||
      (test
        ? commonOutcome(test, placeholders.filter(isConstant)) !== undefined
        : isAbsenceIgnored(node) && placeholders.every(isAbsence));
    return isExact ? placeholder : noted(placeholder, conflict(change, "null-and-undefined", node));
  }

  /** The value or the error, for these uses. A helper's error gets back the type that the helper claimed, if one needs it. */
  payload(variant: Variant, container: Code, uses: readonly ts.Expression[]): Code {
    const { claimedError } = this.source;
    const payload = this.container.payload(variant, container);
    return variant === "err" && claimedError && uses.some((use) => !takesAnything(this.plan.analysis, use))
      ? sequence([payload, " as ", claimedError], Precedence.Or)
      : payload;
  }

  /** What to write for a read of a slot where the variant is not known. With `isName`, the Result may be named twice. */
  read(read: SlotRead, container: Code, isName: boolean): Code {
    const { change, layout } = this.source;
    const { key, node } = read;
    if (key === layout.flag && !hasWordTags(layout))
      return this.container.is(tagFor(layout, "ok") === "true" ? "ok" : "err", container);
    const [ok, err] = [this.within("ok", read, container), this.within("err", read, container)];
    const isAlwaysEmpty =
      VARIANTS.every((variant) => key !== payloadKey(layout, variant)) &&
      new Set(VARIANTS.flatMap((variant) => placeholdersOf(layout, variant, key))).size === 1;
    if (isName && isAlwaysEmpty) return ok;
    const slot =
      key === layout.value && key !== layout.error
        ? this.container.payloadOr("ok", container, err)
        : isName || key === layout.flag
          ? ternary(this.container.is("err", container), err, ok)
          : this.container.payloadOr("err", container, ok);
    return noted(this.wasNarrowed(read) ? asserted(slot) : slot, { type: "bridge", change, at: node });
  }

  /** Whether a test of the other slot had narrowed this one to present. A bridge has the wider type, so it needs a `!`. */
  wasNarrowed({ key, node }: SlotRead): boolean {
    const { analysis } = this.plan;
    const { types } = analysis;
    const slots = rowsOf(types, this.pairType)?.map((row) => row.get(key) ?? types.checker.getUndefinedType()) ?? [];
    return (
      !isWritten(node) &&
      slots.some((slot) => statedAbsences(slot).length > 0) &&
      statedAbsences(types.of(node)).length === 0 &&
      !isUntyped(types.of(node)) &&
      !ts.isNonNullExpression(userOf(node)) &&
      !isAbsenceIgnored(node) &&
      !takesAnything(analysis, node)
    );
  }

  private hasZeroValue(key: string): boolean {
    const { layout } = this.source;
    return key !== layout.error && !placeholdersOf(layout, "err", key).every(isConstant);
  }

  private outcomeIn(variant: Variant, key: string, test: Inquiry): boolean | undefined {
    const { types } = this.plan.analysis;
    const { layout } = this.source;
    if (key !== payloadKey(layout, variant))
      return commonOutcome(test, placeholdersOf(layout, variant, key).filter(isConstant));
    const certainty = layout.certainty[variant];
    const asksPresence = test.asks === "nullish" || isAbsence(test.asks);
    if (asksPresence && isAtLeast(certainty, "present")) return test.isNegated;
    if (test.asks === "truthy" && certainty === "truthy") return !test.isNegated;
    // `if (!user)` stays whatever the type says. `if (error)` can become `isErr()`, if the type of the error has been
    // checked.
    if (variant === "ok" || this.isErrorUnchecked()) return undefined;
    const payloads = payloadTypes(types, layout, this.pairType, variant);
    const isExact = isDiscriminated(types, layout, this.pairType);
    const mayBeAbsent = (type: ts.Type): boolean =>
      isExact ? types.possibleAbsences(type).length > 0 : types.bounds(type).some(isUntyped);
    const outcomes = new Set(
      payloads.map((type) => (mayBeAbsent(type) ? undefined : outcomeWhenPresent(types, test, type))),
    );
    return outcomes.size === 1 ? [...outcomes][0] : undefined;
  }
}

/** `loaded.status === "error"` */
function tagTestOf(roles: Roles, node: ts.Expression): SlotTest | undefined {
  const comparison = equalityAround(node);
  if (!comparison || hasComments(comparison.node, [node])) return undefined;
  const { isNegated, other } = comparison;
  const [ok, err] = VARIANTS.map((variant) => (tagIn(other) === tagFor(roles, variant)) !== isNegated);
  return ok === err ? undefined : { test: { node: comparison.node, asks: "other", isNegated }, ok, err };
}

/** In markup, `{error && <Alert />}` is a test too: `false` shows as little as an empty slot does. */
export function slotTestOf(types: Types, node: ts.Expression): ValueTest | undefined {
  const both = userOf(node);
  const isLeft = isBinary(both, ts.SyntaxKind.AmpersandAmpersandToken) && both.left === withParentheses(node);
  const child = isLeft && ts.isJsxExpression(both.parent) ? both.parent.parent : undefined;
  // A component could tell the two apart in its `children`.
  const isHostElement = child && ts.isJsxElement(child) && /^[a-z][^.]*$/.test(child.openingElement.tagName.getText());
  const isShown = isHostElement || (child && ts.isJsxFragment(child));
  return isShown ? { node, asks: "truthy", isNegated: false } : testOf(types, node);
}

/** The reads within a test: two in `x === null || x === undefined`. */
export function mentionsIn({ node }: ValueTest, read: ts.Expression): ts.Expression[] {
  return ts.isBinaryExpression(node) && ts.isBinaryExpression(node.left) && ts.isBinaryExpression(node.right)
    ? [node.left.left, node.right.left]
    : [read];
}

function isAbsence(text: string): boolean {
  return text === "null" || text === "undefined";
}

/** Whether null and undefined are alike to what follows: `?.`, `??` or `||`. */
export function isAbsenceIgnored(node: ts.Expression): boolean {
  const user = userOf(node);
  const hasDefault = isBinary(user, ts.SyntaxKind.QuestionQuestionToken, ts.SyntaxKind.BarBarToken);
  return hasDefault
    ? user.left === withParentheses(node)
    : (accessOn(node) ?? callOf(node))?.questionDotToken !== undefined;
}

/** Whether the place accepts `unknown`, and passes on no type. */
export function takesAnything(analysis: Analysis, node: ts.Expression): boolean {
  const { types, checker } = analysis;
  const user = userOf(node);
  if (ts.isNonNullExpression(user)) return false;
  if (ts.isThrowStatement(user) || ts.isTemplateSpan(user) || isCast(user) || testOf(types, node)) return true;
  const literal = ts.isPropertyAssignment(user) || ts.isShorthandPropertyAssignment(user) ? user.parent : user;
  const isPart = ts.isObjectLiteralExpression(literal) || ts.isArrayLiteralExpression(literal);
  if (isPart && takesAnything(analysis, literal)) return true;
  const expected = checker.getContextualType(node);
  return expected !== undefined && isUntyped(expected) && !isAbsenceIgnored(node);
}
