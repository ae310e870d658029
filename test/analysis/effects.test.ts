import { describe, expect, test } from "vitest";
import { callGraphOf } from "../../dist/src/analysis/effects/call-graph.js";
import { isAwaitObservable, isInert } from "../../dist/src/analysis/effects/moving.js";
import { isMadeHere, mayBeLazy, mayBePromise } from "../../dist/src/analysis/effects/promises.js";
import { effectsOf } from "../../dist/src/analysis/effects/summary.js";
import { analyse } from "../../dist/src/analysis/semantics/analysis.js";
import { qualifiedName } from "../../dist/src/analysis/syntax/functions.js";
import { openWorkspace } from "../../dist/src/workspace/workspace.js";
import { project } from "../support/sandbox.js";

/** Each `ask(expression, "answer")` in the source is a question and the answer that it should get. */
function expectAnswers(source: string, answerOf: (analysis, expression) => unknown) {
  const { root } = project({ "src/a.ts": `declare function ask(value: unknown, answer: string): void;\n${source}` });
  const workspace = openWorkspace({ cwd: root, paths: [], projects: [], ignore: [], ignoreBase: root }, () => {});
  const analysis = analyse(workspace, workspace.loader.load([...workspace.loader.listedFiles]));
  const asked = analysis.index.callsTo(/^ask$/).map((call) => call.arguments);
  expect(asked.length).toBeGreaterThan(0);
  expect(asked.map(([value]) => `${value.getText()}: ${answerOf(analysis, value)}`)).toEqual(
    asked.map(([value, answer]) => `${value.getText()}: ${answer.text}`),
  );
}

const described = ({ routines, library, contracts, parameters, isUnknown }) =>
  [
    ...routines.map(qualifiedName).sort(),
    ...Object.entries({ library, contracts, parameters }).flatMap(([kind, { length }]) => (length > 0 ? kind : [])),
    ...(isUnknown ? ["unknown"] : []),
  ].join(" ");

describe("the call graph", () => {
  test("finds what a node runs", () => {
    expectAnswers(
      `interface Store { get(key: string): string }
      class Disk implements Store { get(key: string) { return key; } }
      class Mirror extends Disk {
        size = 0;
        get(key: string) { ask(super.get(key), "Disk.get"); return key; }
        get isEmpty() { return true; }
        *[Symbol.iterator]() { yield 1; }
      }
      class Unrelated { get(key: number, other: number) { return key + other; } }
      const memory = { get: (key: string) => key };
      function twice(n: string): string;
      function twice(n: number): number;
      function twice(n: any) { return n + n; }
      const alias = twice;
      const { get } = memory;
      export function use(store: Store, mirror: Mirror, callback: () => void, loose: any) {
        ask(store.get("a"), "Disk.get Mirror.get memory.get contracts");
        ask(new Disk().get("a"), "Disk.get Mirror.get");
        ask(new Mirror(), "Mirror.size");
        ask(mirror.isEmpty, "Mirror.isEmpty");
        ask(mirror.size, "");
        ask(...mirror, "Mirror.[Symbol.iterator]");
        ask(alias(1), "twice");
        ask(alias.call(undefined, 1), "twice");
        ask(get("a"), "Disk.get Mirror.get memory.get");
        ask(callback(), "parameters");
        ask(loose.get(), "unknown");
        ask(JSON.parse("1"), "library");
      }`,
      (analysis, node) => described(callGraphOf(analysis).calleesOf(node)),
    );
  });

  test("finds the callbacks that a call hands over", () => {
    expectAnswers(
      `function named() {}
      declare function run(...given: unknown[]): void;
      export const go = (given: () => void) => {
        ask(run(named, 1), "named");
        ask(run({ onDone() {}, list: [named.bind(null)] }), "go.onDone named");
        ask(run(given), "parameters");
      };`,
      (analysis, node) => described(callGraphOf(analysis).callbacksOf(node)),
    );
  });
});

describe("the summary of effects", () => {
  test("is found through cycles, and says maybe of what it cannot see", () => {
    expectAnswers(
      `let count = 0;
      function even(n: number): boolean { return n === 0 || odd(n - 1); }
      function odd(n: number): boolean { return n !== 0 && even(n - 1); }
      function ping(n: number) { if (n) pong(n - 1); }
      function pong(n: number) { ping(n); if (n > 9) throw new RangeError("far"); }
      function tally() { count = 1; }
      function caught() { try { ping(1); } catch {} }
      async function wait() { await null; }
      export async function use(unseen: () => void) {
        ask(even(4), "no no no no");
        ask(ping(4), "yes no maybe maybe");
        ask(caught(), "no no maybe maybe");
        ask(tally(), "no no no yes");
        ask(count + 1, "no no yes no");
        ask(unseen(), "maybe no maybe maybe");
        ask(() => unseen(), "no no no no");
        ask(wait(), "no no no no");
        ask(await wait(), "no yes no no");
      }`,
      (analysis, node) => {
        const effects = effectsOf({ ...analysis, policy: { answersToOthers: () => false } });
        return ["throws", "suspends", "reads", "writes"].map((effect) => effects.of(effect, node)).join(" ");
      },
    );
  });

  test("needs no stack for a long chain of calls", () => {
    const chain = Array.from({ length: 3000 }, (_, at) => `function f${at}(): void { f${at + 1}(); }`);
    expectAnswers(`${chain.join("\n")}\nfunction f3000(): void { throw 1; }\nask(f0(), "yes");`, (analysis, node) =>
      effectsOf(analysis).of("throws", node),
    );
  });
});

test("a promise is told to be fresh, shared or lazy", () => {
  expectAnswers(
    `class Query { then(done: (rows: number) => void) { done(1); } }
    const load = async () => 1;
    const pending = load();
    const viaOne = () => pending, viaTwo = () => viaOne(), viaThree = () => viaTwo();
    const retry = (n: number): Promise<number> => (n ? retry(n - 1) : load());
    const quiet = (): void => {};
    const cache = new Map<string, Promise<number>>();
    export function use<T>(next: () => void, made: object, open: T, text: string) {
      ask(load(), "fresh");
      ask(retry(3), "fresh");
      ask(pending.then(String), "fresh");
      ask(viaThree(), "shared");
      ask(Promise.resolve(pending), "shared");
      ask(new Query(), "lazy");
      ask(cache.get(text), "lazy shared");
      ask(next(), "lazy shared");
      ask(made, "lazy shared");
      ask(next() as unknown as string, "lazy shared");
      ask(open, "lazy shared");
      ask(quiet(), "none");
      ask(JSON.parse(text).rows, "none");
      ask([text].forEach(next), "none");
    }`,
    (analysis, node) => {
      const kinds = [mayBeLazy(analysis, node) && "lazy", !isMadeHere(analysis, node) && "shared"].filter(Boolean);
      return mayBePromise(analysis, node) ? kinds.join(" ") || "fresh" : "none";
    },
  );
});

test("an await is seen by whatever closes on the way out", () => {
  expectAnswers(
    `export async function use(list: number[], map: Map<number, number>, source: Iterable<number>) {
      for (const item of list) ask(item, "false");
      for (const key of map.keys()) ask(key, "false");
      for (const item of source) ask(item, "true");
      for await (const item of list) ask(item, "true");
      try { ask(1, "true"); } finally {}
    }`,
    isAwaitObservable,
  );
});

test("a tracked variable is not read early", () => {
  expectAnswers(
    `declare function $derived<T>(value: T): T;
    declare function defineProps<T>(): T;
    const plain = 1, derived = $derived(plain), { size } = defineProps<{ size: number }>();
    ask(plain, "true");
    ask(derived, "false");
    ask(size, "false");
    export {};`,
    isInert,
  );
});
