// Mocks that no call plainly names, answers that do not last, and things in tests that only look like mocks.
import { expect, test } from "vitest";
import { FIND, project } from "../support/sandbox.js";

const modules = (...names: string[]) =>
  Object.fromEntries(names.map((name) => [`src/${name}.ts`, FIND.replaceAll("find", name)]));
const service = (name: string, modifier = "") =>
  `export class ${name} {\n  ${modifier} find${name}(): string | null {\n    return null;\n  }\n` +
  `  label${name}(): string {\n    return this.find${name}() ?? "none";\n  }\n}\n`;
const RUNNER = {
  "test/runner.d.ts":
    "declare const jest: any, vi: any, sinon: any, load: any, expect: any, require: any, __dirname: string;\n" +
    "declare const describe: any, it: any, before: any, beforeEach: any, afterEach: any;\n",
};
const all = (outcome: string, ...names: string[]) => Object.fromEntries(names.map((name) => [name, outcome]));
const methods = (outcome: string, ...names: string[]) => all(outcome, ...names.map((name) => `${name}.find${name}`));
const outcomesOf = async (files: object) => (await project({ ...RUNNER, ...files }).migrate()).outcomes;

test("any name of a module in a test may be a mock of it", async () => {
  const mocked = ["chained", "keyed", "besideSubject", "kept", "constant", "joined", "fromSetUp", "registered"];
  const real = ["actual", "titled", "expected", "imported"];
  const outcomes = await outcomesOf({
    ...modules(...mocked, ...real),
    "src/subject.ts": 'import "./registered.js";\n',
    "set-up.js": 'jest.mock("node:fs").mock("./src/fromSetUp.js");\n',
    "test/a.test.ts": [
      'import "../src/imported.js";',
      'jest.unmock("node:fs").mock("../src/chained.js");',
      'load("../src/subject.js", { "../src/keyed.js": {}, "./besideSubject.js": {} });',
      'const fakes = { "./kept.js": {} };\nload("../src/subject.js", fakes);',
      'const NAME = "../src/constant.js";\njest.doMock(NAME);',
      "jest.doMock(`${__dirname}/../src/joined.js`);",
      'load.registerMock("./registered.js", {});',
      'jest.requireActual("../src/actual.js");',
      'it("../src/titled.js", () => expect(1).toBe("../src/expected.js"));',
    ].join("\n"),
  });
  expect(outcomes).toEqual({ ...all("mocked", ...mocked), ...all("converted", ...real) });
});

test("a factory replaces the exports that it lists, if the rest is the real module or nothing", async () => {
  const pair = (name: string) => FIND.replaceAll("find", `${name}Listed`) + FIND.replaceAll("find", `${name}Rest`);
  const names = ["original", "actual", "bare", "merged"];
  const outcomes = await outcomesOf({
    ...Object.fromEntries(names.map((name) => [`src/${name}.ts`, pair(name)])),
    "test/a.test.ts": [
      'vi.mock(import("../src/original.js"), async (real: any) => ({ ...(await real()), originalListed: () => null }));',
      'jest.mock("../src/actual.js", () => {',
      '  const real = jest.requireActual("../src/actual.js");',
      "  return { ...real, actualListed: () => null };",
      "});",
      'jest.doMock("../src/bare.js", () => ({ bareListed: () => null }));',
      'jest.mock("../src/merged.js", () => ({ ...load(), mergedListed: () => null }));',
      "export {};",
    ].join("\n"),
  });
  expect(outcomes).toEqual({
    ...all("mocked", ...names.map((name) => `${name}Listed`), "mergedRest"),
    ...all("converted", "originalRest", "actualRest", "bareRest"),
  });
});

test.each([
  ["an option", { "package.json": { private: true, type: "module", jest: { automock: true } } }, ""],
  ["a flag", { "package.json": { private: true, type: "module", scripts: { test: "jest --automock" } } }, ""],
  ["a call", {}, "jest.enableAutomock();"],
  ["a name that is computed", {}, "declare const name: string;\njest.mock(name);"],
])("%s can mock every module that a test loads", async (_, files, line) => {
  const outcomes = await outcomesOf({
    ...modules("loaded", "apart"),
    "src/subject.ts": 'import "./loaded.js";\n',
    "test/a.test.ts": `import "../src/subject.js";\n${line}\n`,
    ...files,
  });
  expect(outcomes).toEqual({ loaded: "mocked", apart: "converted" });
});

const script = (test: string) => ({ "package.json": { private: true, type: "module", scripts: { test } } });

test.each([
  ["converted", "nothing", {}, ""],
  ["converted", "a flag that is off", script("jest --resetMocks=false"), ""],
  ["mocked", "a flag", script("vitest --mock-reset"), ""],
  ["mocked", "Create React App", script("react-scripts test"), ""],
  [
    "mocked",
    "a shorthand option",
    { "jest.config.js": "const resetMocks = true;\nexport default { resetMocks };\n" },
    "",
  ],
  ["mocked", "a reload", {}, 'beforeEach(async () => { jest.resetModules(); await import("node:fs"); });'],
])("an answer from the top of the file is %s with %s", async (outcome, _, files, line) => {
  const outcomes = await outcomesOf({
    ...modules("find"),
    "test/a.test.ts": `import { find } from "../src/find.js";\njest.mock("../src/find.js");\njest.mocked(find).mockReturnValue(null);\n${line}\nit("a", () => {});\n`,
    ...files,
  });
  expect(outcomes).toEqual({ find: outcome });
});

test("a stub is there after its hook, and any reset takes its answer", async () => {
  const stub = (name: string, object = "shared") => `sinon.stub(${object}, "find${name}").returns(null);`;
  const twoSuites = (first: string) =>
    `describe("first", () => { ${first} it("a", () => {}); });\ndescribe("second", () => { it("b", () => {}); });\n`;
  const RESET = "afterEach(() => sinon.reset());";
  const bodies = {
    Sandboxed: `const box = sinon.createSandbox();\n${stub("Sandboxed")}\nafterEach(() => box.resetBehavior());\nit("a", () => {});`,
    Lingering: RESET + twoSuites(`beforeEach(() => { ${stub("Lingering")} });`),
    Singleton: `${RESET}const get = () => shared;\n${twoSuites(`beforeEach(() => { const own = get(); ${stub("Singleton", "own")} });`)}`,
    MadeOnce: `${RESET}let own: MadeOnce;\nbefore(() => { own = new MadeOnce(); });\n${twoSuites(`beforeEach(() => { ${stub("MadeOnce", "own")} });`)}`,
    Helped: `import { forget } from "./helpers.js";\nit("a", () => { ${stub("Helped")} forget(); });`,
    Restored: RESET + twoSuites(`beforeEach(() => { ${stub("Restored")} }); afterEach(() => sinon.restore());`),
    Fresh: `${RESET}let own: Fresh;\nbeforeEach(() => { own = new Fresh(); });\n${twoSuites(`beforeEach(() => { ${stub("Fresh", "own")} });`)}`,
  };
  const outcomes = await outcomesOf({
    "src/a.ts": Object.keys(bodies)
      .map((name) => service(name))
      .join(""),
    "test/helpers.ts": "export function forget() {\n  sinon.reset();\n}\n",
    ...Object.fromEntries(
      Object.entries(bodies).map(([name, body]) => [
        `test/${name}.test.ts`,
        `import { ${name} } from "../src/a.js";\nconst shared = new ${name}();\n${body}\n`,
      ]),
    ),
  });
  expect(outcomes).toEqual({
    ...methods("mocked", "Sandboxed", "Lingering", "Singleton", "MadeOnce", "Helped"),
    ...methods("converted", "Restored", "Fresh"),
  });
});

test("a mock blocks only the members that it replaces and that something can call", async () => {
  const outcomes = await outcomesOf({
    "node_modules/ts-mockery/package.json": { name: "ts-mockery", type: "module", types: "index.d.ts" },
    "node_modules/ts-mockery/index.d.ts":
      "export declare class Mock {\n  static of<T>(part?: Partial<T>): T;\n  static all<T>(): T;\n}\n",
    "src/a.ts": `${["Left", "Written", "Unset", "Whole"].map((name) => service(name)).join("")}${service("Hidden", "private")}
      ${service("Made").replace("{", "{\n  static create() {\n    return new Made();\n  }")}`,
    "test/a.test.ts": [
      'import { Mock } from "ts-mockery";',
      'import { Hidden, type Left, Made, type Unset, type Whole, type Written } from "../src/a.js";',
      'Mock.of<Left>({ labelLeft: () => "" });',
      "Mock.of<Written>({ findWritten: () => null });",
      "Mock.of<Unset>({ findUnset: jest.fn() });",
      "Mock.all<Whole>();",
      "sinon.createStubInstance(Hidden);",
      'sinon.stub(Made, "create");',
    ].join("\n"),
  });
  expect(outcomes).toEqual({
    ...methods("converted", "Left", "Hidden", "Made"),
    ...methods("converted", "Written"),
    ...methods("mocked", "Unset", "Whole"),
  });
});

test("the function's type may annotate its own mock, and give its parameters", async () => {
  const app = project({
    ...RUNNER,
    "src/a.ts": ["Spied", "Cast", "Indexed", "Given", "Returned", "Stranger"].map((name) => service(name)).join(""),
    "test/a.test.ts": [
      'import { Cast, Given, Indexed, Returned, Spied, Stranger } from "../src/a.js";',
      "interface MockInstance<F extends () => unknown> {\n  mockReturnValue(value: ReturnType<F>): this;\n}",
      "declare const elsewhere: any;",
      "const [spied, indexed] = [new Spied(), new Indexed()];",
      "let spy: MockInstance<typeof spied.findSpied>;",
      'beforeEach(() => { spy = jest.spyOn(spied, "findSpied"); });',
      'it("a", () => { spy.mockReturnValue("x"); });',
      'const other: MockInstance<Indexed["findIndexed"]> = jest.spyOn(indexed, "findIndexed");',
      'it("b", () => { const cast = new Cast(); jest.spyOn(cast, "findCast");',
      "  const mock = cast.findCast as unknown as MockInstance<typeof cast.findCast>; mock.mockReturnValue(null); });",
      'export type In = Parameters<Given["findGiven"]>;',
      'export type Out = ReturnType<Returned["findReturned"]>;',
      'export const unknown: MockInstance<Stranger["findStranger"]> = elsewhere;',
    ].join("\n"),
  });
  expect((await app.migrate(["--write"])).outcomes).toEqual({
    ...methods("converted", "Spied", "Cast", "Indexed", "Given"),
    ...methods("type-query", "Returned", "Stranger"),
  });
  expect(app.read("test/a.test.ts")).toContain("mock.mockReturnValue(Option.none())");
  expect(app.read("test/a.test.ts")).toContain('spy.mockReturnValue(Option.some("x"))');
});
