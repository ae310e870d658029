// carriers.ts spares the checker most questions. Here the checker is asked them all.
import fs from "node:fs";
import { expect, test } from "vitest";
import { descendants } from "../../dist/src/analysis/syntax/expressions.js";
import { workspaceFacts } from "../../dist/src/check/workspace-facts.js";
import { Carriers } from "../../dist/src/check/wrappers/carriers.js";
import { Wrappers } from "../../dist/src/check/wrappers/wrappers.js";
import { ts } from "../../dist/src/compiler.js";
import { openWorkspace } from "../../dist/src/workspace/workspace.js";
import { fixturesIn, recordedPathOf } from "../support/fixtures.js";
import { sandboxFor } from "../support/programs.js";
import { REPO, type Sandbox, project } from "../support/sandbox.js";
import { RUNTIME, withLibrary } from "./sources.js";

const isValue = (node: ts.Node) =>
  ts.isCallExpression(node) ||
  ts.isAwaitExpression(node) ||
  ts.isPropertyAccessExpression(node) ||
  ts.isElementAccessExpression(node) ||
  (ts.isIdentifier(node) && ts.isExpressionNode(node) && node.parent.name !== node);

function expectAgreement({ root }: Sandbox, atLeast: number) {
  const workspace = openWorkspace({ cwd: root, paths: [], projects: [], ignore: [], ignoreBase: root }, () => {});
  const facts = workspaceFacts(workspace, workspace.loader.load(workspace.loader.listedFiles));
  const [plain, carriers] = [new Wrappers(facts), new Carriers(facts)];
  const files = workspace.loader.listedFiles.map((file) => facts.program.getSourceFile(file));
  const values = files.filter((file) => plain.concern(file)).flatMap((file) => descendants(file).filter(isValue));
  const [followed, passedOver] = [true, false].map((answer) => values.filter((it) => carriers.mayCarry(it) === answer));
  const isWrapper = (node) => plain.among(plain.typeOf(node)) !== undefined;
  expect(passedOver.filter(isWrapper).map((node) => `${node.getSourceFile().fileName}: ${node.getText()}`)).toEqual([]);
  expect(followed.filter(isWrapper).length).toBeGreaterThan(atLeast);
  return passedOver.length / values.length;
}

test("no Option or Result in the migrated fixtures is passed over, and most other values are", () => {
  const migrated = (file: string) => (fs.existsSync(recordedPathOf(file)) ? recordedPathOf(file) : file);
  const programs = ["nullable", "try-catch", "tuple"]
    .flatMap(fixturesIn)
    .map(({ name, paths }) => [
      name.replaceAll("/", "--"),
      Object.fromEntries(Object.entries(paths).map(([file, at]) => [file, fs.readFileSync(migrated(at), "utf8")])),
    ]);
  const sandbox = sandboxFor(Object.fromEntries(programs)).write({ "src/option-result.ts": RUNTIME });
  expect(expectAgreement(sandbox, 1000)).toBeGreaterThan(0.5);
});

test.each(["builtin", "true-myth", "effect 4"])(
  "none is passed over however its type comes about, with %s",
  (library) => {
    const trails = fs.readFileSync(`${REPO}/fixtures/check/trails.ts`, "utf8");
    expectAgreement(withLibrary(library, project({ "src/trails.ts": trails })), 40);
  },
);
