import type { Framework } from "./framework.js";

/** Vitest's mocks have the same methods. */
export const jest: Framework = {
  aliasConfigs: /(^|\/)jest[^/]*$/,
  calledMembers: /^asymmetricMatch$/,
  mocksModule: /^jest\.(mock|doMock|unstable_mockModule|setMock|createMockFromModule|genMockFromModule|requireMock)$/,
  loadsRealModule: /^jest\.(requireActual|unmock|deepUnmock|dontMock|unstable_unmockModule)$/,
  mockTypes: /^(Mock|Mocked|Mocked(Function|Fn)(Deep)?|MockInstance|SpyInstance|Spied|SpiedFunction)$/,
  isHoisted: /^jest\.mock$/,
  makesMock: /^jest\.fn$/,
  spiesOnMember: /\.spyOn$/,
  failures: { mockRejectedValue: { kind: "rejected", givenBy: "mockResolvedValue" } },
  answers: {
    mockReturnValue: "returned",
    mockResolvedValue: "resolved",
    mockImplementation: "implementation",
    mockRejectedValue: "none",
  },
  keepsAnswers: /^(mockClear|mockName)$/,
  forgetsAnswers: /^(mockReset|mockRestore)$/,
};

/** With no factory, it replaces each exported function with a mock that has no answer. */
export const AUTOMOCKS = /^(jest|vi|vitest)\.mock$/;
/** Both make every module that a test loads such a mock. */
export const ENABLES_AUTOMOCK = /^jest\.(enableAutomock|autoMockOn)$/;
export const AUTOMOCK_OPTION = "automock";
/** `jest.mocked(find)` only changes the type. */
export const TYPES_AS_MOCK = /(^|\.)mocked$/;
/** The parts of `find.mock` that hold no result. */
export const CALL_RECORDS = /^(calls|lastCall|invocationCallOrder)$/;
/** What follows `expect(find).` to ask about calls alone, in Jest's words or in Chai's. */
export const CALL_MATCHERS =
  /^(not\.)?to(HaveBeen|Be)(Last|Nth)?Called\w*$|^((to|not|have|has|been|be)\.)+(called\w*|callCount)$/;

export const RESTORES_ALL = "restoreAllMocks";
export const RESETS_ALL: readonly string[] = ["resetAllMocks", RESTORES_ALL];
/** Options that reset every mock before each test. */
export const RESET_OPTIONS = ["resetMocks", "mockReset", "restoreMocks"];
/** The commands that switch an option on by themselves, as Create React App's does. */
export const IMPLIED_OPTIONS: ReadonlyMap<string, RegExp> = new Map([
  ["resetMocks", /\b(react-scripts|craco|react-app-rewired) test\b/],
]);
/** After these, loading a mocked module again gives new mocks with no answers. */
export const RELOADS_MODULES = ["resetModules", "isolateModules", "isolateModulesAsync"];

/** A file in such a folder stands in for its namesake in the folder above. */
export const MOCKS_FOLDER = "__mocks__";
export const JSON_CONFIGS = ["jest*.json", "{test,tests,e2e,config}/jest*.json"];
/** Maps regular expressions over module names to the files that are loaded instead. */
export const MODULE_MAP = "moduleNameMapper";

/** The start of `expect(value).toBe(1)`, in Jest, Vitest and Chai. */
export const EXPECT = "expect";
/** The dotted name of a callee that starts with it, or with the `assert` of Node.js or Chai. */
export const ASSERTION = /^(expect|assert)\b/;

type Matched = "truth" | "negation" | "equal-to-nothing" | "unequal-to-nothing";

/** What a matcher asks of the value in `expect(value)`. */
export const VALUE_MATCHERS: ReadonlyMap<string, Matched> = new Map([
  ["toBeTruthy", "truth"],
  ["toBeFalsy", "negation"],
  ["toBeDefined", "unequal-to-nothing"],
  ["toBeNull", "equal-to-nothing"],
  ["toBeUndefined", "equal-to-nothing"],
]);

export type TestBlock = "describe" | "beforeAll" | "beforeEach" | "test" | "afterEach" | "afterAll";

/** When the callback of each function runs. Vitest, Mocha, Jasmine and node:test share these names. */
export const TEST_BLOCKS: ReadonlyMap<string, TestBlock> = new Map([
  ["describe", "describe"],
  ["suite", "describe"],
  ["context", "describe"],
  ["before", "beforeAll"],
  ["beforeAll", "beforeAll"],
  ["beforeEach", "beforeEach"],
  ["it", "test"],
  ["test", "test"],
  ["after", "afterAll"],
  ["afterAll", "afterAll"],
  ["afterEach", "afterEach"],
]);

/** Puts the real function back in the place of one spy. */
export const RESTORES_ONE = "mockRestore";
