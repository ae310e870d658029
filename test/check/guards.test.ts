// option-misuse and unused-result. In each source, the lines that end in `// found` are those with a finding.
import { describe, expect, test } from "vitest";
import { OPTIONS, type Sandbox, project } from "../support/sandbox.js";
import { BUILTIN, EACH_LIBRARY, IMPORTS, LIBRARIES, RUNTIME, USERS, withLibrary } from "./sources.js";

const app = (files: object, options: object = {}) =>
  project({ "src/option-result.ts": RUNTIME, "src/users.ts": BUILTIN + USERS, ...files }, options);

async function expectFindings(sandbox: Sandbox, ...args: string[]) {
  const run = await sandbox.unnull("check", "--rules", "option-misuse,unused-result", "--format", "json", ...args);
  expect(run.stderr).toBe("");
  const { findings } = JSON.parse(run.stdout);
  const marked = Object.entries(sandbox.snapshot("src")).flatMap(([file, text]) =>
    text.split("\n").flatMap((line) => (line.endsWith("// found") ? `${file}: ${line}` : [])),
  );
  const found = findings.map(({ file, line }) => `${file}: ${sandbox.read(file).split("\n")[line - 1]}`);
  expect(found).toEqual(marked);
  return findings;
}

describe.each(EACH_LIBRARY)("with %s", (target) => {
  test("both rules know its types, and spell the mend its way", async () => {
    const [, isSome, isErr] = LIBRARIES[target];
    const sandbox = app({
      "src/a.ts": `${IMPORTS}
if (find(1)) console.log(); // found
save(1); // found
if (await findLater(1)) console.log(); // found
if (!save(1)) console.log(); // found
await saveLater(1); // found
console.log(JSON.stringify({ user: find(1) })); // found
declare const perhaps: Found | undefined;
if (perhaps) void save(1);
find(1);
`,
    });
    withLibrary(target, sandbox);
    expect((await expectFindings(sandbox)).slice(0, 2)).toMatchObject([
      { rule: "option-misuse", message: expect.stringContaining(isSome), migratable: false },
      { rule: "unused-result", message: expect.stringContaining(isErr) },
    ]);
  });
});

test("option-misuse finds each way of taking it for its value", async () => {
  const source = `${IMPORTS}
declare const ids: number[], on: boolean, res: { status(code: number): { json(body: unknown): void } };
declare function useEffect(run: () => void, dependencies: unknown[]): void;
declare function sql(parts: TemplateStringsArray, ...values: unknown[]): string;
const user = find(1);
let text = "";
while (user) break; // found
for (; user; ) break; // found
if (on && user) text = ""; // found
if (user || on) text = ""; // found
text = user ? "a" : "b"; // found
console.log(!!user); // found
console.log(Boolean(user)); // found
console.log(user && "there"); // found
console.log(user ?? "nobody"); // found
console.log(user || "nobody"); // found
console.log(user?.isSome()); // found
console.log(user === null); // found
console.log(undefined != user); // found
console.log(typeof user === "undefined"); // found
console.log(user === find(2)); // found
console.log(Object.is(user, find(2))); // found
switch (user) { case undefined: } // found
console.log([user].includes(find(2))); // found
text = \`Hello \${user}\`; // found
text = sql\`select \${user}\`; // found
text = "Hello " + user; // found
text += user; // found
text = String(user); // found
text = ids.map(find).join(); // found
ids.filter((id) => find(id)); // found
ids.some(find); // found
ids.every((id) => id > 0 && save(id)); // found
ids.map(find).filter(Boolean); // found
ids.find(function (id) {
  return find(id); // found
});
JSON.stringify(user, null, 2); // found
structuredClone([{ deep: { user } }]); // found
const body = { users: [user] };
Response.json(body); // found
res.status(200).json({ ...body }); // found
useEffect(() => {}, [on, user]); // found
`;
  await expectFindings(app({ "src/a.ts": source }, { lib: ["es2023", "dom"] }));
});

test("option-misuse leaves alone what may be missing, what is expected, and other types of the same name", async () => {
  const source = `${IMPORTS}import { Option } from "./option-result.js";
declare const perhaps: Found | undefined, either: Found | string, list: Found[], cache: Record<string, Found>;
declare function useMemo<T>(make: () => T, dependencies: unknown[]): T;
declare function json(body: { user: Found }): void;
declare const picker: { find<T>(pick: (id: number) => Option<T>): Option<T> };
console.log(perhaps ? 1 : 0, perhaps?.isSome(), perhaps ?? find(1), perhaps === undefined, either ? 1 : 0);
let later: Found | undefined = find(1);
later ??= find(2);
cache["a"] ??= find(1);
const [first] = list;
const second = list[1];
console.log(first && second && list[2] && cache.b ? 1 : 0);
class Lazy {
  user!: Found;
  get = () => this.user ?? find(1);
}
console.log(find(1).isSome() ? \`\${find(1).unwrapOr("")}\` : JSON.stringify({ user: find(1).toNull() }));
JSON.stringify(find(1), (_key, value) => value);
JSON.stringify({ wrapped: new (class { user = find(1); toJSON = () => 1 })() });
json({ user: find(1) });
picker.find((id) => find(id));
const kept = useMemo(() => find(1), []);
useMemo(() => 1, [kept, find(1).toNull()]);
interface Some { label: string }
declare const choice: Some;
if (choice && Option) console.log(Lazy);
// unnull-ignore
if (find(1)) console.log();
`;
  await expectFindings(app({ "src/a.ts": source }));
});

test("an Option is followed however it reaches the test", async () => {
  const source = `${IMPORTS}import * as users from "./users.js";
import { Try } from "./option-result.js";
import renamed, { Cache, type Deps, type Repo, onUser, service } from "./more.js";
declare const repo: Repo, deps: Deps, cache: Cache, key: keyof Repo, typed: ReturnType<Repo["byId"]>;
if (users.find(1)) {} // found
if (renamed(1)) {} // found
if (repo.byId(1)) {} // found
if (repo[key](1)) {} // found
if (typed) {} // found
if (deps.lookups.user(1)) {} // found
if (service.load()) {} // found
if (service.getTime(1)) {} // found
if (cache.latest) {} // found
for (const each of cache.values()) if (each) {} // found
onUser((user) => !user); // found
const { byId } = repo;
if (byId(1)) {} // found
const [one] = await Promise.all([findLater(1)]);
if (one) {} // found
findLater(1).then((user) => user ?? 1); // found
let assigned;
assigned = find(1);
if (assigned) {} // found
const ping = (n: number) => (n ? pong(n) : find(n)), pong = (n: number): ReturnType<typeof find> => ping(n - 1);
if (ping(1)) {} // found
export const generic = <T extends Found>(value: T) => !value; // found
if ((await import("./users.js")).find(1)) {} // found
const nested = save(1).map(find);
if (nested.isOk() && nested.value) {} // found
const attempt = Try.run(() => find(1));
if (attempt.isOk() && attempt.value) {} // found
declare const box: { value: Found }, safe: { [K in keyof Date]: () => Found };
if (box.value) {} // found
if (safe.getTime()) {} // found
if (safe.getTime().map(String)) {} // found
if (Object.values({ one })[0].filter(Boolean)) {} // found
`;
  const more = `${IMPORTS}
export default (id: number) => find(id);
export interface Repo { byId(id: number): Found }
export interface Deps { lookups: { user: typeof find } }
export const service = { getTime: find, self() { return this; }, load() { return find(1); } };
export class Cache extends Map<string, Found> { constructor(readonly latest = find(1)) { super(); } }
export declare function onUser(listener: (user: Found) => unknown): void;
`;
  await expectFindings(app({ "src/a.ts": source, "src/more.ts": more }));
});

test("unused-result finds a Result that nothing reads, unless void says so", async () => {
  const source = `${IMPORTS}import { Try } from "./option-result.js";
declare const ids: number[], on: boolean, store: { save: typeof save } | undefined;
save(1); // found
saveLater(1); // found
on && save(1); // found
store?.save(1); // found
save(1).map(console.log); // found
Try.run(() => JSON.parse("")); // found
await Promise.all(ids.map(saveLater)); // found
ids.forEach((id) => save(id)); // found
ids.forEach(save); // found
void save(1);
void (await saveLater(1));
ids.forEach((id) => void save(id));
save(1).unwrap();
const results = ids.map((id) => save(id));
results.push(save(1));
results.pop();
results[0] = save(2);
export const again = () => save(1);
`;
  await expectFindings(app({ "src/a.ts": source }));
});

test("asynchronous Results of the libraries count", async () => {
  const source = `import { okAsync } from "neverthrow";
import { resolve } from "true-myth/task";
okAsync(1); // found
await okAsync(1).map(String); // found
await resolve(1); // found
await okAsync(1).match(String, String);
`;
  await expectFindings(project({ "src/a.ts": source }).install("neverthrow").install("true-myth"));
});

test("they read test files, which the other rules do not, and are off by default", async () => {
  const sandbox = app({
    "src/a.test.ts": `${IMPORTS}declare const expect: any;
expect(find(1)).not.toBeNull(); // found
expect(find(1)).toBeTruthy(); // found
expect(find(1).isSome()).toBeTruthy();
save(1); // found
export const nothing = null;
`,
  });
  await expectFindings(sandbox, "--rules", "null-literal");
  expect((await sandbox.unnull("check")).status).toBe(0);
});

test("a test counts where the tsconfig leaves it out", async () => {
  const sandbox = app({
    "tsconfig.json": { compilerOptions: OPTIONS, exclude: ["**/*.spec.ts"] },
    "src/a.spec.ts": `${IMPORTS}if (find(1)) {} // found\n`,
  });
  await expectFindings(sandbox);
});

test.each([
  ["has lost its header and has other names", RUNTIME.replace(/^.*\n/, "").replace(/Methods|\bSome\b|\bOk\b/g, "$&2")],
  ["has a method more", `${RUNTIME}export const same = (a: Option<number>, b: Option<number>) => a === b;\n`],
])("a runtime that %s is known", async (_, runtime) => {
  const source = `${IMPORTS}if (find(1)) {} // found\nsave(1); // found\n`;
  await expectFindings(app({ "src/option-result.ts": runtime, "src/a.ts": source }));
});

test("--since finds the caller that did not change, when a function starts to return an Option", async () => {
  const sandbox = app({
    "src/lookup.ts": "export declare function lookup(): string | null;\n",
    "src/old.ts": `${IMPORTS}if (find(1)) {}\n`,
    "src/a.test.ts": 'import { lookup } from "./lookup.js";\nif (lookup()) {} // found\n',
  }).commit();
  sandbox.write({ "src/lookup.ts": `${IMPORTS}export declare function lookup(): Found;\n` });
  await expectFindings(sandbox, "--since", "HEAD");
});
