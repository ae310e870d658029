import { expect, test } from "vitest";
import { type Sandbox, UNCALLED_FIND } from "../support/sandbox.js";
import { SVELTE, VUE, app } from "../workspace/components/support.js";
import { withLibrary } from "./sources.js";

const BASELINE = "unnull-baseline.json";
const IMPORT = 'import { find, save } from "./users.js";';
const CONFIG = {
  "unnull.config.json": { rules: ["nullable-return", "null-literal", "option-misuse", "unused-result"] },
};
const misused = (times: number) =>
  `<script setup lang="ts">\n${IMPORT}\n${"if (find(1)) {}\n".repeat(times)}</script>\n`;

async function check(sandbox: Sandbox, ...args: string[]) {
  const { status, stdout } = await sandbox.unnull("check", "--format", "json", ...args);
  return { status, ...JSON.parse(stdout) };
}

test("scripts get every rule, and markup and JavaScript those that find bugs, at their real places", async () => {
  const files = {
    "src/Card.vue": `<template>
  <p v-if="find(0)">{{ kept }}</p>
  <Plain :user="find(1)" :none="null" @click="save(1)" />
</template>
<script setup lang="ts">
import { shallowRef } from "vue";
import Plain from "./Plain.vue";
${IMPORT}
const kept = shallowRef(find(1));
const element = shallowRef<object | null>(null);
let last: string | null = null;
</script>
`,
    "src/Plain.vue": `<script setup>\n${IMPORT}\nlet last = null;\nsave(2);\n</script>\n`,
    "src/Seat.svelte": `<script lang="ts">\n${IMPORT}\nlet seat = $state<string | null>(null);\nfunction nick(): string | null { return seat; }\n</script>\n{#if !find(2)}{nick()}{/if}\n`,
  };
  const sandbox = withLibrary("builtin", app({ ...files, ...CONFIG }, { ...VUE, ...SVELTE }));
  const shown = ({ file, line, column, endColumn, rule }) =>
    `${file} ${rule} ${files[file].split("\n")[line - 1].slice(column - 1, endColumn - 1)}`;
  expect((await check(sandbox)).findings.map(shown)).toEqual([
    "src/Card.vue option-misuse find(0)",
    "src/Card.vue option-misuse kept",
    "src/Card.vue unused-result save(1)",
    "src/Card.vue null-literal null",
    "src/Plain.vue unused-result save(2)",
    "src/Seat.svelte nullable-return nick",
    "src/Seat.svelte option-misuse find(2)",
  ]);
  expect((await sandbox.unnull("check")).stdout).toMatch(/^> 2 \| {3}<p v-if="find\(0\)">.*\n {4}\| {12}\^{7}$/m);
});

test("a baseline from before components were read fails for none of them, until all are accepted", async () => {
  const old = { version: 1, findings: [{ file: "src/a.ts", rule: "nullable-return", scope: "find", hash: "0" }] };
  const files = { "src/a.ts": UNCALLED_FIND, "src/A.vue": misused(1), "src/b/B.vue": misused(1).replace("./", "../") };
  const sandbox = withLibrary("builtin", app({ ...files, ...CONFIG, [BASELINE]: old }, VUE));
  expect(await sandbox.unnull("check")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(
      /^src\/A.vue:3:5 [^]*Newly visible: 2 findings in 2 .*unnull check --update-baseline\n/,
    ),
  });
  for (const format of ["github", "sarif"])
    expect((await sandbox.unnull("check", "--format", format)).stdout).toContain("Newly visible: 2");

  for (const partly of [
    ["--prune-baseline"],
    ["--update-baseline", "src/b"],
    ["--update-baseline", "--rules", "try-catch"],
  ])
    await sandbox.unnull("check", ...partly);
  expect(await check(sandbox)).toMatchObject({ status: 0, newlyVisible: [{ file: "src/A.vue" }] });
  expect((await check(sandbox.write({ "src/b.ts": UNCALLED_FIND }))).status).toBe(1);

  await sandbox.unnull("check", "--update-baseline");
  expect(await check(sandbox)).toMatchObject({ status: 0, newlyVisible: [], summary: { known: 4 } });
  expect(await check(sandbox.write({ "src/A.vue": misused(2) }))).toMatchObject({ status: 1, summary: { new: 1 } });
});

test("--since reports only what a component has gained", async () => {
  const sandbox = withLibrary("builtin", app({ "src/A.vue": misused(1), ...CONFIG }, VUE)).commit();
  sandbox.write({ "src/A.vue": `${misused(1)}<template><p v-if="!find(2)" /></template>\n` });
  expect((await check(sandbox, "--since", "HEAD")).findings).toMatchObject([{ file: "src/A.vue", line: 5 }]);
});

test("what is not read is counted, and a component that does not parse keeps its entries", async () => {
  const documents = { "src/a.astro": "---\n---\n", "src/b.astro": "", "src/c.mdx": "" };
  const sandbox = withLibrary("builtin", app({ "src/A.vue": misused(1), ...documents, ...CONFIG }, VUE));
  await sandbox.unnull("check", "--update-baseline");
  sandbox.write({ "src/A.vue": misused(1).replace("{}", "{") });
  expect(await sandbox.unnull("check")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/Not read: 2 Astro files, 1 MDX file[^]*, 0 fixed/),
    stderr: expect.stringMatching(/src\/A.vue has a syntax error at \d+:\d+/),
  });
  expect((await check(sandbox)).unread).toEqual([
    { kind: "Astro", count: 2 },
    { kind: "MDX", count: 1 },
  ]);
});
