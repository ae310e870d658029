// Converting functions one after another, in any order, ends with no more bridges than converting them at once.
import { expect, test } from "vitest";
import { TARGETS, execute, sandboxFor } from "../support/programs.js";

const FIRST = `import { type Item, item } from "./second.js";
export function first(n: number): Item | null {
  return n % 2 ? item(n) : null;
}
export async function firstLater(n: number): Promise<Item | null> {
  return n % 2 ? item(n) : null;
}
`;

const SECOND = `export class Item {
  readonly name: string;
  constructor(private n: number) {
    this.name = "item " + n;
  }
  next(): Item | null {
    return this.n > 1 ? item(this.n - 1) : null;
  }
}
export const item = (n: number): Item => new Item(n);
export function second(n: number): Item | null {
  return n > 1 ? item(n) : null;
}
`;

const BODIES = [
  "return first(n);",
  "return n > 2 ? first(n) : second(n);",
  "return first(n) ?? second(n);",
  "return second(n) || first(n) || null;",
  "return first(n)?.name;",
  "return first(n)?.next();",
  "return first(n)?.next()?.name ?? null;",
  "return first(n) && second(n);",
  "const found = first(n);\n  return found;",
  "const found = first(n);\n  if (n > 2) return found;\n  console.log(n);\n  return found;",
  "const found = first(n);\n  if (found) console.log(found.name);\n  return found;",
  "const found = first(n);\n  if (!found) return null;\n  return second(found.name.length - n);",
  "const found = first(n);\n  console.log(n);\n  return found && second(found.name.length - n);",
  "const found = first(n);\n  console.log(n);\n  return found?.next();",
  "const found = first(n) ?? second(n);\n  console.log(n);\n  return found;",
  "const name = first(n)?.name;\n  console.log(n);\n  return name;",
  "let found = first(n);\n  if (!found) found = second(n);\n  return found;",
  "const found = first(n);\n  const other = found ?? second(n);\n  console.log(n);\n  return other;",
  "const next = first(n)?.next();\n  if (next) console.log(next.name);\n  return next;",
  "return first(n)?.name || null;",
  "return [n].filter(first).length > 0 ? second(n) : null;",
].map((body) => ["", body]);

const PROMISED = [
  ["", "return firstLater(n);"],
  ["async ", "return firstLater(n);"],
  ["async ", "return (await firstLater(n)) ?? second(n);"],
  ["async ", "const found = await firstLater(n);\n  console.log(n);\n  return found;"],
  ["", "return Promise.resolve(second(n));"],
];

const GUARDED =
  'export function guarded(n: number): Item | null {\n  const found = first(n);\n  if (!found) return null;\n  console.log(n);\n  return found;\n}\nconsole.log(guarded(1) ?? "-");\n';

const relays = [...BODIES, ...PROMISED].map(
  ([prefix, body], at) => `export ${prefix}function relay${at}(n: number) {\n  ${body}\n}\n`,
);

const PROGRAM = {
  "first.ts": FIRST,
  "second.ts": SECOND,
  "relays.ts": `import { first, firstLater } from "./first.js";\nimport { type Item, second } from "./second.js";\n${relays.join("")}${GUARDED}`,
  "main.ts":
    `import { ${relays.map((_, at) => `relay${at}`).join(", ")} } from "./relays.js";\nfor (const n of [0, 1, 2, 3]) {\n` +
    relays.map((_, at) => `  console.log((${at < BODIES.length ? "" : "await "}relay${at}(n)) ?? "-");\n`).join("") +
    "}\n",
};

const ORDERS = [
  ["first", "second", "relays"],
  ["first", "relays", "second"],
  ["second", "first", "relays"],
  ["second", "relays", "first"],
  ["relays", "first", "second"],
  ["relays", "second", "first"],
];

const BRIDGE =
  /\(\w+\.value\);|=> \w+\.(none|nothing)\(|toNull|toUndefined|getOrNull|getOrUndefined|unwrapOr\((null|undefined)\)|=> \w+\)(?=;)/;

test.each(["builtin", "true-myth", "effect 4"])(
  "with %s, a later run takes up what an earlier one bridged",
  async (target) => {
    const names = ["at-once", ...ORDERS.map((order) => order.join("-"))];
    const app = sandboxFor(Object.fromEntries(names.map((name) => [name, PROGRAM])), { lib: ["esnext"] });
    const { flag, installed } = TARGETS[target];
    if (installed) app.install(flag, installed);
    const before = execute(app, names);
    for (const step of [0, 1, 2]) {
      const paths = ORDERS.map((order) => `src/${order.join("-")}/${order[step]}.ts`);
      const { transforms } = await app.migrate(["--write", "--all", "--target", flag, "src/at-once", ...paths]);
      expect(transforms.flatMap(({ skipped }) => skipped)).toEqual([]);
    }
    const bridgedIn = (name: string) =>
      app
        .read(`src/${name}/relays.ts`)
        .split("export ")
        .filter((relay) => BRIDGE.test(relay));
    // true-myth has no `filter` for the `||` of a string.
    expect(bridgedIn("at-once")).toHaveLength(target === "true-myth" ? 1 : 0);
    for (const name of names) expect(bridgedIn(name), name).toEqual(bridgedIn("at-once"));
    expect([app.tsc(), execute(app, names)]).toEqual(["", before]);
  },
);
