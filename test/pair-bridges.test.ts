// A pair that one run makes again for a function that it leaves alone, and that a later run takes up.
import { expect, test } from "vitest";
import { TARGETS, execute, sandboxFor } from "./support/programs.js";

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
