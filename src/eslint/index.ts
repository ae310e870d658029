// `unnull/eslint`: the rules of `check`, on the program that typescript-eslint already has.
import { ESLint, type Linter, type Rule, type SourceCode } from "eslint";
import { GUARD_RULES, RULE_NAMES, type RuleName } from "../choices.js";
import { once, remember } from "../collections.js";
import { RULE_TEXTS } from "../report/check/rule-texts.js";
import { PACKAGE_ROOT, version } from "../version.js";
import type { Problem } from "./lint.js";
import { problemsIn } from "./problems.js";

export interface Plugin extends ESLint.Plugin {
  readonly meta: { readonly name: string; readonly version: string };
  readonly rules: Record<RuleName, Rule.RuleModule>;
  readonly configs: { readonly recommended: Linter.Config };
}

interface FileRun {
  readonly rules: RuleName[];
  problems(): readonly Problem[];
}

/** ESLint creates every rule for a file before it runs any, so one walk over the file can serve them all. */
const runs = new WeakMap<SourceCode, FileRun>();

function runFor(context: Rule.RuleContext): FileRun {
  return remember(runs, context.sourceCode, () => {
    const rules: RuleName[] = [];
    return { rules, problems: once(() => problemsIn(context, rules)) };
  });
}

function ruleNamed(name: RuleName): Rule.RuleModule {
  const findsBugs = GUARD_RULES.some((guard) => guard === name);
  return {
    meta: {
      type: findsBugs ? "problem" : "suggestion",
      docs: {
        description: RULE_TEXTS[name].short,
        recommended: findsBugs,
        url: new URL(`docs/reference/rules/${name}.md`, PACKAGE_ROOT).href,
      },
      hasSuggestions: findsBugs,
      messages: { finding: "{{ message }}", mend: "{{ description }}" },
      schema: [],
    },
    create(context) {
      const run = runFor(context);
      run.rules.push(name);
      return {
        // By the end of the file, other typed rules have had the checker work out most of its types.
        "Program:exit"() {
          runs.delete(context.sourceCode);
          for (const problem of run.problems()) if (problem.rule === name) report(context, problem);
        },
      };
    },
  };
}

function report(context: Rule.RuleContext, { start, end, message, mends }: Problem): void {
  const { sourceCode } = context;
  context.report({
    loc: { start: sourceCode.getLocFromIndex(start), end: sourceCode.getLocFromIndex(end) },
    messageId: "finding",
    data: { message },
    suggest: mends.map(({ description, edits }) => ({
      messageId: "mend",
      data: { description },
      fix: () => edits.map((edit) => ({ range: [edit.start, edit.end], text: edit.text })),
    })),
  });
}

const recommended: Linter.Config = {
  name: "unnull/recommended",
  rules: Object.fromEntries(GUARD_RULES.map((name) => [`unnull/${name}`, "error"])),
};

const plugin: Plugin = {
  meta: { name: "unnull", version: version() },
  rules: Object.fromEntries(RULE_NAMES.map((name) => [name, ruleNamed(name)])) as Plugin["rules"],
  configs: { recommended },
};

recommended.plugins = { unnull: plugin };

export default plugin;
