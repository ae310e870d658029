// if (user) ...   ->   if (user.isSome()) ...          user ?? guest   ->   user.unwrapOr(guest)
import { callSignaturesOf } from "../../analysis/semantics/types.js";
import {
  accessOn,
  callOf,
  descendants,
  isAccess,
  isLiteral,
  isNegation,
  isShortCircuit,
  isWritten,
  keyOf,
  withWrappers,
} from "../../analysis/syntax/expressions.js";
import { isAwaiting } from "../../analysis/syntax/functions.js";
import { ts } from "../../compiler.js";
import type { Wrapper } from "../../libraries/library.js";
import type { RuleContext } from "../rules/rule.js";
import type { PlainUse } from "../wrappers/uses.js";
import { type Mend, asReceiver, freshName } from "./mend.js";
import { Speller, thunkOf } from "./speller.js";

const TEST = "Test for a value";
const TAKE = "Take the value out";

export function mendsOfMisuse(context: RuleContext, { value, purpose }: PlainUse, wrapper: Wrapper): Mend[] {
  const { wrappers, types } = context;
  const speller = new Speller(context, wrapper, value.getSourceFile());
  const whole = withWrappers(value);
  if (purpose === "predicate") return predicateByName(context, speller, value);
  if (purpose === "each-truth") return filterByBoolean(speller, whole);
  // Otherwise it may be nullish, or a list or an object that has a wrapper somewhere inside.
  if (isWritten(value) || !wrappers.always(types.of(value))) return [];
  switch (purpose) {
    case "truth":
    case "negation":
      return [truthTest(speller, value)];
    case "equal-to-nothing":
    case "unequal-to-nothing":
      return comparison(speller, value, purpose === "equal-to-nothing" ? "isAbsent" : "isPresent");
    case "fallback":
      return fallback(context, speller, value);
    case "chain":
      return plainAccess(context, whole);
    case "text":
      return [speller.mend(TAKE, whole, speller.orElse(value, '""'))];
    case "serialised":
    case "dependency": {
      const { parent } = whole;
      if (ts.isSpreadElement(parent) || ts.isSpreadAssignment(parent)) return [];
      const key = ts.isShorthandPropertyAssignment(parent) ? `${parent.name.text}: ` : "";
      return [speller.mend(TAKE, whole, key + speller.orElse(value, "null"))];
    }
    default:
      return [];
  }
}

/** Takes up the `!` or `!!` before the value. */
function truthTest(speller: Speller, value: ts.Expression): Mend {
  let [whole, isNegated]: [ts.Expression, boolean] = [withWrappers(value), false];
  while (isNegation(whole.parent)) [whole, isNegated] = [whole.parent, !isNegated];
  return speller.mend(TEST, whole, speller.apply(isNegated ? "isAbsent" : "isPresent", value));
}

/** `user === null`, `typeof user === "undefined"`, `Object.is(user, null)` or `expect(user).toBeNull()`. */
function comparison(speller: Speller, value: ts.Expression, operation: "isPresent" | "isAbsent"): Mend[] {
  const test = speller.apply(operation, value);
  const { parent } = withWrappers(value);
  const user = ts.isTypeOfExpression(parent) ? parent.parent : parent;
  if (ts.isBinaryExpression(user)) return [speller.mend(TEST, user, test)];
  if (!ts.isCallExpression(user)) return [];
  if (user.arguments.length === 2 && isAccess(user.expression)) return [speller.mend(TEST, user, test)];
  const assertion = ts.findAncestor(user.parent, ts.isCallExpression);
  return assertion ? [speller.mend(TEST, assertion, `${user.expression.getText()}(${test}).toBe(true)`)] : [];
}

function fallback({ wrappers, types, checker }: RuleContext, speller: Speller, value: ts.Expression): Mend[] {
  const choice = withWrappers(value).parent;
  if (!ts.isBinaryExpression(choice) || !isShortCircuit(choice)) return [];
  const { right } = choice;
  const parts = descendants(right, ts.isFunctionLike);
  const suspends = parts.some((part) => isAwaiting(part) || ts.isYieldExpression(part));
  const other = wrappers.among(types.of(right));
  if (other) {
    const isAlike = wrappers.always(types.of(right)) === speller.wrapper && speller.offers("orElse") && !suspends;
    return isAlike
      ? [speller.mend("Try the other one", choice, speller.apply("orElse", value, thunkOf(right.getText())))]
      : [];
  }
  // In `const user: Option<User> = find() ?? null`, a plain value would not fit.
  if (wrappers.among(checker.getContextualType(choice)) || (suspends && !speller.offers("unwrapOr"))) return [];
  const isCostly = !suspends && !isLiteral(right) && parts.some(ts.isCallOrNewExpression);
  return [speller.mend(TAKE, choice, speller.orElse(value, right.getText(), isCostly))];
}

/** `user?.isSome()` */
function plainAccess({ types }: RuleContext, whole: ts.Expression): Mend[] {
  const access = accessOn(whole);
  const node = access?.questionDotToken;
  if (!access || !node || !types.propertyOf(types.of(whole), keyOf(access) ?? "")) return [];
  const text = ts.isPropertyAccessExpression(access) ? "." : "";
  return [{ description: "Remove the needless ?.", edits: [{ node, start: node.getStart(), end: node.end, text }] }];
}

/** `ids.filter(find)` */
function predicateByName({ types }: RuleContext, speller: Speller, predicate: ts.Expression): Mend[] {
  if (!callSignaturesOf(types.of(predicate)).every(({ parameters }) => parameters.length === 1)) return [];
  const item = freshName(predicate, "item");
  return [
    speller.mend(TEST, predicate, `(${item}) => ${speller.apply("isPresent", `${asReceiver(predicate)}(${item})`)}`),
  ];
}

/** `users.filter(Boolean)` */
function filterByBoolean(speller: Speller, list: ts.Expression): Mend[] {
  const access = accessOn(list);
  const [predicate] = (access && callOf(access)?.arguments) ?? [];
  return predicate ? [speller.mend(TEST, predicate, `(item) => ${speller.apply("isPresent", "item")}`)] : [];
}
