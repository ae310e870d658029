import { toJsonSchema } from "@valibot/to-json-schema";
import Ajv from "ajv";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { CONFIG_SCHEMA, validated } from "../src/cli/config-schema.js";
import { REASONS } from "../src/vocabulary/reasons/index.js";
import { execute } from "./support/programs.js";
import { REPO, Sandbox, project } from "./support/sandbox.js";

const PAGES = ["README.md", ...fs.readdirSync(`${REPO}/docs`).map((name) => `docs/${name}`)];
const read = (name: string) => fs.readFileSync(path.join(REPO, name), "utf8");

function blocks(page: string, tag: string) {
  return [...read(page).matchAll(new RegExp(`^\`\`\`\\w+ ${tag}(.*)\\n([^]*?)^\`\`\``, "gm"))].map(
    ([, extra, text]) => ({ extra: extra.trim(), text }),
  );
}

const examples = PAGES.flatMap((page) =>
  blocks(page, "before").map((before, at) => ({ page, at, before, after: blocks(page, "after")[at].text })),
);

test.each(examples)("example $at of $page is what unnull writes", async ({ before, after }) => {
  const app = project({ "src/a.ts": before.text, "src/globals.d.ts": undefined }, { lib: ["es2023", "dom"] });
  await app.migrate(["--write", "--all", "--only", `nullable,try-catch,tuple,${before.extra}`]);
  expect([app.read("src/a.ts").replace(/^import .*\n\n/, ""), app.tsc()]).toEqual([after, ""]);
});

test("the runtime's example compiles and prints what its comments say", () => {
  const [{ text }] = blocks("docs/runtime.md", "runs");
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
  const example = JSON.parse(blocks("docs/cli.md", "config")[0].text);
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
  ).toMatchFileSnapshot(`${REPO}/docs/reasons.md`);
});

test.each(["migrate", "check"])("every flag of %s is documented", async (command) => {
  const flags = (await new Sandbox().unnull(command, "--help")).stdout.match(/--[a-z-]+/g);
  expect(flags.filter((flag) => flag !== "--help" && !read("docs/cli.md").includes(flag))).toEqual([]);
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

describe("the packed tarball, installed into a copy of the demo", () => {
  const app = new Sandbox({ ".gitignore": "node_modules\nout\n" });
  const output = () =>
    execute(
      new Sandbox({ "package.json": { type: "module" } }).write(
        Object.fromEntries(
          Object.entries(app.snapshot("src")).map(([name, text]) => [name.replace("src/", "src/demo/"), text]),
        ),
      ),
      ["demo"],
    ).demo;

  beforeAll(() => {
    const installed = app.path("node_modules/unnull");
    fs.cpSync(`${REPO}/fixtures/demo`, app.root, { recursive: true });
    fs.mkdirSync(installed, { recursive: true });
    // Packing in the repository itself would rebuild `dist` under the other tests.
    const copy = new Sandbox();
    const manifest = JSON.parse(read("package.json"));
    for (const part of ["dist", "docs", "src", "unnull.schema.json"])
      fs.cpSync(`${REPO}/${part}`, copy.path(part), { recursive: true });
    const tarball = execFileSync("npm", ["pack", "--silent"], {
      cwd: copy.write({ "package.json": { ...manifest, scripts: {} } }).root,
      encoding: "utf8",
    }).trim();
    execFileSync("tar", ["xzf", copy.path(tarball), "--strip-components=1"], { cwd: installed });
    for (const name of Object.keys(manifest.dependencies))
      app.link(`node_modules/unnull/node_modules/${name}`, `${REPO}/node_modules/${name}`);
    app.link("node_modules/unnull/node_modules/@typescript", `${REPO}/node_modules/@typescript`);
    app.commit();
  });

  test("follows the manual from preview to CI gate, and the demo prints what it did", () => {
    const before = output();
    const steps = ["docs/large-repository.md", "docs/check.md"]
      .flatMap((page) => blocks(page, "steps"))
      .flatMap(({ text }) => text.trim().split("\n"));
    for (const step of steps) {
      const { status, stderr } = app.run(step.split(" ").slice(2), {
        bin: app.path("node_modules/unnull/dist/bin/unnull.js"),
      });
      expect([step, status, stderr]).toEqual([step, 0, ""]);
      app.commit();
    }
    expect([output(), before.length, app.tsc(), JSON.parse(app.read("unnull-baseline.json")).findings]).toEqual([
      before,
      3,
      "",
      [],
    ]);
  });
});

test("the demo shows all three default transforms", () => {
  const { transforms } = JSON.parse(
    execFileSync("npm", ["run", "--silent", "demo", "--", "--format", "json"], { cwd: REPO, encoding: "utf8" }),
  );
  expect(transforms.map(({ name, converted, skipped }) => [name, converted.length, skipped.length])).toEqual([
    ["nullable", 3, 0],
    ["tuple", 1, 0],
    ["try-catch", 1, 0],
  ]);
});
