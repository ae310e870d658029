import fs from "node:fs";
import { getLibFiles } from "@ts-morph/common";
import { globSync } from "tinyglobby";
import { describe, expect, test } from "vitest";
import { standardLibraryText } from "../../dist/src/bundled.js";
import { bindAlone, ts } from "../../dist/src/compiler.js";
import { fillBodies, parseOnDemand } from "../../dist/src/workspace/library/deferred.js";
import { baseHost } from "../../dist/src/workspace/parser.js";
import { REPO } from "../support/sandbox.js";

test("each file of the standard library is read as ts-morph has it", () => {
  const files = getLibFiles();
  expect(files.length).toBeGreaterThan(90);
  expect(files.filter(({ fileName, text }) => standardLibraryText(fileName) !== text)).toEqual([]);
  expect(standardLibraryText("lib.none.d.ts")).toBeUndefined();
});

const SETTINGS = { languageVersion: ts.ScriptTarget.ES2022, jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo };

/** A line for each node, with all that the parser and the binder have given it. Nodes and symbols are numbered. */
function described(file) {
  const numbers = new Map();
  const numberOf = (thing) => thing && (numbers.get(thing) ?? numbers.set(thing, numbers.size + 1).size);
  const table = (symbols) => [...(symbols ?? [])].map(([name, symbol]) => `${name}=${numberOf(symbol)}`);
  const symbolLine = (symbol) =>
    symbol && [
      [numberOf(symbol), symbol.flags, numberOf(symbol.parent), numberOf(symbol.valueDeclaration)],
      [symbol.declarations.map(numberOf), table(symbol.members), table(symbol.exports)],
    ];
  const lines: string[] = [];
  const visit = (node) => {
    const { locals, kind, pos, end, flags, parent, symbol } = node;
    const own = [numberOf(node), kind, pos, end, node === file ? 0 : flags, numberOf(parent)];
    lines.push(JSON.stringify([own, symbolLine(symbol), table(locals)]));
    ts.forEachChild(node, visit, (list) => {
      lines.push(`${list.pos} ${list.end}`);
      list.forEach(visit);
    });
  };
  visit(file);
  return lines;
}

/** The first line that differs from that of the file parsed whole, and the share of its nodes that was parsed at first. */
function compared(text: string, prepare = (file) => Object.assign(file, { imports: [] })) {
  const [deferred, whole] = [parseOnDemand, ts.createSourceFile].map((parse) =>
    bindAlone(parse("library.d.ts", text, SETTINGS)),
  );
  prepare(deferred);
  const [actual, expected] = [deferred, whole].map(described);
  const at = expected.findIndex((line, index) => line !== actual[index]);
  return { difference: at < 0 ? undefined : [actual[at], expected[at]], share: deferred.nodeCount / whole.nodeCount };
}

describe("a declaration file whose bodies are parsed on demand is the same as one parsed whole", () => {
  test.each([
    ["body by body", undefined],
    ["all at once", fillBodies],
  ])("the DOM, %s", (_, prepare) => {
    const { difference, share } = compared(standardLibraryText("lib.dom.d.ts"), prepare);
    expect(difference).toBeUndefined();
    expect(share).toBeLessThan(0.4);
  });

  test("Node.js", () => {
    const files = globSync("node_modules/@types/node/**/*.d.ts", { cwd: REPO, absolute: true });
    const results = files.map((file) => ({ file, ...compared(fs.readFileSync(file, "utf8")) }));
    expect(results.filter(({ difference }) => difference)).toEqual([]);
    expect(results.filter(({ share }) => share < 0.5).length).toBeGreaterThan(20);
  });

  test.each([
    ["braces in comments and strings", "interface A { /* } */ a: \"}\"; // }\n b: `${string}}`; c: '{' } type B = A;"],
    ["several declarations and a variable", "interface A { a: 1 } declare var A: {}; interface A { b: 1; a: 1 }"],
    [
      "computed names and signatures",
      "interface A extends B<string> { [Symbol.iterator](): 1; (): 1; [k: string]: 1 }",
    ],
    ["a module", 'declare module "a" { import { B } from "node:fs"; class A extends B {} export = A; }'],
    ["a module in two parts", 'declare module "a" { const a: 1; } declare module "a" { export * from "fs"; }'],
    ["Windows line endings", "// a\r\ninterface A {\r\n  a: 1; // b\r\n}\r\n"],
  ])("%s", (_, text) => {
    const { difference, share } = compared(text);
    expect([difference, share < 1]).toEqual([undefined, true]);
  });

  test.each([
    ["the type this", "interface A { a: 1 } interface A { b(): this }"],
    ["type parameters", "interface A<T = {}> { a: T }"],
    ["a class of the same name", "interface A { a: 1 } declare class A { b: 1 }"],
    ["a namespace of the same name", "interface A { a: 1 } declare namespace A { const b: 1 }"],
    ["an import of a package", 'interface A { a: import("b").B } declare module "c" { import "d"; }'],
    ["globals", 'declare module "a" { global { var a: 1; } }'],
    ["an augmentation", 'declare module "a" { module "b" { var a: 1; } }'],
    ["a file that is a module", "export interface A { a: 1 }"],
    ["a brace that never closes", "interface A { a: 1 } interface B { b: 1"],
  ])("%s: nothing waits", (_, text) => {
    expect(compared(text)).toEqual({ difference: undefined, share: 1 });
  });
});

test("a program reads the DOM's and Node.js's bodies only as far as the checker asks", () => {
  const text = 'import fs from "node:fs"; fs.statSync(document.title).isFile();';
  const options = { types: ["node"], lib: ["lib.es2020.d.ts", "lib.dom.d.ts"], target: ts.ScriptTarget.ES2020 };
  const host = baseHost(options, REPO);
  const { getSourceFile } = host;
  const main = ts.createSourceFile(`${REPO}/main.ts`, text, options.target);
  host.getSourceFile = (file, settings) => (file === main.fileName ? main : getSourceFile(file, settings));
  const program = ts.createProgram([main.fileName], options, host);
  const checker = program.getTypeChecker();

  expect(checker.typeToString(checker.getTypeAtLocation(main.statements.at(-1).expression))).toBe("boolean");
  const isWaiting = (name: string, key: string) =>
    Object.getOwnPropertyDescriptor(checker.resolveName(name, undefined, ts.SymbolFlags.All, false), key).get !==
    undefined;
  expect([isWaiting("Document", "members"), isWaiting("GamepadButton", "members")]).toEqual([false, true]);
  expect([isWaiting('"fs"', "exports"), isWaiting('"zlib"', "exports")]).toEqual([false, true]);
});
