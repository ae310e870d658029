// const [error, user] = await to(load(id));     ->   const loaded = await Try.runAsync(() => load(id));
// const [error, user] = await to(db.load(id));  ->   const pending = db.load(id);
//                                                    const loaded = await Try.runAsync(() => pending);
import { ts } from "../../../src/compiler.js";
import { closureHabitOf } from "../../../src/edit/closure-habit.js";
import { type Code, arrow, awaited, call, code, sequence, shifted } from "../../../src/edit/code.js";
import { Layer, type Render } from "../../../src/edit/editor.js";
import { Precedence } from "../../../src/edit/precedence.js";
import { indentOf } from "../../../src/edit/style.js";
import type { FilePlan } from "../../../src/plan/file-plan.js";
import { constant } from "../../../src/plan/statements.js";
import { slotNamesIn } from "../callers/patterns.js";
import { isTelling } from "../callers/result-names.js";
import { rewriteConsumer } from "../callers/rewrite-consumer.js";
import { type Pairs, severalFor } from "../pairs.js";
import type { HelperCall } from "./calls.js";
import { type HelperWork, statementStartingWith } from "./work.js";

export function rewriteHelperCall(pairs: Pairs, change: HelperCall): void {
  const { plan } = pairs;
  const { editor, result } = plan;
  const { call, work, consumer, layout, claimedError } = change;
  const statement = statementStartingWith(consumer.outcome);
  const constants = new Map(work.early.map((node) => [node, plan.names.variable(call, namesFor(plan, node, change))]));
  const operandOf = (node: ts.Expression): Code => {
    const name = constants.get(node);
    return name === undefined ? editor.code(node) : sequence([name]);
  };
  const run = work.isAsync ? result.runAsync : result.run;
  editor.replace(call, [change], () => run(thunkFor(plan, work, operandOf)), Layer.Call);
  rewriteConsumer(pairs, consumer, { change, layout, claimedError, isHelper: true });
  if (!statement || constants.size === 0) return;
  const declarations = (): Code[] =>
    [...constants].map(([node, name]) => {
      const levels = indentOf(node).length > indentOf(statement).length ? -1 : 0;
      return constant(plan, name, shifted(editor.code(node), levels));
    });
  const render: Render = (previous) => severalFor(statement, [...declarations(), previous()]);
  editor.replace(statement, [change], render, Layer.Guard);
}

function thunkFor({ editor, analysis }: FilePlan, work: HelperWork, operandOf: (node: ts.Expression) => Code): Code {
  const { types } = analysis;
  const [claimed] = work.kind === "call" && work.args.length > 0 ? [] : (work.helperCall.typeArguments ?? []);
  const [given] = work.helperCall.arguments;
  const made =
    given && (work.kind === "promise" ? types.of(given) : types.of(given).getCallSignatures()[0]?.getReturnType());
  const value = made && (work.isAsync ? types.promisedBy(made) : made);
  // `to<User>(request)` may be all that says what the value is.
  const isNeeded = claimed && !ts.isTupleTypeNode(claimed) && !(value && types.isSame(value, types.of(claimed)));
  const type = isNeeded && (work.isAsync ? code`: Promise<${editor.code(claimed)}>` : code`: ${editor.code(claimed)}`);
  if (work.kind === "thunk") {
    const { thunk } = work;
    const { pos } = thunk.equalsGreaterThanToken;
    return type && !thunk.type
      ? sequence([editor.range(thunk.getStart(), pos), type, editor.range(pos, thunk.end)], Precedence.Assignment)
      : editor.code(thunk);
  }
  const body =
    work.kind === "promise" ? operandOf(work.promise) : call(editor.code(work.callee), ...work.args.map(operandOf));
  const habit = work.isAsync ? closureHabitOf(analysis, work.helperCall.getSourceFile()) : "plain";
  return arrow(code`${habit === "plain" ? "" : "async "}()${type || ""}`, habit === "await" ? awaited(body) : body);
}

function namesFor({ names }: FilePlan, node: ts.Expression, { work, consumer, layout }: HelperCall): string[] {
  if (work.kind !== "promise") return [...names.forValue(node), "input", "argument"];
  const copied = consumer.kind === "copied" ? consumer.targets : [];
  const slots = consumer.kind === "held" ? slotNamesIn(consumer.holder.name, layout) : copied;
  const noun = slots?.find(({ key }) => key === layout.value)?.name.text ?? "";
  return [...(isTelling(noun) ? [`${noun}Promise`] : []), "pending", "request", "promise"];
}
