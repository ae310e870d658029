// save(user);   ->   save(user).unwrap();   or   void save(user);
import { callSignaturesOf } from "../../analysis/semantics/types.js";
import { flowOwnerOf, isAsync } from "../../analysis/syntax/functions.js";
import { ts } from "../../compiler.js";
import type { Wrapper } from "../../libraries/library.js";
import type { RuleContext } from "../rules/rule.js";
import { type Mend, asReceiver, freshName, replaced } from "./mend.js";
import { Speller } from "./speller.js";

const THROW = "Throw on a failure";
const DISCARD = "Ignore a failure, with void";

/** The node is a call, or an `await`. */
export function mendsOfDropped(context: RuleContext, node: ts.Expression, wrapper: Wrapper): Mend[] {
  const { wrappers, types, checker } = context;
  const speller = new Speller(context, wrapper, node.getSourceFile());
  const type = types.of(node);
  const discard = { description: DISCARD, edits: [replaced(node, `void ${asReceiver(node)}`)] };
  // A method can follow `store?.save()` as part of its chain.
  const isChained = ts.isOptionalChain(node) && wrapper.style !== "functions";
  if (isChained ? wrappers.whenPresent(type) : wrappers.always(type))
    return [speller.mend(THROW, node, unwrapped(speller, node)), discard];
  const canAwait = isAsync(flowOwnerOf(node)) && wrappers.always(checker.getAwaitedType(type));
  if (!canAwait) return [discard];
  const awaited = wrapper.style === "functions" ? `await ${node.getText()}` : `(await ${node.getText()})`;
  return [speller.mend(THROW, node, unwrapped(speller, awaited)), discard];
}

/** `items.forEach(save)` */
export function mendsOfDroppingCallback(context: RuleContext, callback: ts.Expression, wrapper: Wrapper): Mend[] {
  const signatures = callSignaturesOf(context.types.of(callback));
  if (!signatures.every(({ parameters }) => parameters.length === 1)) return [];
  const speller = new Speller(context, wrapper, callback.getSourceFile());
  const item = freshName(callback, "item");
  const call = `${asReceiver(callback)}(${item})`;
  const givesResult = signatures.every((signature) => context.wrappers.always(signature.getReturnType()));
  return [
    ...(givesResult ? [speller.mend(THROW, callback, `(${item}) => ${unwrapped(speller, call)}`)] : []),
    { description: DISCARD, edits: [replaced(callback, `(${item}) => void ${call}`)] },
  ];
}

function unwrapped(speller: Speller, result: ts.Expression | string): string {
  return speller.offers("unwrap")
    ? speller.apply("unwrap", result)
    : speller.apply("unwrapOrElse", result, "(error) => { throw error; }");
}
