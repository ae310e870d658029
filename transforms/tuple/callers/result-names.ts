// What to call the Result that takes the place of `[saveError, user]`.
import { dottedName, withoutWrappers } from "../../../src/analysis/syntax/expressions.js";
import { ts } from "../../../src/compiler.js";
import { outcomeNames } from "../../../src/edit/names.js";
import { withoutAwait } from "../layout/literals.js";
import type { Roles } from "../layout/roles.js";
import type { SlotName } from "./patterns.js";

/** Helpers whose name says nothing of the work that they are handed. */
const HELPERS =
  /^(to|go|try|tryit|tryCatch|attempt|safe|safely|settle|goTry|handle|wrap|catchError)(Async|Sync|Await|Promise)?$/;

export function resultNames(outcome: ts.Expression, names: readonly SlotName[], { value, error }: Roles): string[] {
  const nameIn = (slot: string | undefined): string =>
    (value === error ? undefined : names.find(({ key }) => key === slot)?.name.text)?.replace(/^_+/, "") ?? "";
  const subject = /^([a-z]\w+?)(?:Error|Err)$/.exec(nameIn(error))?.[1] ?? "";
  const noun = isTelling(nameIn(value)) ? nameIn(value) : subject;
  const work = workIn(outcome);
  // In `const [error, user] = await to(load(id))`, `user` says more than the helper's name does.
  const isWrapped = work.pos > withoutAwait(outcome).pos && isTelling(nameIn(value));
  const wishes = [...(isWrapped ? [`${noun}Result`] : []), ...outcomeNames(work, noun)];
  return wishes.filter((wish) => !HELPERS.test(wish.replace(/Result$/, "")));
}

export function isTelling(name: string): boolean {
  return !/^(.{0,2}|value|data|res|outcome|.*[rR]esults?)$/.test(name);
}

/** The `load(id)` of `await to(load(id))` and of `attempt(() => load(id))`. */
function workIn(expression: ts.Expression): ts.Expression {
  const node = withoutWrappers(expression);
  if (ts.isAwaitExpression(node)) return workIn(node.expression);
  if (ts.isArrowFunction(node) && !ts.isBlock(node.body)) return workIn(node.body);
  if (!ts.isCallExpression(node)) return node;
  const helper = ts.isCallExpression(node.expression) ? node.expression : node;
  const [work] = helper.arguments;
  return work && HELPERS.test(dottedName(helper.expression)?.split(".").at(-1) ?? "") ? workIn(work) : node;
}
