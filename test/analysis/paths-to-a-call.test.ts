// A blocker needs a path by which the call can happen, and a path that is hard to read still counts.
import { expect, test } from "vitest";
import { FIND, OPTIONS, Sandbox, project } from "../support/sandbox.js";

const service = (name: string) =>
  `export class Has_${name} {\n  ${name}(): string | null {\n    return null;\n  }\n}\n` +
  `export const use_${name} = (service: Has_${name}) => service.${name}() ?? "none";\n`;
const methods = (outcome: string, ...names: string[]) =>
  Object.fromEntries(names.map((name) => [`Has_${name}.${name}`, outcome]));
const nullable = (name: string) => FIND.replaceAll("find", name);

test("a string blocks a member only if it can become a key", async () => {
  const labels = ["compared", "appended", "measured", "ignored", "reserved", "beside", "enumerated", "field"];
  const keys = ["overridden", "stored", "trimmed", "rested", "looped", "picked", "forTool"];
  const app = project({
    "src/a.ts": [...labels, ...keys].map(service).join(""),
    "src/b.ts": `declare const outside: { invoke(...keys: unknown[]): void };
      const QUIET = new Set<string>();
      let trail = "";
      interface Sink { take(label: string): void }
      const sink: Sink = { take(label) { if (!QUIET.has(label)) trail += label; } };
      class Base { run(_label: string): void {} }
      class Heir extends Base { override run(label: string): void { outside.invoke(label); } }
      const all = (...labels: string[]) => outside.invoke(labels);
      const pending: string[] = [];
      export function go(base: Base = new Heir()) {
        trail.includes("compared");
        sink.take("appended");
        ((label: string) => label.length)("measured");
        unused(1, "ignored");
        base.run("overridden");
        pending.push("stored");
        outside.invoke(pending);
        outside.invoke("trimmed".trim());
        all("x", "rested");
      }
      const WORDS = ["reserved"];
      export const TAKEN = [...WORDS].reduce((table, word) => ({ ...table, [word]: true }), {});
      const route = { title: "beside", action: "picked" };
      const { action } = route;
      outside.invoke(action, route.title.length);
      enum Kind { One = "enumerated" }
      class Names { static FIELD = "field"; }
      export const isKnown = trail === Kind.One || trail === Names.FIELD;
      for (const key of new Set(["looped"])) outside.invoke(key);
      export const config = { handler: "forTool" };
      function unused(first: number, _label: string) { return first; }`,
  });
  expect((await app.migrate()).outcomes).toEqual({
    ...methods("converted", ...labels),
    ...methods("string-reference", ...keys),
  });
});

test("a pattern in a library's conditional type is no contract, where its interface is", async () => {
  const app = project({
    "node_modules/lib/package.json": { name: "lib", type: "module", types: "index.d.ts" },
    "node_modules/lib/index.d.ts":
      "export type Of<S> = S extends { matched(): infer V } ? V : never;\nexport interface Reader {\n  called(): unknown;\n}\n",
    "src/a.ts": `import type {} from "lib";\n${service("matched")}${service("called")}`,
  });
  expect((await app.migrate()).outcomes).toEqual({
    ...methods("converted", "matched"),
    ...methods("structural-twin", "called"),
  });
});

test("an untyped call in one package reaches only those files of another that it loads", async () => {
  const member = (name: string, files: object, dependencies = {}) => ({
    [`${name}/package.json`]: { name, private: true, type: "module", dependencies },
    [`${name}/tsconfig.json`]: { compilerOptions: OPTIONS },
    ...Object.fromEntries(Object.entries(files).map(([file, text]) => [`${name}/${file}`, text])),
  });
  const workspace = new Sandbox({
    "package.json": { private: true, workspaces: ["*"] },
    ...member("server", {
      "shared.ts": 'import "./inner.js";\n',
      "inner.ts": service("loaded"),
      "apart.ts": service("apart"),
      "router.ts": service("typed") + service("proxied"),
      "plugin.ts": service("plugged"),
    }),
    ...member(
      "client",
      {
        "index.ts": `import type { Has_proxied } from "../server/router.js";
          export const run = (api: any, remote: Has_proxied) => [api.typed(), (remote as any).proxied()];`,
      },
      { server: "*" },
    ),
    ...member("host", {
      "index.ts": `import type {} from "../server/plugin.js";
        export const run = async (name: string) => (await import(name)).default.plugged();`,
    }),
    ...member(
      "site",
      { "index.ts": 'import "../server/shared.js";\nexport const run = (api: any) => [api.loaded(), api.apart()];\n' },
      { server: "*" },
    ),
  });
  expect((await workspace.migrate()).outcomes).toEqual({
    ...methods("untyped-access", "loaded", "proxied", "plugged"),
    ...methods("converted", "apart", "typed"),
  });
});

test("module names that are put together, and aliases that are not written in place", async () => {
  const app = project({
    "src/rules/a.ts": nullable("joined"),
    "src/jobs/b.ts": nullable("byUrl"),
    ...Object.fromEntries(["spread", "packaged", "kept"].map((name) => [`src/${name}.ts`, nullable(name)])),
    "src/main.ts": 'import "./spread.js";\nimport "./packaged.js";\nimport "./kept.js";\n',
    "src/lite.ts": "export {};\n",
    "src/load.js": [
      'const RULES = path.join(__dirname, "rules");',
      "export const rule = (name) => require(path.join(RULES, name));",
      "export const job = (name) => import(new URL(`./jobs/${name}.js`, import.meta.url).href);",
    ].join("\n"),
    "vite.config.js": [
      'const lite = { "./spread.js": "/src/lite.ts" };',
      'const alias = { ...(process.env.LITE ? lite : {}), "./packaged.js": "some-package" };',
      "export default { resolve: { alias } };",
    ].join("\n"),
  });
  expect((await app.migrate()).outcomes).toEqual({
    joined: "escaping-object",
    byUrl: "escaping-object",
    spread: "replaced-module",
    packaged: "replaced-module",
    kept: "converted",
  });
});

test("a directive that is not known marks a place where values are serialised", async () => {
  const withDirective = (name: string, directive: string) => nullable(name).replace("{\n", `{\n  "${directive}";\n`);
  const app = project({
    "src/a.ts": withDirective("step", "use step") + withDirective("strict", "use strict"),
    "src/b.ts": `"use durable";\n${nullable("inFile")}`,
    "src/c.ts": `"use client";\n${nullable("onClient")}`,
  });
  expect((await app.migrate()).outcomes).toEqual({
    step: "framework-export",
    inFile: "framework-export",
    strict: "converted",
    onClient: "converted",
  });
});

test("a computed call on a value that cannot be traced reaches the objects that lose their type", async () => {
  const app = project({
    "src/a.ts": ["emitted", "wrapped", "stored", "logged", "typed"].map(service).join(""),
    "src/b.ts": `import { Has_emitted, Has_logged, Has_stored, Has_typed, Has_wrapped, use_typed } from "./a.js";
      declare const bus: { emit(...values: unknown[]): void; on(run: (value: any) => void): void; last: unknown };
      declare const logger: { info(value: unknown): void }, name: string;
      bus.on((value) => value[name]());
      bus.emit(new Has_emitted(), { inner: [new Has_wrapped()] });
      bus.last = new Has_stored();
      logger.info(new Has_logged());
      use_typed(new Has_typed());`,
  });
  expect((await app.migrate()).outcomes).toEqual({
    ...methods("dynamic-access", "emitted", "wrapped", "stored"),
    ...methods("converted", "logged", "typed"),
  });
});

test("a package with a page and no entry point is an application, whose name is only a word in its tests", async () => {
  const app = project({
    "package.json": { name: "shop", type: "module" },
    "index.html": "<p>Shop</p>\n",
    "src/a.ts": FIND,
    "src/a.test.ts": 'declare const visit: (name: string) => void;\nvisit("shop");\nexport {};\n',
  });
  expect((await app.migrate()).outcomes).toEqual({ find: "converted" });
  app.remove("index.html");
  expect((await app.migrate()).outcomes).toEqual({ find: "public-api" });
});

test("the parts of a value that a library makes up are not every object of the project's", async () => {
  const app = project({
    "node_modules/web/package.json": { name: "web", type: "module", types: "index.d.ts" },
    "node_modules/web/index.d.ts": [
      "export interface Stream {\n  piped(): string | null;\n  size: number;\n}",
      "export interface Request {\n  raw: Stream;\n  secure: boolean;\n}",
      "export declare function current<T = any>(): T;",
    ].join("\n"),
    "src/a.ts": `import { type Request, current } from "web";\nexport const request: Request = current();\n${service("piped")}`,
  });
  expect((await app.migrate()).outcomes).toEqual(methods("converted", "piped"));
});

test("an untyped object stands in for another only if some code loads its file", async () => {
  const app = project({
    "src/a.ts": service("create") + service("load"),
    "lint-rules.js": "export default { create() {} };\n",
    "src/plugin.js": "export default { load() {} };\n",
    "src/main.js": 'import "./plugin.js";\n',
  });
  expect((await app.migrate()).outcomes).toEqual({
    ...methods("converted", "create"),
    ...methods("untyped-access", "load"),
  });
});
