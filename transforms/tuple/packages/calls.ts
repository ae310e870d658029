// The calls whose pair comes from a package. Each converts, or is skipped, on its own.
import { siteBlocker } from "../../../src/analysis/hazards/policy.js";
import { hasErrorAmongOthers, looksLikePair, rowsOf } from "../../../src/analysis/semantics/pair-types.js";
import { expressionOf, referenceFinder } from "../../../src/analysis/semantics/references.js";
import { type Types, isAbsent } from "../../../src/analysis/semantics/types.js";
import { callOf, withoutWrappers } from "../../../src/analysis/syntax/expressions.js";
import { unique } from "../../../src/collections.js";
import { ts } from "../../../src/compiler.js";
import { typeText } from "../../../src/edit/type-text.js";
import { isDependency } from "../../../src/files/paths.js";
import { localChange } from "../../../src/plan/file-plan.js";
import type { Survey } from "../../../src/plan/transform.js";
import { blocked, isBlocker } from "../../../src/vocabulary/blocker.js";
import type { Change, Skip } from "../../../src/vocabulary/change.js";
import { isInJavaScript } from "../../../src/workspace/file-kinds.js";
import { type Consumer, consumerOf } from "../callers/consumers.js";
import type { PairLayout } from "../layout/layout.js";
import { withoutAwait } from "../layout/literals.js";
import { HELPERS, helperOf, layoutOfHelper } from "./helpers.js";
import { type HelperWork, statementStartingWith, workOf } from "./work.js";

export interface HelperCall extends Change {
  readonly call: ts.CallExpression;
  readonly work: HelperWork;
  readonly layout: PairLayout;
  readonly consumer: Consumer;
  readonly claimedError: string | undefined;
}

export function helperCalls(survey: Survey): { changes: HelperCall[]; skips: Skip[] } {
  const { types, program } = survey;
  const found: ReturnType<typeof helperCalls> = { changes: [], skips: [] };
  for (const call of unique([...destructuredCalls(survey), ...callsOfKnownHelpers(survey)])) {
    const signature = survey.isSubject(call) ? types.calledBy(call) : undefined;
    const file = signature?.getSourceFile();
    if (!signature || !file || !isDependency(file.fileName) || program.isSourceFileDefaultLibrary(file)) continue;
    const pair = types.promisedBy(types.of(call)) ?? types.of(call);
    if (!looksLikePair(types, pair) && !isEitherOr(types, pair) && !hasErrorAmongOthers(types, pair)) continue;
    const outcome = siteBlocker(survey, call) ?? helperCallOf(survey, call, signature, pair);
    if (typeof outcome === "string")
      found.skips.push({ site: call, blocker: blocked("external-helper", call, outcome) });
    else if (isBlocker(outcome)) found.skips.push({ site: call, blocker: outcome });
    else found.changes.push(outcome);
  }
  return found;
}

/** `[string, undefined] | [undefined, T]`, whose error has no error type. */
function isEitherOr(types: Types, pair: ts.Type): boolean {
  const empties = rowsOf(types, pair)?.map((row) => [...row].filter(([, slot]) => isAbsent(slot)).map(([key]) => key));
  return empties?.length === 2 && empties.every((keys) => keys.length > 0) && empties[0]?.join() !== empties[1]?.join();
}

/** A string says why not. */
function helperCallOf(survey: Survey, call: ts.CallExpression, signature: ts.Node, pair: ts.Type): HelperCall | string {
  const { types } = survey;
  const helper = helperOf(signature);
  if (typeof helper === "string") return helper;
  const layout = layoutOfHelper(helper);
  const work = workOf(survey, helper, call);
  if (typeof work === "string") return work;
  const consumer = consumerOf(survey, { kind: "call", node: call }, layout, work.isAsync);
  const isPassedOn = consumer.kind === "forward" || (consumer.kind === "held" && consumer.forwards.length > 0);
  if (consumer.isPending) return "it is not awaited on the spot";
  if (isPassedOn || consumer.kind === "whole") return "the pair is used whole";
  if (work.early.length > 0 && !statementStartingWith(consumer.outcome))
    return "what is evaluated outside the helper's catch needs a statement of its own";

  const errors = (rowsOf(types, pair) ?? [])
    .flatMap((row) => row.get("0") ?? [])
    .flatMap((slot) => types.presentParts(slot));
  const claimed = typeText(survey, unique(errors), call);
  if (claimed === undefined) return "its error type cannot be written here";
  const claimedError = claimed === "unknown" || isInJavaScript(call) ? undefined : claimed;
  return { ...localChange("tuple", call, [call]), call, work, layout, consumer, claimedError };
}

function destructuredCalls({ index }: Survey): ts.CallExpression[] {
  return index.patterns.flatMap((pattern) => {
    const { parent } = pattern;
    const mayBePair =
      pattern.elements.length <= 3 && (ts.isArrayBindingPattern(pattern) || /\berr(or)?\b/.test(pattern.getText()));
    if (!mayBePair || !ts.isVariableDeclaration(parent) || !parent.initializer) return [];
    const call = withoutAwait(withoutWrappers(parent.initializer));
    return ts.isCallExpression(call) ? call : [];
  });
}

/** However their pair is used. Found through the imports, so that a project without them pays nothing. */
function callsOfKnownHelpers(survey: Survey): ts.CallExpression[] {
  const { index, checker, types } = survey;
  return HELPERS.flatMap((helper) => {
    const specifiers = helper.modules.flatMap((name) => index.stringsOf(name));
    const symbols = specifiers.flatMap((specifier) => {
      const module = checker.getSymbolAtLocation(specifier);
      const exported = module && checker.tryGetMemberInModuleExports(helper.name, module);
      return exported ? types.original(exported) : [];
    });
    const mentions = unique(symbols).flatMap((symbol) => referenceFinder(survey)(symbol).mentions);
    return mentions.flatMap((mention) => {
      const call = callOf(expressionOf(mention));
      return (call && helper.takes === "curried" ? callOf(call) : call) ?? [];
    });
  });
}
