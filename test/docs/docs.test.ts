import { toJsonSchema } from "@valibot/to-json-schema";
import Ajv from "ajv";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { CONFIG_SCHEMA, validated } from "../../src/api/config-schema.js";
import { REASONS } from "../../src/vocabulary/reasons/index.js";
import { PAGES, blocks, read } from "../support/pages.js";
import { execute } from "../support/programs.js";
import { REPO, Sandbox, project } from "../support/sandbox.js";

const examples = PAGES.flatMap((page) =>
  blocks(page, "before").map((before, at) => ({ page, at, before, after: blocks(page, "after")[at].text })),
);

test.each(examples)("example $at of $page is what unnull writes", async ({ before, after }) => {
  const app = project({ "src/a.ts": before.text, "src/globals.d.ts": undefined }, { lib: ["es2023", "dom"] });
  await app.migrate(["--write", ...(before.extra.match(/\S+/g) ?? [])]);
  expect([app.read("src/a.ts").replace(/^import .*\n\n/, ""), app.tsc()]).toEqual([after, ""]);
});

test("the runtime's example compiles and prints what its comments say", () => {
  const [{ text }] = blocks("docs/reference/runtime.md", "runs");
  const app = project({
    "src/example/main.ts": text,
    "src/example/option-result.ts": read("src/runtime/option-result.ts"),
  });
  expect([app.tsc(), execute(app, ["example"]).example]).toEqual([
    "",
    [...text.matchAll(/; \/\/ (.*)/g)].map(([, printed]) => printed),
  ]);
});

test("the shipped schema is the one that validates, and the example config passes both", async () => {
  const schema = toJsonSchema(CONFIG_SCHEMA);
  const example = JSON.parse(blocks("docs/reference/cli.md", "config")[0].text);
  expect([new Ajv().validate(schema, example), validated(example, "example")]).toEqual([true, example]);
  await expect(`${JSON.stringify(schema, null, 2)}\n`).toMatchFileSnapshot(`${REPO}/unnull.schema.json`);
});

test("every reason code is documented", async () => {
  const rows = Object.entries(REASONS).map(
    ([code, { meaning, remedy }]) => `| \`${code}\` | ${meaning} | ${remedy} |\n`,
  );
  const intro =
    "`unnull migrate --explain` gives each skipped site one of these codes, with the place that blocks it. One blocked member\nblocks its whole family, so that place may be in another file. This table is made from `src/vocabulary/reasons/`.";
  await expect(
    `# Skip reasons\n\n${intro}\n\n| Code | Meaning | Remedy |\n| --- | --- | --- |\n${rows.join("")}`,
  ).toMatchFileSnapshot(`${REPO}/docs/reference/reasons.md`);
});

test.each(["migrate", "check", "init"])("every flag of %s is documented", async (command) => {
  const flags = (await new Sandbox().unnull(command, "--help")).stdout.match(/--[a-z-]+/g);
  expect(flags.filter((flag) => flag !== "--help" && !read("docs/reference/cli.md").includes(flag))).toEqual([]);
});

test.each(PAGES)("the links in %s lead somewhere", (page) => {
  const anchors = (text: string) =>
    [...text.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = [...read(page).matchAll(/\]\(([\w./-]+\.md)(?:#([\w-]+))?\)/g)].filter(([, file, anchor]) => {
    const target = path.join(path.dirname(page), file);
    return !fs.existsSync(path.join(REPO, target)) || (anchor && !anchors(read(target)).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test("the demo shows every transform", () => {
  const { transforms } = JSON.parse(
    execFileSync("npm", ["run", "--silent", "demo", "--", "--format", "json"], { cwd: REPO, encoding: "utf8" }),
  );
  expect(transforms.map(({ name, converted, skipped }) => [name, converted.length, skipped.length])).toEqual([
    ["nullable", 2, 0],
    ["tuple", 1, 0],
    ["throws", 2, 0],
    ["try-catch", 1, 0],
  ]);
});
