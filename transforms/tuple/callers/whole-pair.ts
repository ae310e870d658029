// expect(half(4)).toEqual([null, 2])
//   ->   expect(half(4).match({ ok: (value) => [null, value], err: (error) => [error, null] })).toEqual([null, 2])
import type { Analysis } from "../../../src/analysis/semantics/analysis.js";
import { dottedName, isConst, isMethodCall, userOf } from "../../../src/analysis/syntax/expressions.js";
import { ts } from "../../../src/compiler.js";
import { type Code, code, conflict, lambda, method, type Note, noted, sequence } from "../../../src/edit/code.js";
import { Layer } from "../../../src/edit/editor.js";
import { Precedence } from "../../../src/edit/precedence.js";
import { EXPECT } from "../../../src/frameworks/jest.js";
import { restoreCallback } from "../../../src/plan/callbacks.js";
import { racedPromise } from "../../../src/plan/combinators.js";
import type { FilePlan } from "../../../src/plan/file-plan.js";
import { isInJavaScript } from "../../../src/workspace/file-kinds.js";
import { type PairTemplate, DROPPED, PAYLOAD } from "../layout/layout.js";
import { type Variant, VARIANTS } from "../layout/roles.js";
import { type PairSource, containerOf } from "../pairs.js";
import type { Consumer } from "./consumers.js";
import { takesAnything } from "./slots.js";

/** The assertion that the rebuilt pair needs: none where an array will do, `as const`, or `as [null, typeof value]`. */
type Typing = "none" | "readonly" | "mutable";

const PARAMETERS: Record<Variant, readonly string[]> = { ok: ["value"], err: ["error", "failure", "cause"] };

/** Gives a caller the pair that it had. */
export function bridgeWhole(plan: FilePlan, { kind, outcome, isPending }: Consumer, source: PairSource): void {
  const { change } = source;
  const restore = (result: Code): Code => {
    const name = plan.names.parameter(outcome, ["result", "outcome"]);
    const pair = asPair(plan, source, outcome, isPending ? sequence([name]) : result);
    const raced = isPending ? racedPromise(plan.analysis, outcome) : undefined;
    const conflicts: Note[] = raced ? [{ type: "conflict", change, blocker: raced }] : [];
    const restored = isPending ? method(result, "then", lambda(name, pair)) : pair;
    return noted(restored, { type: "bridge", change, at: outcome }, ...conflicts);
  };
  if (kind !== "callback") return plan.editor.replace(outcome, [change], (previous) => restore(previous()));
  const isDropped = isMethodCall(outcome.parent, /^forEach$/);
  if (!isDropped) restoreCallback(plan, outcome, change, Layer.Call, restore);
}

function asPair(plan: FilePlan, { change, layout, isHelper }: PairSource, at: ts.Expression, result: Code): Code {
  const typing = typingAt(plan.analysis, at);
  const branchOf = (variant: Variant): { parameter: string; body: Code } => {
    const [template = new Map<string, string>()] = layout.templates[variant];
    const parameter = [...template.values()].includes(PAYLOAD) ? plan.names.parameter(at, PARAMETERS[variant]) : "";
    return { parameter, body: written(plan, template, parameter, typing) };
  };
  const pair = containerOf(plan, layout).match(result, { ok: branchOf("ok"), err: branchOf("err") });
  const isExact = VARIANTS.every((variant) =>
    layout.templates[variant].every((template, index) => index === 0 && ![...template.values()].includes(DROPPED)),
  );
  return isExact && !isHelper && !layout.hasOpenEnd ? pair : noted(pair, conflict(change, "pair-escapes", at));
}

function written({ style }: FilePlan, template: PairTemplate, parameter: string, typing: Typing): Code {
  const entries = (payload: string): string[] =>
    [...template.values()].map((placeholder) => (placeholder === PAYLOAD ? payload : placeholder));
  if (template.has("0")) {
    const list = `[${entries(parameter).join(", ")}]`;
    const type = typing === "readonly" ? "const" : `[${entries(`typeof ${parameter}`).join(", ")}]`;
    return typing === "none" ? sequence([list]) : sequence([list, ` as ${type}`], Precedence.Or);
  }
  const properties = [...template].map(([key, placeholder]) => {
    const wouldWiden = typing !== "none" && /^(true|false|".*")$/.test(placeholder);
    const entry = placeholder === PAYLOAD ? parameter : wouldWiden ? `${placeholder} as const` : placeholder;
    const name = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(key) ? key : `${style.quote}${key}${style.quote}`;
    return entry === key ? key : `${name}: ${entry.replace(/^"([\w -]+)"/, `${style.quote}$1${style.quote}`)}`;
  });
  return code`{${style.bracePadding}${properties.join(", ")}${style.bracePadding}}`;
}

function typingAt(analysis: Analysis, pair: ts.Expression): Typing {
  const user = userOf(pair);
  if (isInJavaScript(pair)) return "none";
  if (ts.isCallExpression(user) && (dottedName(user.expression) === EXPECT || takesAnything(analysis, pair)))
    return "none";
  return ts.isVariableDeclaration(user) && isConst(user) && !user.type && !ts.isIdentifier(user.name)
    ? "readonly"
    : "mutable";
}
