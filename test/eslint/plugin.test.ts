import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { RULE_NAMES } from "../../dist/src/choices.js";
import plugin from "../../dist/src/eslint/index.js";
import { BUILTIN, EACH_LIBRARY, IMPORTS, LIBRARIES, RUNTIME, USERS, withLibrary } from "../check/sources.js";
import { TARGETS } from "../support/programs.js";
import { OPTIONS, REPO, project } from "../support/sandbox.js";
import { TYPED, inEslint, withEslint } from "./host.js";

const fixture = (name: string) => fs.readFileSync(`${REPO}/fixtures/check/${name}.ts`, "utf8");
const EVERY_RULE = `{ rules: Object.fromEntries(Object.keys(unnull.rules).map((name) => ["unnull/" + name, 2])) }`;
const app = (files: object, options = {}) => withLibrary("builtin", project(files, { lib: ["es2022"], ...options }));

test("it has every rule of check, each with a description and a page", () => {
  expect(Object.keys(plugin.rules)).toEqual(RULE_NAMES);
  expect(plugin.configs.recommended.rules).toEqual({
    "unnull/option-misuse": "error",
    "unnull/unused-result": "error",
  });
  for (const [name, { meta }] of Object.entries(plugin.rules)) {
    expect(meta.docs.description).toMatch(/\w/);
    expect(fs.readFileSync(fileURLToPath(meta.docs.url), "utf8")).toContain(`# \`${name}\``);
    expect(meta.fixable).toBeUndefined();
  }
});

test.each(["typescript-5", "typescript-5.9", "typescript-6"])(
  "with %s it reports what check does, and loads no other compiler",
  async (typescript) => {
    const sandbox = app({
      "node_modules/kit/package.json": { name: "kit", types: "index.d.ts" },
      "node_modules/kit/index.d.ts":
        "export interface Row { id: number; parent: number | null }\nexport interface Sink { row: Row | null }",
      "src/mendable.ts": fixture("mendable"),
      "src/nulls.ts": fixture("nulls-that-move"),
      "src/open.ts": `${IMPORTS}export const open = <T>(value: T, user: Found) => (value ? [value, null] : !user);\n`,
      "src/marked.ts": `\uFEFF${IMPORTS}// unnull-ignore\nsave(1);\r\nsave(2); [1].push(null as never);\n`,
      "src/notes.ts": `class Missing extends Error {}
function load(id: string): string {
  if (!id) throw new Missing();
  return id;
}
export function read(id: string) {
  try {
    return load(id);
  } catch (error) {
    if (error instanceof Missing) return "";
    throw error;
  }
}
`,
      "src/opted-out.ts": `// unnull-ignore-file\n${IMPORTS}save(1);\n`,
      "src/client.gen.ts": `${IMPORTS}save(1);\n`,
      "src/a.test.ts": `${IMPORTS}save(1);\nexport const nothing = null;\n`,
    });
    const checked = await sandbox.unnull("check", "--rules", RULE_NAMES.join(), "--format", "json");
    const { results, compilers } = inEslint(
      withEslint(sandbox, typescript),
      `const results = await linter(${TYPED}, unnull.configs.recommended, ${EVERY_RULE}).lintFiles(["src", "lint.js"]);
      return { results, compilers: loaded().filter((file) => /ts-morph|\\btypescript\\.js$/.test(file)) };`,
    );
    const told = (file, { line, column, endLine, endColumn, message }, rule) =>
      `${file}:${line}:${column}-${endLine}:${endColumn} ${rule} ${message}`;
    const found = JSON.parse(checked.stdout).findings.map((it) => told(it.file, it, `unnull/${it.rule}`));
    const linted = results.flatMap(({ filePath, messages }) =>
      messages.map((it) => told(path.relative(sandbox.root, filePath), it, it.ruleId)),
    );
    expect(linted.sort()).toEqual(found.sort());
    expect(new Set(found.map((line) => line.split(/[ /]/)[3]))).toEqual(new Set(RULE_NAMES));
    expect(compilers).toEqual([sandbox.path("node_modules/typescript/lib/typescript.js")]);
  },
);

test("each suggestion is in its library's words, compiles, and mends the finding", async () => {
  const source = fixture("mendable");
  const sandbox = project({}, { noUnusedLocals: false });
  const folderOf = (library: string) => `src/${library.replace(" ", "-")}`;
  for (const library of EACH_LIBRARY) {
    const [folder, { flag, installed }] = [folderOf(library), TARGETS[library]];
    if (installed) sandbox.link(`${folder}/node_modules/${flag}`, `${REPO}/node_modules/${installed}`);
    sandbox.write({
      [`${folder}/option-result.ts`]: RUNTIME,
      [`${folder}/users.ts`]: LIBRARIES[library][0] + USERS,
      [`${folder}/a.ts`]: source,
    });
  }
  const imported = `import * as O from "effect/Option"\n${IMPORTS}if (find(1)) O.none() // 1\n`;
  sandbox.write({ "src/effect-3/b.ts": imported });
  const results = inEslint(
    withEslint(sandbox, "typescript-5.9"),
    `return linter(${TYPED}, unnull.configs.recommended).lintFiles(["src/*/[ab].ts"]);`,
  );

  const mended = {};
  for (const { filePath, messages, source: text } of results) {
    const lines = text.split("\n");
    const marks = lines.flatMap((line, at) => (/ \/\/ (\d|some)$/.test(line) ? `${at + 1} ${line}` : []));
    const counted = messages.map(({ line, suggestions = [] }) =>
      `${line} ${lines[line - 1]}`.replace(/\d$/, suggestions.length),
    );
    expect(counted, filePath).toEqual(marks);
    for (const { line, suggestions = [] } of messages)
      suggestions.forEach(({ fix }, at) => {
        const name = path.relative(sandbox.root, filePath).replace(/\.ts$/, `-${line}-${at}.ts`);
        mended[name] = text.slice(0, fix.range[0]) + fix.text + text.slice(fix.range[1]);
      });
  }
  expect(sandbox.write(mended).tsc()).toBe("");

  const offered = (library: string) =>
    results
      .filter(({ filePath }) => filePath.includes(`${folderOf(library)}/`))
      .flatMap(({ messages }) => messages.flatMap(({ suggestions = [] }) => suggestions))
      .map(({ desc }) => desc.replace(/^.*?: /, ""));
  const expectOffers = (library: string, ...texts: string[]) =>
    expect(offered(library)).toEqual(expect.arrayContaining(texts));
  expectOffers("builtin", "user.isSome()", "user.isNone()", 'user.unwrapOr("guest")', "(await saveLater(1)).unwrap()");
  expectOffers("neverthrow", "save(1).isOk()", "save(1).unwrapOr(0)", "save(1)._unsafeUnwrap()");
  expectOffers("true-myth", "user.isJust", "user.unwrapOr(null)", "user.unwrapOrElse(() => guest())");
  expectOffers("effect 3", "Option.isSome(user)", "Either.getOrThrow(save(1))", "O.isSome(find(1))");
  expectOffers("effect 4", 'Option.getOrElse(user, () => "guest")', "Result.getOrThrow(save(1))");

  const after = await sandbox.unnull(
    "check",
    "src/builtin",
    "--rules",
    "option-misuse,unused-result",
    "--format",
    "json",
  );
  const left = JSON.parse(after.stdout).findings.filter(({ file, line }) => file.includes(`/a-${line}-`));
  expect(left).toEqual([]);
});

test("it sees unsaved edits in this file and in another, and says once how to turn types on", () => {
  const [users, a] = ["src/users.ts", "src/a.ts"];
  const sandbox = app({ [a]: `${IMPORTS}export const id = 1;\n` });
  const tested = `${IMPORTS}if (find(1)) {}\n`;
  const nullable = (BUILTIN + USERS).replace("number): Option<string>;", "number): string | null;");
  const [saved, edited, otherEdited, untyped, unparsed] = inEslint(
    withEslint(sandbox, "typescript-6"),
    `const typed = linter(${TYPED}, unnull.configs.recommended);
    const lint = async (eslint, filePath, text) => (await eslint.lintText(text, { filePath }))[0].messages;
    const found = [(await typed.lintFiles(["${a}"]))[0].messages, await lint(typed, "${a}", ${JSON.stringify(tested)})];
    await lint(typed, "${users}", ${JSON.stringify(nullable)});
    const files = { files: ["**/*.ts"] };
    return [
      ...found,
      await lint(typed, "${a}", ${JSON.stringify(tested)}),
      await lint(linter(ts.configs.base, files, unnull.configs.recommended), "${a}", "save(1);"),
      await lint(linter(files, unnull.configs.recommended), "${a}", "save(1);"),
    ];`,
  );
  expect([saved, edited, otherEdited]).toMatchObject([[], [{ ruleId: "unnull/option-misuse", line: 2 }], []]);
  for (const messages of [untyped, unparsed])
    expect(messages).toMatchObject([{ message: expect.stringContaining("projectService: true") }]);
});

test("without strictNullChecks, only what is declared as an Option is taken for one", () => {
  const source = `${IMPORTS}declare const cache: Map<string, Found>;
export const has = (user?: Found) => [!user, !cache.get("a")];
const user = find(1);
if (user) {}
`;
  const sandbox = app({ "src/a.ts": source, "tsconfig.json": { compilerOptions: { ...OPTIONS, strict: undefined } } });
  const messages = inEslint(
    withEslint(sandbox, "typescript-5.9"),
    `return (await linter(${TYPED}, unnull.configs.recommended).lintFiles(["src/a.ts"]))[0].messages;`,
  );
  expect(messages).toMatchObject([{ line: 5 }]);
});
