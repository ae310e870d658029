// invoke(store, "find"): a string that holds a member's name blocks it, if the string can end up as a key.
import { ts } from "../../compiler.js";
import { type Blocker, blocked } from "../../vocabulary/blocker.js";
import { mayMeet } from "../hazards/neighbours.js";
import type { Analysis } from "../semantics/analysis.js";
import { contains, withWrappers } from "../syntax/expressions.js";
import { type Member, isPrivate } from "../syntax/members.js";
import { type StringUses, usesOfString } from "./string-uses.js";
import { spyNamedBy } from "./stubs/mocks.js";
import { canReach } from "./untyped-uses.js";

/** Those of the strings that can name a member. */
export function possibleKeysAmong(analysis: Analysis, texts: readonly ts.StringLiteralLike[]): StringUses[] {
  return texts
    .filter((text) => !spyNamedBy(text))
    .map((text) => usesOfString(analysis, text))
    .filter(({ keys, escapes }) => keys.length + escapes.length > 0);
}

export function classifyString(
  analysis: Analysis,
  { text, keys, escapes }: StringUses,
  member: Member,
  isOurs: (object: ts.Expression) => boolean,
): Blocker | undefined {
  const reaches =
    mayMeet(analysis, text.getSourceFile().fileName, member.getSourceFile().fileName) &&
    (escapes.some((value) => !isOutOfReach(analysis, value, member, isOurs)) ||
      keys.some((access) => canReach(analysis, access, member, text.text)));
  return reaches ? blocked("string-reference", text) : undefined;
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
