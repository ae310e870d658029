import { buildSync } from "esbuild";
import fc from "fast-check";
import fs from "node:fs";
import { inspect } from "node:util";
import { describe, expect, test } from "vitest";
import { PARTS, runtimeText } from "../../src/plan/runtime/text.js";
import { Option, Result, Try } from "../../src/runtime/option-result.js";
import { execute } from "../support/programs.js";
import { REPO, Sandbox, project } from "../support/sandbox.js";

fc.configureGlobal({ seed: 7, numRuns: 200 });

const present = fc.oneof(fc.integer(), fc.string(), fc.boolean(), fc.constantFrom(0, "", false, Number.NaN));
const option = fc.option(present).map(Option.from);
const result = fc.oneof(fc.anything().map(Result.ok), fc.anything().map(Result.err));
const holds = (...args: unknown[]) => fc.assert((fc.property as Function)(...args));

describe("Option", () => {
  test("obeys the monad laws", () => {
    holds(present, option, fc.func(option), fc.func(option), (value, start, f, g) => {
      expect(Option.some(value).andThen(f)).toEqual(f(value));
      expect(start.andThen(Option.some)).toEqual(start);
      expect(start.andThen(f).andThen(g)).toEqual(start.andThen((x) => f(x).andThen(g)));
    });
  });

  test("map is andThen with from, so a nullish result is none", () => {
    holds(option, fc.func(fc.option(present, { nil: undefined })), (start, f) => {
      expect(start.map(f)).toEqual(start.andThen((x) => Option.from(f(x))));
    });
  });

  test("agrees with the nullable that it stands for", () => {
    holds(fc.option(present), present, (value, other) => {
      const made = Option.from(value);
      expect([made.toNull(), made.toUndefined(), made.isSome(), made.isNone()]).toEqual([
        value,
        value ?? undefined,
        value !== null,
        value === null,
      ]);
      expect([
        made.unwrapOr(other),
        made.unwrapOrElse(() => other),
        made.orElse(() => Option.some(other)).unwrap(),
      ]).toEqual(Array(3).fill(value ?? other));
      expect(made.match({ some: (x) => [x], none: () => [] })).toEqual(made.toArray());
      expect(made.filter(Boolean).toNull()).toEqual(value || null);
      expect([made.contains(other), made.contains(value), made.isSomeAnd((x) => x)]).toEqual([
        value === other,
        value !== null && !Number.isNaN(value),
        Boolean(value),
      ]);
      expect(made.okOr("missing").toOption()).toEqual(made);
    });
  });

  test("all needs every value, and values keeps those that are there", () => {
    holds(fc.array(fc.option(present)), (values) => {
      const options = values.map(Option.from);
      expect(Option.all(options).toNull()).toEqual(values.includes(null) ? null : values);
      expect(Option.values(new Set(options))).toEqual(values.filter((value) => value !== null));
    });
  });

  test("never holds null, even when a type has lied", () => expect(Option.some(null as never).isNone()).toBe(true));
  test("unwrap throws a TypeError on none", () => expect(() => Option.none().unwrap()).toThrow(TypeError));
});

describe("Result", () => {
  test("obeys the monad laws", () => {
    holds(present, result, fc.func(result), fc.func(result), (value, start, f, g) => {
      expect(Result.ok(value).andThen(f)).toEqual(f(value));
      expect(start.andThen(Result.ok)).toEqual(start);
      expect(start.andThen(f).andThen(g)).toEqual(start.andThen((x) => f(x).andThen(g)));
    });
  });

  test("each method acts on its own variant only", () => {
    holds(result, (start) => {
      const wrap = (x) => [x];
      const [value, error] = [start.value, start.error];
      expect(start.map(wrap)).toEqual(start.isOk() ? Result.ok([value]) : start);
      expect(start.mapErr(wrap)).toEqual(start.isErr() ? Result.err([error]) : start);
      expect(start.orElse(Result.ok).unwrap()).toEqual(start.match({ ok: (x) => x, err: (x) => x }));
      expect([start.unwrapOr("other"), start.unwrapOrElse(wrap)]).toEqual(
        start.isOk() ? [value, value] : ["other", [error]],
      );
      expect(start.toOption().toUndefined()).toEqual(value ?? undefined);
    });
  });

  test("all stops at the first error and closes the iterator; partition keeps both sides", () => {
    const steps: string[] = [];
    function* source() {
      try {
        yield* [Result.ok(1), Result.err("first")];
        steps.push("read too far");
      } finally {
        steps.push("closed");
      }
    }
    expect([Result.all(source()), steps]).toEqual([Result.err("first"), ["closed"]]);
    expect(Result.all([Result.ok(1), Result.ok("a")])).toEqual(Result.ok([1, "a"]));
    expect(Result.partition([Result.ok(1), Result.err("a"), Result.ok(2)])).toEqual([[1, 2], ["a"]]);
  });

  test("andThenAsync continues a success only", async () => {
    const double = async (n: number) => Result.ok(n * 2);
    expect([await Result.ok(2).andThenAsync(double), await Result.err("no").andThenAsync(double)]).toEqual([
      Result.ok(4),
      Result.err("no"),
    ]);
    await expect(Result.ok("{").andThenAsync(JSON.parse)).rejects.toThrow(SyntaxError);
  });
});

test("Try keeps the thrown value itself, and unwrap throws it again", () =>
  fc.assert(
    fc.asyncProperty(fc.anything(), async (thrown) => {
      const raise = () => {
        throw thrown;
      };
      const pending = Try.runAsync(raise);
      expect(pending).toBeInstanceOf(Promise);
      for (const failure of [
        Try.run(raise),
        await pending,
        await Try.runAsync(() => Promise.reject(thrown)),
        Try.run(() => Result.err(thrown).unwrap()),
      ]) {
        expect(failure.isErr() && Object.is(failure.error, thrown)).toBe(true);
      }
    }),
  ));

test("values are neither iterable nor thenable", () => {
  for (const value of [Option.some(1), Option.none(), Result.ok(1), Result.err(1)])
    expect([Symbol.iterator in value, "then" in value]).toEqual([false, false]);
});

test("JSON, loggers and test runners see plain objects", () => {
  const values = [Option.some(1), Option.none(), Result.ok(undefined), Result.err("no")];
  const plain = [
    { kind: "some", value: 1 },
    { kind: "none" },
    { kind: "ok", value: undefined },
    { kind: "err", error: "no" },
  ];
  expect(values).toStrictEqual(plain);
  expect([JSON.stringify(values), inspect(values)]).toEqual([JSON.stringify(plain), inspect(plain)]);
});

test("Try.runAsync calls at once, and settles when an await would", async () => {
  const steps: string[] = [];
  const awaited = async () => Result.ok(await Promise.resolve());
  await Promise.all([
    awaited().then(() => steps.push("before")),
    Try.runAsync(async () => steps.push("called")).then(() => steps.push("settled")),
    awaited().then(() => steps.push("after")),
    steps.push("returned"),
  ]);
  expect(steps).toEqual(["called", "returned", "before", "settled", "after"]);
});

describe("gen", () => {
  test("gives what a chain of andThen gives, and runs no further", async () => {
    for (const [kind, item, wrap] of [
      [Option, option, Option.some],
      [Result, result, Result.ok],
    ]) {
      await fc.assert(
        fc.asyncProperty(fc.array(item), async (items) => {
          let reads = 0;
          function* body($) {
            const values = [];
            for (const each of items) values.push(yield* $((reads++, each)));
            return values;
          }
          const chained = items.reduce(
            (all, each) => all.andThen((list) => each.andThen((x) => wrap([...list, x]))),
            wrap([]),
          );
          expect(kind.gen(body)).toEqual(chained);
          expect(reads).toBe(items.findIndex((each) => !("value" in each)) + 1 || items.length);
          const later = kind.gen(async function* ($) {
            return yield* body(await $);
          });
          expect(await later).toEqual(chained);
        }),
        { numRuns: 50 },
      );
    }
  });

  test("runs every finally block and no catch, and keeps the first error", async () => {
    const steps: string[] = [];
    function* body($) {
      try {
        try {
          yield* $(Result.err("first"));
        } catch {
          steps.push("caught");
        } finally {
          steps.push(yield* $(Result.ok("inner")));
          yield* $(Result.err("second"));
        }
      } finally {
        steps.push("outer");
      }
    }
    const later = async function* ($) {
      try {
        yield* $(Result.err("first"));
      } finally {
        await new Promise((resolve) => setTimeout(resolve));
        steps.push("closed");
      }
    };
    expect([Result.gen(body), await Result.gen(later), steps]).toEqual([
      Result.err("first"),
      Result.err("first"),
      ["inner", "outer", "closed"],
    ]);
  });

  test("lets a throw through, and turns a nullish end into none", async () => {
    function* body($) {
      return JSON.parse(yield* $(Option.some("{")));
    }
    expect(() => Option.gen(body)).toThrow(SyntaxError);
    await expect(
      Option.gen(async function* ($) {
        yield* body($);
      }),
    ).rejects.toThrow(SyntaxError);
    expect(
      Option.gen(function* ($) {
        yield* $(Option.some(1));
      }),
    ).toBe(Option.none());
  });
});

test("a bundle takes only the factories that it uses, and okOr works in it", () => {
  const bundled = (name: string) =>
    buildSync({
      stdin: { contents: `export { ${name} } from "./src/runtime/option-result.ts";`, resolveDir: REPO },
      bundle: true,
      minify: true,
      globalName: "bundle",
      write: false,
    }).outputFiles[0].text;
  const marksIn = (name: string) => ["values", "partition", "runAsync"].filter((mark) => bundled(name).includes(mark));
  expect(["Option", "Result", "Try"].map(marksIn)).toEqual([["values"], ["partition"], ["runAsync"]]);
  expect(new Function(`${bundled("Option")} return bundle.Option.none().okOr(1).mapErr(String).error`)()).toBe("1");
});

test("the manual's do-notation compiles and prints what its comments say", () => {
  const [, text] = /## Do-notation[^]*?```ts runs\n([^]*?)```/.exec(
    fs.readFileSync(`${REPO}/docs/reference/runtime.md`, "utf8"),
  );
  const app = project({ "src/example/main.ts": text, "src/example/option-result.ts": runtimeText(PARTS) });
  expect([app.tsc(), execute(app, ["example"]).example]).toEqual([
    "",
    [...text.matchAll(/; \/\/ (.*)/g)].map(([, printed]) => printed),
  ]);
});

const STRICTEST = {
  strict: true,
  noUncheckedIndexedAccess: true,
  exactOptionalPropertyTypes: true,
  noPropertyAccessFromIndexSignature: true,
  noImplicitReturns: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  declaration: true,
  noEmit: true,
  skipLibCheck: true,
  types: [],
};

test.each([
  [
    "typescript",
    {
      erasableSyntaxOnly: true,
      isolatedDeclarations: true,
      verbatimModuleSyntax: true,
      target: "es2022",
      module: "esnext",
    },
  ],
  ["typescript-5", { target: "es2020", lib: ["es2020"], module: "esnext", moduleResolution: "bundler" }],
  [
    "typescript-5",
    { target: "es5", lib: ["es2015"], module: "commonjs", importHelpers: true, downlevelIteration: true },
  ],
])("its types hold under %s with %j", (compiler, options) => {
  const runtime = fs.readFileSync(`${REPO}/src/runtime/option-result.ts`);
  const sandbox = new Sandbox({
    "tsconfig.json": { compilerOptions: { ...STRICTEST, ...options } },
    "option-result.ts": runtime,
    "second-copy.ts": runtime,
    "types.ts": fs.readFileSync(`${REPO}/fixtures/runtime/types.ts`),
    "gen-types.ts": options.target === "es5" ? undefined : fs.readFileSync(`${REPO}/fixtures/runtime/gen-types.ts`),
  });
  expect(sandbox.tsc(["-p", "."], compiler === "typescript" ? undefined : compiler)).toBe("");
});

test("copies of different releases fit each other, and compile without strict checks too", () => {
  const sandbox = new Sandbox({
    "option-result.ts": fs.readFileSync(`${REPO}/src/runtime/option-result.ts`),
    "first-release.ts": fs.readFileSync(`${REPO}/fixtures/runtime/released-0.1.0.txt`),
    "fitted-copy.ts": runtimeText(["Result"]),
    "types.ts": fs.readFileSync(`${REPO}/fixtures/runtime/release-types.ts`),
  });
  const errors = ["true", "false"].map((strict) => sandbox.tsc(["--noEmit", "--strict", strict, "types.ts"]));
  expect(errors).toEqual(["", ""]);
});
