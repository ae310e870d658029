// The helpers of packages that are `Try.run` under another name, each as its source has it in these major versions.
// All put the error first, and hand on whatever was thrown, falsy or not.
import path from "node:path";
import type { Absence } from "../../../src/analysis/syntax/expressions.js";
import { nameOf } from "../../../src/analysis/syntax/functions.js";
import { firstOf, memoizeWeakly } from "../../../src/collections.js";
import { ts } from "../../../src/compiler.js";
import { ancestors } from "../../../src/files/paths.js";
import { type Manifest, majorOf, readPackage } from "../../../src/workspace/packages.js";
import { type PairLayout, type PairTemplate, PAYLOAD } from "../layout/layout.js";

export interface Helper {
  readonly package: string;
  /** What it is imported from. */
  readonly modules: readonly string[];
  readonly majors: readonly number[];
  readonly name: string;
  /**
   * `promise`: `to(work())`, where the work has started before the helper can catch anything.
   * `thunk`: `attempt(() => work())`.
   * `curried`: `tryit(work)(id)`, which calls `work` without a `this`, on arguments that it does not guard.
   */
  readonly takes: "promise" | "thunk" | "curried";
  /** Undefined where it looks at what the work returns. */
  readonly isAsync: boolean | undefined;
  readonly noError: Absence;
  readonly noValue: Absence;
}

const AWAIT_TO_JS = { package: "await-to-js", modules: ["await-to-js"], majors: [2, 3] };
const ES_TOOLKIT = { package: "es-toolkit", modules: ["es-toolkit", "es-toolkit/util"], majors: [1] };
const RADASH = { package: "radash", modules: ["radash"], majors: [12] };

export const HELPERS: readonly Helper[] = [
  { ...AWAIT_TO_JS, name: "to", takes: "promise", isAsync: true, noError: "null", noValue: "undefined" },
  { ...ES_TOOLKIT, name: "attempt", takes: "thunk", isAsync: false, noError: "null", noValue: "null" },
  { ...ES_TOOLKIT, name: "attemptAsync", takes: "thunk", isAsync: true, noError: "null", noValue: "null" },
  { ...RADASH, name: "tryit", takes: "curried", isAsync: undefined, noError: "undefined", noValue: "undefined" },
];

/** The helper that a package's signature belongs to, or else why it is none that is known. */
export function helperOf(signature: ts.Node): Helper | string {
  const { name: packageName = "", version } = packageOf(signature.getSourceFile()) ?? {};
  const holder = ts.findAncestor(signature, (node) => ts.isFunctionDeclaration(node) || ts.isVariableDeclaration(node));
  const name = holder && nameOf(holder);
  const helper = HELPERS.find((known) => known.package === packageName && known.name === name);
  if (!helper)
    return `${name ?? "this function"} of ${packageName || "that package"} is not known to hand on what is thrown unchanged`;
  return helper.majors.some((major) => major === majorOf(version))
    ? helper
    : `${packageName} is known in version ${helper.majors.join(" and ")}, and ${version} is installed`;
}

export function layoutOfHelper({ noError, noValue }: Helper): PairLayout {
  const template = (error: string, value: string): PairTemplate[] => [new Map(Object.entries([error, value]))];
  return {
    flag: undefined,
    error: "0",
    value: "1",
    keys: ["0", "1"],
    templates: { ok: template(noError, PAYLOAD), err: template(PAYLOAD, noValue) },
    certainty: { ok: "typed", err: "caught" },
    isValueOptional: false,
  };
}

/** A build folder can have a nameless package.json of its own. */
const packageOf: (file: ts.SourceFile) => Manifest | undefined = memoizeWeakly(({ fileName }) =>
  firstOf(ancestors(path.dirname(fileName)), (folder) => {
    const manifest = readPackage(folder)?.manifest;
    return manifest?.name === undefined ? undefined : manifest;
  }),
);
