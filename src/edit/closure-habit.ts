// How the project writes a closure that only hands a promise on. Some linters insist on one of the forms.
import fs from "node:fs";
import type { Analysis } from "../analysis/semantics/analysis.js";
import { withoutParentheses } from "../analysis/syntax/expressions.js";
import { type Implementation, isAsync, isAwaiting, ownNodes, promisedTypeNode } from "../analysis/syntax/functions.js";
import { firstOf, memoize, memoizeWeakly } from "../collections.js";
import { ts } from "../compiler.js";
import { absolute, ancestors, folderOf, isFile, isWithin } from "../files/paths.js";

/** `() => load()`, `async () => load()` or `async () => await load()`. */
export type ClosureHabit = "plain" | "async" | "await";

const LINT_CONFIGS = [
  ...["js", "mjs", "cjs", "ts", "mts"].map((ending) => `eslint.config.${ending}`),
  ...["", ".js", ".cjs", ".json", ".yml", ".yaml"].map((ending) => `.eslintrc${ending}`),
  ".oxlintrc.json",
  "oxlint.config.ts",
];
const DEMANDS_ASYNC = /promise-function-async["']?\s*:(?!\s*\[?\s*["']?(off|allow|0)\b)|config-xo-typescript/;
const DEMANDS_AWAIT = /return-await["']?\s*:\s*\[[^\]]*always|standard-with-typescript|config-love|["']love["']/;

export function closureHabitOf(analysis: Analysis, file: ts.SourceFile): ClosureHabit {
  const home = analysis.workspace.packageOf(file.fileName)?.folder ?? analysis.workspace.layout.root;
  return demandedIn(analysis)(folderOf(file.fileName)) ?? shownIn(analysis)(home);
}

const demandedIn = memoizeWeakly(({ workspace }: Analysis) => {
  const demandAt = memoize((folder: string): ClosureHabit | undefined => {
    const configs = LINT_CONFIGS.map((name) => absolute(folder, name)).filter(isFile);
    const text = configs.map((config) => fs.readFileSync(config, "utf8")).join("\n");
    return DEMANDS_AWAIT.test(text) ? "await" : DEMANDS_ASYNC.test(text) ? "async" : undefined;
  });
  const isInRepository = (folder: string): boolean => isWithin(workspace.layout.root, folder);
  return (folder: string) => firstOf(ancestors(folder).filter(isInRepository), demandAt);
});

/** A rule may come from a shared config. It shows in closures that are async for no other reason. */
const shownIn = memoizeWeakly(({ index, types }: Analysis) =>
  memoize((folder: string): ClosureHabit => {
    const functions = index.functions.filter((fn) => isWithin(folder, fn.getSourceFile().fileName));
    const bodyOf = ({ body }: Implementation): ts.Node => (ts.isBlock(body) ? body : withoutParentheses(body));
    const handsOn = (fn: Implementation): boolean =>
      ts.isCallExpression(bodyOf(fn)) && !ownNodes(fn.body).some(isAwaiting) && types.isThenable(types.of(fn.body));
    const plain = functions.filter((fn) => !isAsync(fn));
    if (plain.some(({ type }) => type && promisedTypeNode(type))) return "plain";
    const closures = functions.filter(isAsync);
    const awaiting = closures.filter((fn) => ts.isAwaitExpression(bodyOf(fn))).length;
    const others = closures.filter(handsOn).length;
    if (awaiting + others === 0 || plain.some(handsOn)) return "plain";
    return others === 0 ? "await" : "async";
  }),
);
