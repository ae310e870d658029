// `migrate --limit`.
import { expect, test } from "vitest";
import { FIND, project } from "../support/sandbox.js";

const usedThrice = (name: string) =>
  `${FIND.replaceAll("find", name)}export const ${name}s = [${name}(2) ?? "two", ${name}(3) ?? "three"];\n`;

const SHOP = {
  "src/data/users.ts": `const users = new Map<number, { name: string; plan: string }>();
export function userById(id: number): { name: string; plan: string } | undefined {
  return users.get(id);
}
export function userIn(json: string): { name: string; plan: string } | undefined {
  try {
    return userById(JSON.parse(json));
  } catch {
    return undefined;
  }
}
export const greeting = (json: string) => userIn(json)?.name ?? "stranger";
export function signedIn(id: number): { name: string; plan: string } | undefined {
  console.log("signing in");
  return userById(id);
}
`,
  "src/data/plans.ts": `export function quota(plan: string): [Error, null] | [null, number] {
  return plan === "free" ? [null, 1] : [new Error("unknown plan"), null];
}
export function monthlyQuota(plan: string): [Error, null] | [null, number] {
  return quota(plan);
}
`,
  "src/web/account.ts": `import { monthlyQuota } from "../data/plans.js";
import { signedIn } from "../../data/users.js";
export function account(id: number): string {
  const user = signedIn(id);
  if (!user) return "signed out";
  const [error, left] = monthlyQuota(user.plan);
  if (error) return error.message;
  return user.name + left;
}
export function settings(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return {};
  }
}
`,
};

test("slices stay within the limit, and end where a single run does", async () => {
  const [whole, sliced] = [project(SHOP), project(SHOP)];
  await whole.migrate(["--write"]);
  const sizes: number[] = [];
  for (let report; (report = await sliced.migrate(["--write", "--limit", "20"])).files.length > 0;)
    sizes.push(report.changedLines);
  expect([sizes.length > 1, sizes.filter((size) => size > 20), sliced.snapshot()]).toEqual([
    true,
    [],
    whole.snapshot(),
  ]);
});

test("what gains most goes first, and the summary says what is left", async () => {
  const app = project({ "src/a.ts": FIND.replaceAll("find", "rare"), "src/b.ts": usedThrice("common") });
  expect((await app.migrate(["--limit", "12"])).outcomes).toEqual({ rare: "over-limit", common: "converted" });
  expect((await app.unnull("migrate", "--limit", "12")).stdout).toContain(
    "This slice changes 10 of at most 12 lines. Left for later slices: 1 site.",
  );
});

test("a signature goes before a statement that gains more for its lines", async () => {
  const app = project({
    "src/a.ts":
      "export function parsed(json: string): unknown { try { return JSON.parse(json); } catch { return {}; } }\n",
    "src/b.ts": FIND,
  });
  expect((await app.migrate(["--limit", "8"])).outcomes).toEqual({ find: "converted", parsed: "over-limit" });
});

test("many small changes fill the slice to the last that fits", async () => {
  const files = Array.from({ length: 60 }, (_, at) => [`src/f${at}.ts`, FIND.replaceAll("find", `find${at}`)]);
  expect((await project(Object.fromEntries(files)).migrate(["--limit", "325"])).changedLines).toBe(320);
});

test("functions that pass a failure to each other go into a slice that has room for them", async () => {
  const cycle = `export class Deep extends Error {}
export function even(n: number): boolean {
  if (n > 99) throw new Deep();
  if (n === 0) return true;
  return odd(n - 1);
}
export function odd(n: number): boolean {
  if (n === 0) return false;
  return even(n - 1);
}
`;
  const app = project({ "src/a.ts": cycle, "src/b.ts": FIND });
  const { outcomes } = await app.migrate(["--throws", "--all", "--limit", "100"]);
  expect(outcomes).toEqual({ find: "converted", even: "converted", odd: "converted" });
});

test("of equal changes, those of one folder go together", async () => {
  const names = {
    "src/cart/a.ts": "a",
    "src/mail/b.ts": "b",
    "src/cart/c.ts": "c",
    "src/auth/d.ts": "d",
    "src/auth/e.ts": "e",
  };
  const app = project(
    Object.fromEntries(Object.entries(names).map(([file, name]) => [file, FIND.replaceAll("find", name)])),
  );
  const [{ converted }] = (await app.migrate(["--limit", "16"])).transforms;
  expect(converted.map(({ file }) => file)).toEqual(["src/auth/d.ts", "src/auth/e.ts"]);
});

test("where nothing fits, the size of the smallest change is given, and that size is enough", async () => {
  const app = project({ "src/a.ts": FIND, "src/b.ts": usedThrice("common") });
  const { files, slice } = await app.migrate(["--limit", "3"]);
  expect([files, slice]).toEqual([[], { limit: 3, smallestLeft: 8 }]);
  expect((await app.unnull("migrate", "--limit", "3", "--format", "markdown")).stdout).toContain(
    "The smallest change that is left takes 8 lines",
  );
  expect((await app.migrate(["--limit", "8"])).outcomes).toEqual({ find: "converted", common: "over-limit" });
});

test("the limit holds for the lines that the project's formatter writes", async () => {
  const tidy = (name: string) =>
    `export function ${name}(id: number): string | null {\n  return id ? "found" : null;\n}\nexport const one = ${name}(1) ?? "none";\n`;
  const app = project({ "src/a.ts": tidy("a"), "src/b.ts": tidy("b"), ".prettierrc": { printWidth: 50 } }).install(
    "prettier",
  );
  const { changedLines, outcomes } = await app.migrate(["--limit", "16"]);
  expect([changedLines, outcomes]).toEqual([10, { a: "converted", b: "over-limit" }]);
});
