// const result = Try.run(() => { if (hit) return { returned: hit }; miss(); return undefined });
// if (result.isErr()) { ... } else if (result.value) return result.value.returned;
import { canComplete } from "../../src/analysis/semantics/completion.js";
import { flowOwnerOf, isImplementation } from "../../src/analysis/syntax/functions.js";
import { ts } from "../../src/compiler.js";
import { type Code, type Part, code, member, noted, operand } from "../../src/edit/code.js";
import { Layer } from "../../src/edit/editor.js";
import { Precedence } from "../../src/edit/precedence.js";
import { returnTypeOf } from "./expected-type.js";
import type { Rewrite } from "./rewrite.js";
import type { Signals } from "./signals.js";

const KEY = "returned";

export function signalling(rewrite: Rewrite, signals: Signals): () => Code {
  const { change } = rewrite;
  const render = signals.byWords ? withWords(rewrite, signals.byWords) : withBox(rewrite, signals.exits);
  return () =>
    signals.exits.every((exit) => rewrite.isLeftAlone(exit))
      ? render()
      : noted(render(), { type: "conflict", change, blocker: signals.cause });
}

function withWords(rewrite: Rewrite, byWords: NonNullable<Signals["byWords"]>): () => Code {
  const { plan, attempt, change, closure } = rewrite;
  const { editor, style } = plan;
  const isFlag = byWords.size === 1;
  const signalFor = (words: string): string => (isFlag ? "true" : `${style.quote}${words}${style.quote}`);
  for (const [words, exits] of byWords)
    for (const exit of exits)
      editor.replace(exit, [change], () => code`return ${signalFor(words)}${semicolonOf(exit)}`, Layer.Wrap);

  const goesOn = canComplete(attempt.statement.tryBlock);
  const jumps = (signal: Code): Part[] =>
    [...byWords].flatMap(([words, [exit]], at) => {
      if (!exit) return [];
      const jump = code`${editor.code(exit)}${semicolonOf(exit) ? "" : style.semicolon}`;
      if (!goesOn && at === byWords.size - 1) return jump;
      return code`if (${signal}${isFlag ? "" : ` === ${signalFor(words)}`}) ${jump}`;
    });
  const after = goesOn ? [`return ${isFlag ? "false" : "undefined"}${style.semicolon}`] : [];
  return () => rewrite.branching(closure.whole({ after }), undefined, jumps);
}

function withBox(rewrite: Rewrite, exits: readonly ts.Statement[]): () => Code {
  const { plan, attempt, change, closure } = rewrite;
  const { editor, style } = plan;
  const fn = flowOwnerOf(attempt.statement);
  const boxed = (value: Code): Code => code`{${style.bracePadding}${KEY}: ${value}${style.bracePadding}}`;
  for (const exit of exits.filter(ts.isReturnStatement)) {
    const { expression } = exit;
    const render = (): Code => {
      const nothing = (isImplementation(fn) ? plan.returns.nothingOf(fn) : undefined) ?? code`undefined`;
      if (!expression) return code`return ${boxed(nothing)}${semicolonOf(exit)}`;
      const value = boxed(operand(editor.wrapped(expression), Precedence.Assignment));
      return code`${editor.range(exit.getStart(), expression.getStart())}${value}${editor.range(expression.end, exit.end)}`;
    };
    editor.replace(exit, [change], render, Layer.Wrap);
  }

  const goesOn = canComplete(attempt.statement.tryBlock);
  return () => {
    const inner = returnTypeOf(plan, attempt.statement.tryBlock, { mayBePromise: true });
    const boxedType = (): Code | undefined => {
      const type = inner?.type();
      return type && code`${boxed(type)}${goesOn ? " | undefined" : ""}`;
    };
    const after = goesOn ? [`return undefined${style.semicolon}`] : [];
    return rewrite.branching(closure.whole({ after }, inner && { ...inner, type: boxedType }), undefined, (box) => [
      code`${goesOn ? code`if (${box}) ` : ""}return ${member(box, KEY)}${style.semicolon}`,
    ]);
  };
}

export function semicolonOf(statement: ts.Statement): string {
  return statement.getText().endsWith(";") ? ";" : "";
}
