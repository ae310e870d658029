// Modules that are reached without an import, and names that only look like callers.
import { expect, test } from "vitest";
import { FIND, Sandbox, OPTIONS, project } from "../support/sandbox.js";

const nullable = (name: string) => FIND.replaceAll("find", name);
const service = (name: string, method: string) =>
  `export class ${name} {\n  ${method}(): string | null {\n    return null;\n  }\n}\n` +
  `export const use${name} = (service: ${name}) => service.${method}() ?? "none";\n`;
const importing = (name: string, from: string) =>
  `import { ${name} } from "${from}";\nexport const ${name}Label = ${name}(1) ?? "none";\n`;

test("a declaration file that derives a global from an export, wherever it is", async () => {
  const app = project({
    ".gitignore": ".nuxt\nauto-imports.d.ts\n",
    "src/a.ts": ["indexed", "dotted", "imported", "unlisted"].map(nullable).join(""),
    "src/whole.ts": nullable("inWhole"),
    "auto-imports.d.ts": "declare global {\n  const byKey: typeof import('./src/a')['indexed']\n}\nexport {}\n",
    ".nuxt/types/imports.d.ts": "declare const byDot: typeof import('../../src/a').dotted\n",
    "src/env.d.ts": [
      'import { imported } from "./a.js";',
      "declare global {",
      "  const byImport: typeof imported;",
      '  const tools: typeof import("./whole.js");',
      "}",
    ].join("\n"),
  }).commit();
  expect((await app.migrate()).outcomes).toEqual({
    indexed: "type-query",
    dotted: "type-query",
    imported: "type-query",
    inWhole: "type-query",
    unlisted: "converted",
  });
});

test("modules that are loaded by a pattern", async () => {
  const app = project({
    "src/rules/a.ts": nullable("globbed"),
    "src/rules/deep/b.ts": nullable("belowTheGlob"),
    "src/pages/c.ts": nullable("fromTheRoot"),
    "src/plugins/deep/d.ts": nullable("inAContext"),
    "src/icons/e.ts": nullable("besideIcons"),
    "src/locales/en.ts": nullable("byATemplate"),
    "src/cards/f.ts": nullable("fromAComponent"),
    "src/themes/g.ts": nullable("eagerly"),
    "src/widgets/h.ts": nullable("inAWebpackContext"),
    "src/A.vue": '<script setup>\nconst cards = import.meta.glob("./cards/*.ts");\n</script>\n',
    "src/load.js": [
      'export const rules = import.meta.glob(["./rules/*.ts", "!./rules/x.ts"], { eager: true });',
      'export const pages = import.meta.glob("/src/pages/**/*.{ts,tsx}");',
      'export const plugins = require.context("./plugins", true, /\\.tsx?$/);',
      'export const icons = require.context("./icons", false, /\\.svg$/);',
      'export const themes = import.meta.globEager("./themes/*.ts");',
      'export const widgets = import.meta.webpackContext("./widgets");',
      "export const locale = (name) => import(`./locales/${name}.js`);",
    ].join("\n"),
  });
  expect((await app.migrate()).outcomes).toEqual({
    globbed: "escaping-object",
    belowTheGlob: "converted",
    fromTheRoot: "escaping-object",
    inAContext: "escaping-object",
    fromAComponent: "escaping-object",
    besideIcons: "converted",
    byATemplate: "escaping-object",
    eagerly: "escaping-object",
    inAWebpackContext: "escaping-object",
  });
});

test("a function whose source is taken, whatever the call that takes it is named", async () => {
  const holding = (name: string) =>
    `function ${name}Task() {\n${nullable(name).replace("export ", "")}  return ${name}(1) ?? "none";\n}\n`;
  const takers = {
    inABlob: "new Blob([TASK as never])",
    joined: '[TASK].join("")',
    mapped: "[TASK].map(String)",
    shown: "String(TASK)",
    called: "TASK()",
  };
  const files = Object.entries(takers).map(([name, taker]) => [
    `src/${name}.ts`,
    `${holding(name)}export const taken = ${taker.replace("TASK", `${name}Task`)};\n`,
  ]);
  const travelling = Object.fromEntries(Object.keys(takers).map((name) => [`${name}Task.${name}`, "travels-as-text"]));
  const expected = { ...travelling, "calledTask.called": "converted" };
  const app = project({
    ...Object.fromEntries(files),
    "src/ambient.d.ts": 'declare module "react-native-reanimated";\n',
  });
  expect((await app.migrate()).outcomes).toEqual(expected);

  app.write({
    "src/animated.ts": `import { useAnimatedStyle } from "react-native-reanimated";\n${holding("animated")}useAnimatedStyle(animatedTask);\n`,
  });
  expect((await app.migrate()).outcomes).toEqual({ ...expected, "animatedTask.animated": "travels-as-text" });
});

test("modules that a test runner or a bundler replaces", async () => {
  const STAND_IN = "export const other = 1;\n";
  const names = ["mapped", "aliased", "listed", "shadowed", "storage", "bundled", "conditional", "kept"];
  const app = project({
    "package.json": {
      private: true,
      type: "module",
      imports: { "#io": { node: "./src/conditional.js", default: "./src/bundled-for-web.js" } },
      browser: { "./src/bundled.js": "./src/bundled-for-web.js" },
      jest: { moduleNameMapper: { "/mapped\\.js$": "<rootDir>/test/fake.ts", "^(\\.{1,2}/.*)\\.js$": "$1" } },
    },
    "vitest.config.js": 'export default { test: { alias: { "./aliased.js": resolve(__dirname, "test/fake.ts") } } };\n',
    "vite.config.js":
      'export default { resolve: { alias: [{ find: /^.*listed.js$/, replacement: "/src/lite.ts" }] } };\n',
    ...Object.fromEntries(names.map((name) => [`src/${name}.ts`, nullable(name)])),
    "src/main.ts": names.map((name) => importing(name, `./${name}.js`)).join(""),
    "test/fake.ts": STAND_IN,
    "src/lite.ts": STAND_IN,
    "src/__mocks__/shadowed.ts": STAND_IN,
    "src/storage.native.ts": STAND_IN,
    "src/bundled-for-web.ts": STAND_IN,
  });
  expect((await app.migrate()).outcomes).toEqual({
    mapped: "mocked",
    aliased: "mocked",
    listed: "replaced-module",
    shadowed: "mocked",
    storage: "replaced-module",
    bundled: "replaced-module",
    conditional: "replaced-module",
    kept: "converted",
  });
});

test("mocks that are made from a class or a type, and not what a container looks up", async () => {
  const classes = { Typed: "byType", Inferred: "byInference", Spied: "byClass", Real: "lookedUp" };
  const app = project({
    "node_modules/doubles/package.json": { name: "doubles", type: "module", types: "index.d.ts" },
    "node_modules/doubles/index.d.ts": [
      "export declare function imitate<T>(): T;",
      "export declare function automatic<T>(of: new () => T): T & { reset(): void };",
      "export declare const container: { get<T>(token: new () => T): T };",
    ].join("\n"),
    "src/a.ts": Object.entries(classes)
      .map(([name, method]) => service(name, method))
      .join(""),
    "src/a.test.ts": [
      'import { automatic, container, imitate } from "doubles";',
      'import { Real, Spied, type Typed, useInferred, useReal, useSpied, useTyped } from "./a.js";',
      "useTyped(imitate<Typed>());",
      "useInferred(imitate());",
      "useSpied(automatic(Spied));",
      "useReal(container.get(Real));",
    ].join("\n"),
  });
  expect((await app.migrate()).outcomes).toEqual({
    "Typed.byType": "mocked",
    "Inferred.byInference": "mocked",
    "Spied.byClass": "mocked",
    "Real.lookedUp": "converted",
  });
});

test("in templates and docs pages, code is a caller and prose is not", async () => {
  const code = ["imported", "braced", "bound", "moustached", "styled", "handled", "used", "fronted"];
  const prose = ["paragraph", "fenced", "quoted", "selector", "className", "remarked", "text"];
  const app = project({
    "src/a.ts": [...code, ...prose].map(nullable).join(""),
    "docs/page.mdx": [
      'import {\n  imported as other,\n} from "../src/a";\n',
      "It's a paragraph with `quoted` code and {['}', braced(1)].length} in it.\n",
      "```ts\nif (ready) { fenced(1); }\n```",
    ].join("\n"),
    "src/A.vue": [
      '<template><p class="className" :title="bound(1)" @click="handled">text {{ moustached(1) }}</p></template>',
      "<!-- remarked -->",
      "<style>.selector { color: v-bind(styled(1)); }</style>",
    ].join("\n"),
    "src/B.svelte": "<p use:used>text</p>\n<style>\n  p { selector: 0; }\n</style>\n",
    "src/C.astro": "---\nconst it = fronted(1);\n---\n<p>text</p>\n",
  });
  expect((await app.migrate()).outcomes).toEqual(
    Object.fromEntries([
      ...code.map((name) => [name, "template-reference"]),
      ...prose.map((name) => [name, "converted"]),
    ]),
  );
});

test("a name in a sibling package blocks only if one program can hold both", async () => {
  const member = (name: string, files: object, dependencies = {}) => ({
    [`${name}/package.json`]: { name, private: true, type: "module", dependencies },
    [`${name}/tsconfig.json`]: { compilerOptions: OPTIONS },
    ...Object.fromEntries(Object.entries(files).map(([file, text]) => [`${name}/${file}`, text])),
  });
  const untyped = (method: string) => `export const run = (api: any) => api.${method}();\n`;
  const workspace = new Sandbox({
    "package.json": { private: true, workspaces: ["*"] },
    ...member("server", { "index.ts": service("Near", "near") + service("Far", "far") }),
    ...member("helpers", { "index.ts": untyped("near") }),
    ...member("app", { "index.ts": "export {};\n" }, { server: "*", helpers: "*" }),
    ...member("site", { "index.ts": `${untyped("far")}export const key = "far";\n`, "A.vue": "{{ api.far() }}\n" }),
  });
  expect((await workspace.migrate()).outcomes).toEqual({ "Near.near": "untyped-access", "Far.far": "converted" });
});
