// What the tuple fixtures cannot show: two runs, markup, and the version of a package.
import { expect, test } from "vitest";
import { TARGETS, execute, sandboxFor } from "../support/programs.js";
import { project } from "../support/sandbox.js";

const STOCK = `export function stock(item: string): [Error, null] | [null, number] {
  return item ? [null, item.length] : [new Error("no item"), null];
}
export async function order(item: string): Promise<{ ok: true; value: number } | { ok: false; error: string }> {
  return item ? { ok: true, value: 1 } : { ok: false, error: "no item" };
}
export function shelf(item: string): [true, number] | [false, null] {
  return item ? [true, 4] : [false, null];
}
`;

const MAIN = `import { order, shelf, stock } from "./stock.js";

function trimmed(item: string): [Error, null] | [null, number] {
  return stock(item.trim());
}
function logged(item: string): [Error, null] | [null, number] {
  const counted = stock(item);
  if (counted[0]) console.log("out of stock");
  return counted;
}
function reorder(item: string): Promise<{ ok: true; value: number } | { ok: false; error: string }> {
  return order(item);
}
function place(item: string): [true, number] | [false, null] {
  return item === "?" ? [false, null] : shelf(item);
}
for (const item of ["", "nails"]) console.log(trimmed(item)[1], logged(item)[1], (await reorder(item)).ok, place(item)[1]);
`;

test.each(Object.keys(TARGETS))("a later run takes up the bridges of an earlier one: %s", async (target) => {
  const { flag, installed } = TARGETS[target];
  const app = sandboxFor({ shop: { "stock.ts": STOCK, "main.ts": MAIN } });
  if (installed) app.install(flag, installed);
  const before = execute(app, ["shop"]);
  const args = ["--write", "--all", "--only", "tuple", "--target", flag];

  await app.migrate([...args, "src/shop/stock.ts"]);
  expect(app.read("src/shop/main.ts")).toContain("[null, value]");
  await app.migrate(args);

  const main = app.read("src/shop/main.ts");
  for (const line of [
    "return stock(item.trim());",
    "const counted = stock(item);",
    "return order(item);",
    ": shelf(item);",
  ])
    expect(main).toContain(line);
  expect(execute(app, ["shop"])).toEqual(before);
});

const STOCK_ONLY = STOCK.slice(0, STOCK.indexOf("export async"));

test("in markup a slot before && is a test, unless a component gets the value", async () => {
  const page = `import { stock } from "./stock.js";
declare function Box(props: { children: unknown }): null;
export function Page({ item }: { item: string }) {
  const [error, count] = stock(item);
  return <p>{error && <b>{error.message}</b>}{count && <i>{count}</i>}</p>;
}
export function Boxed({ item }: { item: string }) {
  const [error] = stock(item);
  return <Box>{error && <b>failed</b>}</Box>;
}
`;
  const app = project({ "src/stock.ts": STOCK_ONLY, "src/page.tsx": page }, { jsx: "preserve", noImplicitAny: false });
  await app.migrate(["--write", "--all"]);
  expect(app.read("src/page.tsx")).toContain("{countResult.isErr() && <b>{countResult.error.message}</b>}");
  expect(app.read("src/page.tsx")).toContain("{countResult.isOk() && countResult.value && <i>");
  expect(app.read("src/page.tsx")).toContain("<Box>{(result.isErr() ? result.error : null) && <b>");
});

test("a slot among a hook's dependencies keeps its pair by default", async () => {
  const hook = `import { stock } from "./stock.js";
declare function useEffect(effect: () => void, dependencies: unknown[]): void;
const [first] = stock("a");
const [second] = stock("b");
const [error, count] = stock("c");
if (first || second || error) console.log("sold out");
useEffect(() => {}, [count]);
`;
  const { outcomes } = await project({ "src/stock.ts": STOCK_ONLY, "src/hook.ts": hook }).migrate([]);
  expect(outcomes).toEqual({ stock: "no-gain" });
});

test("await-to-js 2 converts, although its type leaves the value optional", async () => {
  const main = `import { to } from "await-to-js";
async function price(item: string): Promise<{ cents: number }> {
  if (!item) throw new Error("no item");
  return { cents: item.length };
}
for (const item of ["", "nails"]) {
  const [error, found] = await to(price(item));
  if (error) console.log(error.message);
  else console.log(found!.cents);
}
`;
  const app = sandboxFor({ shop: { "main.ts": main } }).install("await-to-js", "await-to-js-2");
  const before = execute(app, ["shop"]);
  await app.migrate(["--write"]);
  expect(app.read("src/shop/main.ts")).toContain("await Try.runAsync(() => price(item))");
  expect([before.shop, execute(app, ["shop"]), app.tsc()]).toEqual([["no item", "5"], before, ""]);
});

test("a closure around a helper's work is async where the project's linter wants that", async () => {
  const app = project({
    ".oxlintrc.json": { rules: { "typescript/promise-function-async": "error" } },
    "src/a.ts": `import { to } from "await-to-js";
async function save(): Promise<void> {}
const [error] = await to(save());
if (error) throw error;
`,
  }).install("await-to-js");
  await app.migrate(["--write"]);
  expect(app.read("src/a.ts")).toContain("Try.runAsync(async () => save())");
});

test("the pairs that a test gives in a function's place become Results with it", async () => {
  const app = project(
    {
      "src/till.ts": `export class Till {
  async charge(cents: number): Promise<[Error, null] | [null, number]> {
    return cents > 0 ? [null, cents] : [new Error("nothing to pay"), null];
  }
  refund(cents: number): [Error, null] | [null, number] {
    return cents > 0 ? [null, cents] : [new Error("nothing to refund"), null];
  }
}
export async function checkout(till: Till): Promise<string> {
  const [error, paid] = await till.charge(5);
  const [problem] = till.refund(1);
  return error ? error.message : problem ? "kept" : \`paid \${paid}\`;
}
`,
      "src/till.test.ts": `import { expect, test, vi } from "vitest";
import { Till, checkout } from "./till.js";
const REFUNDED: [null, number] = [null, 1];
test("checkout", async () => {
  const till = new Till();
  vi.spyOn(till, "refund").mockReturnValue(REFUNDED);
  vi.spyOn(till, "charge").mockResolvedValueOnce([new Error("declined"), null]).mockImplementation(async () => [null, 7]);
  expect([await checkout(till), await checkout(till)]).toEqual(["declined", "paid 7"]);
});
`,
    },
    { lib: ["esnext", "dom"] },
  )
    .install("vitest")
    .remove("src/globals.d.ts");
  expect((await app.migrate(["--write"])).outcomes).toEqual({ "Till.charge": "converted", "Till.refund": "mocked" });
  expect(app.read("src/till.test.ts")).toContain(
    'mockResolvedValueOnce(Result.err(new Error("declined"))).mockImplementation(async () => Result.ok(7))',
  );
  expect(app.tsc()).toBe("");
});

test.each([
  ["3.0.0", "converted"],
  ["4.0.0", "external-helper"],
])("await-to-js %s is %s", async (version, outcome) => {
  const app = project({
    "node_modules/await-to-js/package.json": { name: "await-to-js", version, types: "index.d.ts" },
    "node_modules/await-to-js/index.d.ts":
      "export declare function to<T>(work: Promise<T>): Promise<[Error, undefined] | [null, T]>;\n",
    "src/a.ts":
      'import { to } from "await-to-js";\nconst [error] = await to(Promise.resolve(1));\nif (error) throw error;\n',
  });
  expect((await app.migrate([])).outcomes).toEqual({ "(top level)": outcome });
});
