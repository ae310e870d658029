// From ESLint's context to the rules. This file loads no compiler: it finds the one that parsed the file.
import { createRequire } from "node:module";
import type { Rule } from "eslint";
import type { RuleName } from "../choices.js";
import { memoizeWeakly } from "../collections.js";
import type { ts } from "../compiler.js";
import { isTypedSource, isTypeScript } from "../files/source-kinds.js";
import { PACKAGE_ROOT } from "../version.js";
import type * as Lint from "./lint.js";
import type { Problem } from "./lint.js";

/** What typescript-eslint's parser leaves for the rules. */
interface ParserServices {
  readonly program?: ts.Program | null;
  readonly esTreeNodeToTSNodeMap?: { get(node: object): ts.SourceFile | undefined };
  readonly tsNodeToESTreeNodeMap?: { get(node: ts.Node): { range: [number, number] } | undefined };
}

const NO_TYPES =
  "unnull's rules need type information. Parse this file with typescript-eslint, and set `languageOptions: { parserOptions: { projectService: true } }` in your ESLint config.";

const require = createRequire(PACKAGE_ROOT);

export function problemsIn(context: Rule.RuleContext, rules: readonly RuleName[]): Problem[] {
  const { filename, physicalFilename, sourceCode, cwd } = context;
  // A code block in Markdown has a name of its own, and is in no program.
  if (!isTypedSource(filename) || (filename !== physicalFilename && isTypeScript(filename))) return [];
  const { program, esTreeNodeToTSNodeMap, tsNodeToESTreeNodeMap } = (sourceCode.parserServices ?? {}) as ParserServices;
  // svelte-eslint-parser makes a root node of its own.
  const file = esTreeNodeToTSNodeMap?.get(sourceCode.ast) ?? program?.getSourceFile(filename);
  // A component whose scripts are JavaScript needs no types.
  if (!program || !file) return isTypeScript(filename) ? onlyMessage(rules, NO_TYPES) : [];
  const lint = lintFor(Object.getPrototypeOf(file) as object);
  if (!lint)
    return onlyMessage(rules, "unnull cannot find the TypeScript that parsed this file among the loaded modules.");
  const endOf = (node: ts.Node): number | undefined => tsNodeToESTreeNodeMap?.get(node)?.range[1];
  return lint.problemsIn({ program, file, cwd, rules, text: sourceCode.text, endOf });
}

/** One message for the file, however many rules are on. */
function onlyMessage(rules: readonly RuleName[], message: string): Problem[] {
  return rules.slice(0, 1).map((rule) => ({ rule, start: 0, end: 0, message, mends: [] }));
}

/**
 * The rules, loaded with the compiler whose source files have this prototype. `require("typescript")` from here could
 * give another version than the one that typescript-eslint has.
 */
const lintFor = memoizeWeakly((prototype: object): typeof Lint | undefined => {
  const compiler = Object.entries(require.cache)
    .filter(([file]) => /[\\/](typescript|tsserverlibrary)\.js$/.test(file))
    .map(([, module]) => module?.exports as Partial<typeof ts>)
    .find(({ createSourceFile, ScriptTarget }) => {
      const sample = ScriptTarget && createSourceFile?.("sample.ts", "", ScriptTarget.Latest);
      return sample !== undefined && Object.getPrototypeOf(sample) === prototype;
    });
  return compiler && (require("./dist/bin/rules.cjs") as (typescript: unknown) => typeof Lint)(compiler);
});
