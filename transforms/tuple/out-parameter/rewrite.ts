// out.value = port; return true;                ->   return Option.some(port);
// const out = {};                                    const port = tryParsePort(text);
// if (tryParsePort(text, out)) use(out.value);  ->   if (port.isSome()) use(port.value);
import { docCommentOf } from "../../../src/analysis/syntax/doc-comments.js";
import { booleanOf, isNegation, isUnused, lastNameOf, userOf } from "../../../src/analysis/syntax/expressions.js";
import { isAsync } from "../../../src/analysis/syntax/functions.js";
import { ts } from "../../../src/compiler.js";
import { type Code, code, lambda, noted, sequence } from "../../../src/edit/code.js";
import { Layer } from "../../../src/edit/editor.js";
import type { FilePlan } from "../../../src/plan/file-plan.js";
import type { Converted, Share } from "../../../src/plan/signature-changes.js";
import { constant, inPlaceOf } from "../../../src/plan/statements.js";
import type { Change } from "../../../src/vocabulary/change.js";
import { severalFor } from "../pairs.js";
import type { OutCall } from "./calls.js";
import { type OutShape, wholeTryOf } from "./shape.js";

export function rewriteOutParameter(plan: FilePlan, { change, signatures, uses }: Share<OutShape>): void {
  if (signatures.length > 0) rewriteFunction(plan, change);
  for (const call of uses.flatMap(({ node }) => change.shape.calls.get(node) ?? [])) rewriteCall(plan, call, change);
}

function rewriteFunction(plan: FilePlan, change: Converted<OutShape>): void {
  const { editor, option, result, style } = plan;
  const { fn, parameter, stores, valueType } = change.shape;
  removeFromList(plan, fn.parameters, parameter, change);
  plan.returns.rewrite(fn, {
    owner: change,
    isInsidePromise: isAsync(fn),
    type: () => option.type(sequence([valueType])),
    value(answer) {
      const store = stores.find(({ success }) => success === answer.parent);
      return store && booleanOf(answer) ? option.some(editor.code(store.value)) : option.none();
    },
  });
  for (const store of stores) {
    const attempt = wholeTryOf(store);
    const parsed = (): Code => result.toOption(result.run(lambda("", editor.code(store.value))));
    if (attempt && plan.claim(attempt))
      editor.replace(attempt, [change], () => inPlaceOf(attempt, [code`return ${parsed()}${style.semicolon}`]));
    else editor.remove(store.statement, [change]);
  }
  const doc = docCommentOf(fn);
  const words = doc ? plan.file.text.slice(doc.pos, doc.end).split(/\W+/) : [];
  if (words.some((word) => [parameter.name.getText(), "true", "false", "whether"].includes(word.toLowerCase())))
    editor.replace(fn, [], (previous) => noted(previous(), { type: "review", change, at: fn, review: "stale-doc" }));
}

function rewriteCall(plan: FilePlan, { call, answer, argument, variable }: OutCall, change: Converted<OutShape>): void {
  const { editor, option } = plan;
  removeFromList(plan, call.arguments, argument, change);
  const name = variable?.reads[0] && plan.names.variable(variable.statement, namesFor(call, variable.name));
  const found = (): Code => editor.code(answer, Layer.Use);
  const subject = (): Code => (name === undefined ? found() : sequence([name]));
  const user = userOf(answer);
  if (isNegation(user)) editor.replace(user, [change], () => option.isNone(subject()));
  else if (!isUnused(answer)) editor.replace(answer, [change], () => option.isSome(subject()));
  if (!variable) return;

  const { declaration, statement, reads } = variable;
  editor.remove(declaration, [change]);
  if (name === undefined) return;
  editor.replace(statement, [change], (previous) => severalFor(statement, [constant(plan, name, found()), previous()]));
  for (const read of reads)
    editor.replace(ts.isNonNullExpression(read.parent) ? read.parent : read, [change], () => option.value(subject()));
}

/** `port` for `tryParsePort(text, out)`. */
function namesFor(call: ts.CallExpression, objectName: string): string[] {
  const noun = /(?<=[a-z])[A-Z][a-z]+$/.exec(lastNameOf(call.expression))?.[0].toLowerCase() ?? "";
  return [/^(parse|get|read|find|value)$/.test(noun) ? "" : noun, "found", `${objectName}Option`].filter(Boolean);
}

/** Removes a parameter or an argument with one of its commas. */
function removeFromList({ editor }: FilePlan, list: ts.NodeArray<ts.Node>, item: ts.Node, change: Change): void {
  const at = list.indexOf(item);
  const [before, after] = [list[at - 1], list[at + 1]];
  const span = after
    ? { start: item.getStart(), end: after.getStart() }
    : { start: before?.end ?? item.getStart(), end: before ? item.end : list.end };
  editor.replaceSpan(span, [change], () => code``);
}
