// jest.mock("./store"), proxyquire("./greet", { "./store": fake }): a test runs against a stand-in for a whole module.
// There are too many such libraries to list, so any name of a project module in a test counts, unless it is plainly harmless.
import path from "node:path";
import { append } from "../../collections.js";
import { ts } from "../../compiler.js";
import { moduleKey, withoutExtension } from "../../files/source-kinds.js";
import { known } from "../../frameworks/index.js";
import {
  AUTOMOCK_OPTION,
  AUTOMOCKS,
  ENABLES_AUTOMOCK,
  MOCKS_FOLDER,
  TEST_BLOCKS,
  EXPECT,
} from "../../frameworks/jest.js";
import { declaredRange, packageNamedBy } from "../../workspace/packages.js";
import type { Analysis } from "../semantics/analysis.js";
import type { Call } from "../semantics/builtins.js";
import { constantBehind } from "../semantics/flow/constants.js";
import {
  calleeOf,
  descendants,
  dottedName,
  isCallTo,
  lastNameOf,
  rootOf,
  withoutWrappers,
  withWrappers,
} from "../syntax/expressions.js";
import { isInlineFunction, nameOf, returnedExpressions } from "../syntax/functions.js";
import { isModuleLoad } from "../syntax/module-loads.js";
import type { IndirectUses } from "./indirect-uses.js";
import { filesNamedBy } from "./module-patterns.js";
import { filesLoadedBy } from "./neighbours.js";
import { optionFor } from "./runner-settings.js";
import { blockFile, fileNamed, moduleOf, objectsOf, withNestedExports } from "./whole-modules.js";

export function mockedModules(indirect: IndirectUses): void {
  const { analysis } = indirect;
  const { index } = analysis;
  const understood = new Set<ts.Node>();
  for (const call of index.calls) {
    const [first, factory] = call.arguments ?? [];
    const callee = chainedCalleeOf(call);
    if (ENABLES_AUTOMOCK.test(callee)) blockLoadedBy(indirect, call.getSourceFile(), call);
    if (!first || !known("mocksModule").test(callee)) continue;
    // `vi.mock(import("./store"))` and `jest.mock(require.resolve("./store"))`.
    const name = (ts.isCallExpression(first) && first.arguments.length === 1 && first.arguments[0]) || first;
    understood.add(name);
    if (ts.isStringLiteralLike(name)) blockMocked(indirect, name, AUTOMOCKS.test(callee), factory);
    else {
      const files = filesNamedBy(analysis, name);
      for (const file of files ?? []) blockFile(indirect, file, "mocked", name);
      if (!files) blockLoadedBy(indirect, call.getSourceFile(), name);
    }
  }

  blockNamedInTests(indirect, understood);

  // With `automock` on, a file in `__mocks__` replaces its module although no test asks for it.
  for (const file of index.files.filter(({ fileName }) => path.basename(path.dirname(fileName)) === MOCKS_FOLDER)) {
    const real = `../${path.basename(withoutExtension(file.fileName))}`;
    blockFile(indirect, fileNamed(analysis, real, file.fileName), "mocked", file);
  }
}

/** `understood` are the names that a known call mocks, which have been dealt with. */
function blockNamedInTests(indirect: IndirectUses, understood: ReadonlySet<ts.Node>): void {
  const { analysis } = indirect;
  const { index, workspace } = analysis;
  const tests = index.files.filter(({ fileName }) => workspace.isTest(fileName));
  const keys = new Set(tests.length > 0 ? index.files.map(({ fileName }) => moduleKey(fileName)) : []);
  // Resolving is slow, and few strings look like the name of a module.
  const mayResolve = (name: ts.StringLiteralLike): boolean => {
    const { text } = name;
    const sibling = packageNamedBy(text, workspace.layout.members);
    if (!sibling?.manifest.name)
      return /^[@~#$][\w/]\S*$|^\.\.?\/\S*$/.test(text) || (/^\w\S*$/.test(text) && keys.has(moduleKey(text)));
    // A package's name, such as "shop", is often just a word in a test. It is a module only where it is a dependency.
    const owner = workspace.packageOf(name.getSourceFile().fileName);
    return owner !== undefined && declaredRange(owner, sibling.manifest.name) !== undefined;
  };
  for (const test of tests) {
    const automock = optionFor(analysis, test, AUTOMOCK_OPTION);
    if (automock) blockLoadedBy(indirect, test, automock);
    const names = descendants(test)
      .filter(ts.isStringLiteralLike)
      .filter((name) => mayResolve(name) && !understood.has(name) && !isHarmless(name));
    const subjects = names.flatMap(({ text }) => fileNamed(analysis, text, test.fileName) ?? []);
    for (const name of names)
      for (const file of filesMeantBy(analysis, name, subjects)) blockFile(indirect, file, "mocked", name);
  }
}

function blockLoadedBy(indirect: IndirectUses, test: ts.SourceFile, at: ts.Node): void {
  const { analysis } = indirect;
  for (const file of filesLoadedBy(analysis, [test.fileName]))
    if (file !== test.fileName) blockFile(indirect, analysis.program.getSourceFile(file), "mocked", at);
}

/** `jest.mock` for each link of `jest.mock("./a").mock("./b")`. */
function chainedCalleeOf({ expression }: Call): string {
  return dottedName(expression) ?? `${dottedName(rootOf(expression))}.${lastNameOf(expression)}`;
}

/** An import, a type, the title of a test, an expected value, or the name of a module that is to be real. */
function isHarmless(name: ts.StringLiteralLike): boolean {
  const { parent } = withWrappers(name);
  if (ts.isImportDeclaration(parent) || ts.isExportDeclaration(parent) || ts.isExternalModuleReference(parent))
    return true;
  if (ts.isLiteralTypeNode(parent) || ts.isModuleDeclaration(parent)) return true;
  // The string may be inside an array or an object among the arguments.
  const call = ts.findAncestor(name, (node) => (ts.isFunctionLike(node) ? "quit" : ts.isCallOrNewExpression(node)));
  if (!call || !ts.isCallOrNewExpression(call)) return false;
  const root = rootOf(call.expression);
  const isTitle =
    call === parent && ts.isIdentifier(root) && TEST_BLOCKS.has(root.text) && call.arguments?.some(isInlineFunction);
  const isReal = isModuleLoad(call) || known("loadsRealModule").test(chainedCalleeOf(call));
  return isTitle || isReal || dottedName(root) === EXPECT;
}

/**
 * A name is relative to the test, or is written as the code under test imports it. That holds for the keys of
 * `proxyquire("../src/greet", { "./store": fake })`. `subjects` are the modules that the test names in strings.
 */
function filesMeantBy(
  analysis: Analysis,
  name: ts.StringLiteralLike,
  subjects: readonly ts.SourceFile[],
): ts.SourceFile[] {
  const test = name.getSourceFile();
  const from = (importers: readonly ts.SourceFile[]): ts.SourceFile[] =>
    importers.flatMap(({ fileName }) => fileNamed(analysis, name.text, fileName) ?? []);
  const isKey = ts.isPropertyAssignment(name.parent) && name.parent.name === name;
  const found = from(isKey ? [test, ...subjects] : [test]);
  const importers = analysis.index.stringsOf(name.text).map((same) => same.getSourceFile());
  if (found.length > 0 || importers.every((file) => file === test)) return found;
  const starts = [test, ...subjects].map(({ fileName }) => fileName);
  const loaded = filesLoadedBy(analysis, starts);
  return from(importers.filter(({ fileName }) => loaded.has(fileName)));
}

/** `isHoisted` says that the mock is there for the whole file. Only then can the answers that tests give it be followed. */
function blockMocked(
  indirect: IndirectUses,
  name: ts.StringLiteralLike,
  isHoisted: boolean,
  factory: ts.Expression | undefined,
): void {
  const { analysis } = indirect;
  const module = moduleOf(analysis, fileNamed(analysis, name.text, name.getSourceFile().fileName));
  const replaced = factory && replacedBy(analysis, factory);
  for (const exported of module ? analysis.checker.getExportsOfModule(module) : []) {
    if (replaced && !replaced.has(exported.name)) continue;
    const isUnset = isHoisted && (!factory || replaced?.get(exported.name) === true);
    for (const symbol of withNestedExports(analysis, [exported])) {
      const functions = isUnset ? (symbol.declarations ?? []).filter(isFunction) : [];
      for (const declaration of functions) append(indirect.automocks, declaration, name);
      indirect.block(symbol.declarations?.filter((it) => !functions.includes(it)) ?? [], "mocked", name);
      if (isUnset) indirect.blockMocked(objectsOf(analysis, symbol), name);
      else indirect.blockAll(objectsOf(analysis, symbol), "mocked", name);
    }
  }
}

function isFunction(declaration: ts.Declaration): boolean {
  const value = ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
  return ts.isFunctionDeclaration(declaration) || (value !== undefined && isInlineFunction(value));
}

/**
 * The exports that a factory replaces: only `find` for `async (real) => ({ ...(await real()), find: vi.fn() })`.
 * Each is `true` for a bare `vi.fn()`, whose answers all come from the tests. Undefined if the factory cannot be read,
 * and so may replace any export with anything.
 */
function replacedBy(analysis: Analysis, factory: ts.Expression): Map<string, boolean> | undefined {
  const [result, ...others] = isInlineFunction(factory) ? returnedExpressions(factory) : [];
  const module = result && others.length === 0 ? withoutWrappers(result) : undefined;
  if (!module || !ts.isObjectLiteralExpression(module)) return undefined;
  const replaced = new Map<string, boolean>();
  for (const property of module.properties) {
    if (ts.isSpreadAssignment(property) && isRealModule(analysis, property.expression, factory)) continue;
    const name = nameOf(property);
    // Under CommonJS interop, the members of `default` can be the named exports too.
    if (name === undefined || name === "default") return undefined;
    replaced.set(name, ts.isPropertyAssignment(property) && isBareMock(property.initializer));
  }
  return replaced;
}

function isBareMock(value: ts.Expression): boolean {
  return ts.isCallExpression(value) && value.arguments.length === 0 && isCallTo(value, known("makesMock"));
}

/** What the factory's parameter loads, or `jest.requireActual` under the name of the module that is mocked. */
function isRealModule(analysis: Analysis, expression: ts.Expression, factory: ts.Expression): boolean {
  const value = constantBehind(analysis, expression);
  if (ts.isAwaitExpression(value)) return isRealModule(analysis, value.expression, factory);
  if (!ts.isCallExpression(value) || !isInlineFunction(factory) || !ts.isCallExpression(factory.parent)) return false;
  const callee = calleeOf(value);
  if (callee === factory.parameters[0]?.name.getText()) return true;
  return (
    known("loadsRealModule").test(callee) && value.arguments[0]?.getText() === factory.parent.arguments[0]?.getText()
  );
}
