// Scripts are edited and checked, and every byte around them stays.
import fs from "node:fs";
import { execFileSync } from "node:child_process";
import { build, transformSync } from "esbuild";
import { compile } from "svelte/compiler";
import { describe, expect, test } from "vitest";
import { compileScript, compileTemplate, parse } from "vue/compiler-sfc";
import { FIND, REPO, type Sandbox } from "../../support/sandbox.js";
import { SVELTE, SVELTE_4, VUE, app, converted, functions } from "./support.js";

const withoutScripts = (text: string) => text.replace(/(<script[^>]*>)[^]*?(<\/script>)/g, "$1$2");
const PARSE =
  "function parse(text: string): number {\n  try {\n    return JSON.parse(text);\n  } catch {\n    return 0;\n  }\n}\n";

function compiled(file: string): string {
  const text = fs.readFileSync(file, "utf8");
  if (file.endsWith(".svelte"))
    return compile(text, { generate: "server", filename: "a.svelte", cssHash: () => "s" }).js.code;
  const { descriptor } = parse(text);
  const script = compileScript(descriptor, { id: "a", inlineTemplate: true, genDefaultAs: "component" }).content;
  const render = descriptor.scriptSetup
    ? ""
    : `${compileTemplate({ id: "a", filename: file, source: descriptor.template.content }).code}\ncomponent.render = render;`;
  return transformSync(`${script}\n${render}\nexport default component;`, { loader: "ts" }).code;
}

async function rendered(sandbox: Sandbox): Promise<string> {
  const outfile = sandbox.path("out/main.mjs");
  await build({
    entryPoints: [sandbox.path("src/main.ts")],
    outfile,
    bundle: true,
    format: "esm",
    packages: "external",
    plugins: [
      {
        name: "components",
        setup: (on) => on.onLoad({ filter: /\.(vue|svelte)$/ }, ({ path }) => ({ contents: compiled(path) })),
      },
    ],
  });
  return execFileSync(process.execPath, [outfile], { encoding: "utf8" });
}

test.each([
  ["vue", VUE],
  ["svelte", SVELTE],
])("the %s fixture renders the same after a default run", async (name, installed) => {
  const folder = `${REPO}/fixtures/components/${name}`;
  const files = fs.readdirSync(folder).filter((file) => !file.includes(".after."));
  const original = (file: string) => fs.readFileSync(`${folder}/${file}`, "utf8");
  const sandbox = app(Object.fromEntries(files.map((file) => [`src/${file}`, original(file)])), installed);
  const before = await rendered(sandbox);
  const report = await sandbox.migrate(["--write"]);

  expect(before).toMatch(/Classics é😀 3.*Emma[^]*Untitled é😀 0.*no note/);
  expect(await rendered(sandbox)).toBe(before);
  expect(converted(report)).toEqual(["Shelf.last", "findBook", "seriesOf", "sizeOf"]);
  for (const file of files.filter((it) => it.endsWith(name))) {
    const after = sandbox.read(`src/${file}`);
    expect(withoutScripts(after)).toBe(withoutScripts(original(file)));
    await expect(after).toMatchFileSnapshot(`${folder}/${file.replace(".", ".after.")}`);
  }
  expect((await sandbox.migrate()).files).toEqual([]);
});

describe("an import", () => {
  const IMPORT = 'import { Try } from "./option-result";';

  test("goes in the script that needs it, at its indentation and with its line endings", async () => {
    const indented = PARSE.replace(/^(?=.)/gm, "\t");
    const sandbox = app(
      {
        "src/A.svelte":
          `<script context="module" lang="ts">\n\texport const a = "a";\n</script>\n<script lang="ts">\n${indented}</script>\n`.replaceAll(
            "\n",
            "\r\n",
          ),
        "src/B.vue": `\uFEFF<script setup lang="ts">\nimport { ref } from "vue";\n${PARSE}</script>\n<script lang="ts">\n${PARSE.replace("parse(", "other(")}</script>\n`,
        "src/C.vue": `<script setup lang="ts">${PARSE}const c = "c" // last</script><template>{{ c }}</template>`,
      },
      { ...VUE, ...SVELTE_4 },
    );
    await sandbox.migrate(["--write", "--all"]);
    expect(sandbox.read("src/A.svelte")).toContain(
      `</script>\r\n<script lang="ts">\r\n\t${IMPORT}\r\n\r\n\tfunction parse`,
    );
    expect(
      sandbox
        .read("src/B.vue")
        .split("</script>")
        .map((part) => part.includes(IMPORT)),
    ).toEqual([false, true, false]);
    expect(sandbox.read("src/B.vue")).toMatch(/^\uFEFF<script setup/);
    expect(sandbox.read("src/C.vue")).toMatch(
      /^<script setup lang="ts">import .*Try\.run.*"c" \/\/ last<\/script><template>\{\{ c \}\}<\/template>$/s,
    );
  });

  test("takes no name that the markup has for something else", async () => {
    const sandbox = app(
      { "src/A.vue": `<script setup lang="ts">\n${PARSE}</script>\n<template><Try /></template>\n` },
      VUE,
    );
    await sandbox.migrate(["--write", "--all"]);
    expect(sandbox.read("src/A.vue")).toMatch(/import \{ Try as \w+ \}/);
  });
});

test("a variable that the markup reads keeps its type, and one that it does not may change", async () => {
  const script =
    'import { find } from "./find";\nconst shown = find(1);\nconst inner = find(2);\nconst a = (shown ? shown.length : 0) + (inner ? inner.length : 0);\n';
  const sandbox = app(
    {
      "src/find.ts": FIND,
      "src/A.vue": `<script setup lang="ts">\n${script}</script>\n<template>{{ shown }}</template>`,
      "src/B.svelte": `<script lang="ts">\n${script}</script>\n{#if shown}a{/if}`,
    },
    { ...VUE, ...SVELTE },
  );
  await sandbox.migrate(["--write", "--all"]);
  for (const file of ["src/A.vue", "src/B.svelte"])
    expect(sandbox.read(file)).toContain("const shown = find(1).toNull();\nconst inner = find(2).filter(Boolean);");
});

test.each([
  ["A.vue", "preserve"],
  ["A.svelte", "amd"],
])("a change that gives the script of %s a type error is withdrawn, under module %s", async (name, module) => {
  const script =
    'import { Box } from "./box";\nclass Other {\n  size(): number {\n    return 1;\n  }\n}\nconst box: Box = new Other();\n';
  const sandbox = app(
    {
      "tsconfig.json": { compilerOptions: { strict: true, module, lib: ["es2023"], types: [] } },
      "src/box.ts":
        "export class Box {\n  size(): number | undefined {\n    return undefined;\n  }\n}\nexport const size = new Box().size() ?? 0;\n",
      [`src/${name}`]: `<script setup lang="ts">\n${script}</script>\n`,
      [`src/${name}.ts`]: "export {};\n",
    },
    { ...VUE, ...SVELTE },
  );
  const [{ skipped }] = (await sandbox.migrate(["--only", "nullable"])).transforms;
  expect(skipped).toMatchObject([
    { name: "Box.size", reason: "type-error", blocker: { file: `src/${name}`, line: 8 } },
  ]);
});

test.each([
  [
    "A.vue",
    '<script setup lang="ts">\nconst a = 1;\n' + PARSE + "</script>\n<template>\n  <p>{{ named() }}\n</template>",
    "has a syntax error at 12:3",
    "syntax-error",
  ],
  [
    "A.svelte",
    `<script lang="ts">\n${PARSE}</script>\n{#if named()}\n{/each}`,
    "has a syntax error at 11:",
    "syntax-error",
  ],
  [
    "A.vue",
    `<template>{{ named() }}</template>\n<script setup lang="ts">\n${PARSE}const = 1;\n</script>`,
    "has a syntax error at 10:7",
    "syntax-error",
  ],
  [
    "A.svelte",
    `<script module lang="ts">\nconst a = 1;\n</script>\n<script lang="ts">\nconst a = named();\n${PARSE}</script>`,
    "cannot be read at 5:7 (both scripts declare a)",
    "unreadable-component",
  ],
])(
  "%s that cannot be read is named with the place, blocks what it names and stays",
  async (name, text, message, reason) => {
    const sandbox = app({ "src/lib.ts": functions("named", "other"), [`src/${name}`]: text }, { ...VUE, ...SVELTE });
    const report = await sandbox.migrate(["--write", "--all"]);
    expect([converted(report), report.outcomes.parse, sandbox.read(`src/${name}`)]).toEqual([["other"], reason, text]);
    expect(report.stderr).toContain(`src/${name} ${message}`);
  },
);

test("SvelteKit's copies are no source, and the runtime goes where $lib reaches it", async () => {
  const load = 'import { find } from "$lib/find";\nexport const load = () => ({ text: find(1) ?? "" });\n';
  const sandbox = app({
    "package.json": { private: true, type: "module", devDependencies: { "@sveltejs/kit": "2" } },
    "tsconfig.json": {
      compilerOptions: { strict: true, module: "preserve", types: [], paths: { "$lib/*": ["./src/lib/*"] } },
      include: ["src", ".svelte-kit/**/*"],
    },
    ".svelte-kit/types/proxy+page.ts": load + PARSE.replace("parse(", "copied("),
    "src/lib/find.ts": FIND,
    "src/routes/+page.ts": load,
    "src/routes/a/+page.svelte": `<script lang="ts">\n${PARSE}</script>\n`,
  });
  expect((await sandbox.migrate(["--write", "--all"])).outcomes).toEqual({ find: "converted", parse: "converted" });
  expect(sandbox.read("src/routes/a/+page.svelte")).toContain('from "$lib/option-result"');
});

test("a reactive statement goes on declaring its variables", async () => {
  const pair = (name: string) =>
    `export function ${name}(id: number): [Error, null] | [null, string] {\n  return id ? [null, "a"] : [new Error("x"), null];\n}\n`;
  const script =
    'import { inner, outer } from "./lib";\n$: [error, value] = outer(1);\n$: {\n  const [e, v] = inner(1);\n  console.log(e ? e.message : v);\n}\n';
  const report = await app(
    { "src/lib.ts": pair("outer") + pair("inner"), "src/A.svelte": `<script lang="ts">\n${script}</script>` },
    SVELTE_4,
  ).migrate(["--all"]);
  expect(report.outcomes).toEqual({ outer: "reactive-statement", inner: "converted" });
});

test("a page is searched only where it has a script that can reach the project", async () => {
  const report = await app({
    "src/lib.ts": functions("inHtml", "inMarkdown", "fenced", "plain"),
    "a.html": '<script type="module">if (1 < 2) (await import("./src/lib.ts")).inHtml();</script>',
    "b.html": "<script>plain()</script>",
    "c.md": "<script setup>\nconst a = inMarkdown();\n</script>\n",
    "d.md": "```vue\n<script setup>\nfenced();\n</script>\n```\n",
  }).migrate();
  expect([converted(report), report.unread.map(({ kind }) => kind)]).toEqual([
    ["fenced", "plain"],
    ["HTML", "Markdown"],
  ]);
});

test("documents that are not read are counted", async () => {
  const report = await app({
    "src/a.ts": FIND,
    "src/a.astro": "<p />",
    "src/b.astro": "<p />",
    "src/c.mdx": "# c",
  }).migrate();
  expect(report.unread).toEqual([
    { kind: "Astro", count: 2 },
    { kind: "MDX", count: 1 },
  ]);
});
