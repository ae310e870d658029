// What answers to someone else stays as it is.
import { describe, expect, test } from "vitest";
import { FIND, UNCALLED_FIND, project } from "../support/sandbox.js";

const nullable = (name: string) => FIND.replaceAll("find", name);

describe("a published package", () => {
  const library = (manifest: object) =>
    project(
      {
        "package.json": { name: "lib", type: "module", ...manifest },
        "src/index.ts":
          'export { shown } from "./inner.js";\nimport { Client } from "./inner.js";\nexport const connect = () => new Client();\n',
        "src/inner.ts": `${nullable("shown")}${nullable("hidden")}export class Client {\n  token(): string | null {\n    return this.secret() ?? null;\n  }\n  private secret(): string | null {\n    return null;\n  }\n}\nexport const token = new Client().token() ?? "";\n`,
      },
      { outDir: "lib", rootDir: "src" },
    );
  const KEPT = { shown: "public-api", "Client.token": "public-api", hidden: "converted", "Client.secret": "converted" };

  test.each([
    { main: "lib/index.js" },
    { types: "./dist/index.d.ts" },
    { exports: { ".": { import: "./dist/esm/index.mjs" }, "./package.json": "./package.json" } },
  ])("keeps what %j leads to", async (manifest) => {
    expect((await library(manifest).migrate(["--all"])).outcomes).toEqual(KEPT);
  });

  test("keeps what a wildcard offers", async () => {
    expect((await library({ exports: { "./*": "./lib/*.js" } }).migrate(["--all"])).outcomes.hidden).toBe("public-api");
  });

  test("keeps every export, and says so, where the entry point has no known source", async () => {
    const { outcomes, stderr } = await library({ main: "bundle.min.js" }).migrate(["--all"]);
    expect([outcomes, stderr]).toEqual([
      { ...KEPT, hidden: "public-api" },
      expect.stringContaining("every export of lib counts as public"),
    ]);
  });

  test("keeps index.ts where there is no entry point, and every export where there is no index.ts either", async () => {
    const app = library({});
    const everything = await app.migrate(["--all"]);
    expect([everything.outcomes.hidden, everything.stderr]).toEqual([
      "public-api",
      expect.stringContaining("names no entry point"),
    ]);
    app.write({ "index.ts": 'export * from "./src/index.js";\n' });
    expect((await app.migrate(["--all"])).outcomes).toEqual(KEPT);
  });

  test("keeps what publishConfig or a JSR manifest offers", async () => {
    const jsr = library({ private: true }).write({ "jsr.json": { name: "@a/lib", exports: "./src/index.ts" } });
    for (const app of [library({ publishConfig: { main: "lib/index.js" } }), jsr])
      expect((await app.migrate(["--all"])).outcomes).toEqual(KEPT);
  });

  test("warns about a private package that looks published, and about no other", async () => {
    expect((await library({ private: true, files: ["lib"] }).migrate(["--all"])).stderr).toContain("looks published");
    expect((await library({ private: true, version: "1.0.0", main: "lib/index.js" }).migrate(["--all"])).stderr).toBe(
      "",
    );
  });

  test("counts its users as callers under --include-public, of its API alone", async () => {
    const app = library({ main: "lib/index.js" }).write({
      "src/index.ts": 'export { find } from "./inner.js";\n',
      "src/inner.ts": UNCALLED_FIND + UNCALLED_FIND.replace("find", "hidden"),
    });
    const { outcomes } = await app.migrate(["--include-public", "--all"]);
    expect(outcomes).toEqual({ find: "converted", hidden: "no-known-caller" });
  });

  test("takes an uncalled member for a hook where a library's mixin or static side may call it", async () => {
    const method = (name: string) => `  ${name}(): string | null {\n    return null;\n  }\n`;
    const app = library({ main: "lib/index.js" }).write({
      "node_modules/kit/package.json": { name: "kit", type: "module", types: "index.d.ts" },
      "node_modules/kit/index.d.ts": "export declare class View {}\nexport declare const mix: () => typeof View;\n",
      "src/inner.ts": "export {};\n",
      "src/index.ts": `import { View, mix } from "kit";\nexport class Page extends View {\n${method("static derive")}${method("title")}}\nexport class Login extends mix() {\n${method("validate")}}\n`,
    });
    expect((await app.migrate(["--include-public", "--all"])).outcomes).toEqual({
      "Page.derive": "no-known-caller",
      "Page.title": "converted",
      "Login.validate": "framework-export",
    });
  });

  test("converts all of it with --include-public, or when it is private", async () => {
    for (const { outcomes } of [
      await library({ main: "lib/index.js" }).migrate(["--include-public", "--all"]),
      await library({ main: "lib/index.js", private: true }).migrate(["--all"]),
    ]) {
      expect(new Set(Object.values(outcomes))).toEqual(new Set(["converted"]));
    }
  });
});

test("components, framework exports, decorated members, and generated and ignored files stay, each with a reason", async () => {
  const app = project(
    {
      "package.json": { private: true, type: "module", dependencies: { next: "15" } },
      ".gitignore": "src/local.ts\n",
      "src/jsx.d.ts":
        "declare namespace JSX { interface Element { tag: string } interface IntrinsicElements { p: {} } }\n",
      "src/Badge.tsx": `export function Badge({ on }: { on: boolean }) {\n  return on ? <p /> : null;\n}\n${nullable("besideAComponent")}`,
      "src/app/shop/page.tsx": `${nullable("generateMetadata")}${nullable("besideARoute").replace("export ", "")}`,
      "src/pages/old.ts": nullable("getServerSideProps"),
      "src/app/routes/cart.ts": nullable("loader"),
      "src/actions.ts": `"use server";\n${nullable("submit")}`,
      "src/inline.ts": 'export async function inline(): Promise<string | null> {\n  "use server";\n  return null;\n}\n',
      "src/lambda.ts": UNCALLED_FIND.replace("find", "handler"),
      "src/tool.config.ts": nullable("configure"),
      "src/api.ts":
        "declare const Get: any;\nexport class Api {\n  @Get\n  list(): string | null {\n    return null;\n  }\n}\n",
      "src/client.ts": `// Code generated by a tool. DO NOT EDIT.\nimport { usedByGenerated } from "./used.js";\n${nullable("generated")}usedByGenerated(1)?.length;\n`,
      "src/used.ts": nullable("usedByGenerated"),
      "src/local.ts": nullable("local"),
      "src/vendor/old.ts": nullable("vendored"),
      "unnull.config.json": { ignore: ["src/vendor/**"] },
    },
    { jsx: "preserve" },
  ).commit();
  expect((await app.migrate(["--all"])).outcomes).toEqual({
    Badge: "component",
    besideAComponent: "converted",
    generateMetadata: "framework-export",
    besideARoute: "converted",
    getServerSideProps: "framework-export",
    loader: "framework-export",
    submit: "framework-export",
    inline: "framework-export",
    configure: "framework-export",
    handler: "no-known-caller",
    "Api.list": "decorated",
    generated: "generated-file",
    usedByGenerated: "generated-file",
    local: "git-ignored",
    vendored: "ignored",
  });
});

test("a package's code stays: its source, its contracts and its tuple helper", async () => {
  const app = project({
    "node_modules/kit/package.json": { name: "kit", type: "module", types: "index.ts" },
    "node_modules/kit/index.ts": `${nullable("theirs")}export declare function to<T>(work: Promise<T>): Promise<[Error, undefined] | [null, T]>;\nexport declare function run(job: { next(): unknown }): void;\n`,
    "src/a.ts":
      'import { run, theirs, to } from "kit";\nexport class Job {\n  next(): string | null {\n    return theirs(1);\n  }\n}\nrun(new Job());\nexport const [error, value] = await to(Promise.resolve(1));\n',
  });
  const { outcomes, files } = await app.migrate(["--all"]);
  expect([outcomes, files]).toEqual([{ "Job.next": "external-contract", "(top level)": "external-helper" }, []]);
});

test("a framework is found by its config file, in a folder that has no manifest", async () => {
  const app = project({
    "src/shop/next.config.mjs": "export default {};\n",
    "src/shop/middleware.ts": nullable("guarded"),
    "src/tools/middleware.ts": nullable("chained"),
  });
  expect((await app.migrate()).outcomes).toEqual({ guarded: "framework-export", chained: "converted" });
});

test("a call from a test is no caller", async () => {
  const app = project({
    "src/find.ts": UNCALLED_FIND,
    "src/find.test.ts": 'import { find } from "./find.js";\nconsole.log(find(1) ?? "none");\n',
  });
  expect((await app.migrate(["--all"])).outcomes).toEqual({ find: "no-known-caller" });
});
