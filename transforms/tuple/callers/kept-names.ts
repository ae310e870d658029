// Where `result.value` would stand many times, or cannot stand at all, the old name is declared again after the guard.
import type { Analysis } from "../../../src/analysis/semantics/analysis.js";
import type { Guards } from "../../../src/analysis/semantics/guards.js";
import { isBinary, soleStatementOf, userOf } from "../../../src/analysis/syntax/expressions.js";
import { flowOwnerOf } from "../../../src/analysis/syntax/functions.js";
import { groupBy } from "../../../src/collections.js";
import { ts } from "../../../src/compiler.js";
import type { Code } from "../../../src/edit/code.js";
import { isCallee } from "../../../src/edit/receivers.js";
import type { FilePlan } from "../../../src/plan/file-plan.js";
import { constant } from "../../../src/plan/statements.js";
import { type Region, unwrapRegion } from "../../../src/plan/unwrapping.js";
import { placeholdersOf } from "../layout/layout.js";
import { payloadTypes } from "../layout/pair-type.js";
import { type Variant, VARIANTS, payloadKey } from "../layout/roles.js";
import { severalFor } from "../pairs.js";
import type { SlotRead } from "./consumers.js";
import type { Slots } from "./slots.js";

/** From this many uses on, a payload keeps its own name. */
const KEEP_FROM = 3;

export interface KeptName {
  readonly variant: Variant;
  readonly binding: ts.BindingElement;
  readonly region: Region;
}

export function keptNames(
  { types }: Analysis,
  reads: readonly SlotRead[],
  guards: Guards<Variant>,
  { source: { layout }, pairType }: Slots,
): KeptName[] {
  const kept: KeptName[] = [];
  for (const [binding, group] of groupBy(reads, (read) => read.binding)) {
    const statement = binding && statementOf(binding);
    if (!binding || !statement) continue;
    for (const variant of VARIANTS.filter((candidate) => payloadKey(layout, candidate) === group[0]?.key)) {
      let uses = group.map(({ node }) => node).filter((use) => guards.proves(variant, use));
      const payloads = payloadTypes(types, layout, pairType, variant);
      // What a test has shown of `result.value` is forgotten inside a callback.
      const isNarrowedOutside = (use: ts.Node): boolean =>
        flowOwnerOf(use) !== flowOwnerOf(binding) && !payloads.some((type) => types.isSame(type, types.of(use)));
      const wantsName = (use: ts.Node): boolean =>
        needsName(use) || (variant === "ok" && ts.isShorthandPropertyAssignment(use.parent)) || isNarrowedOutside(use);
      const isWorthIt = (within: readonly ts.Node[]): boolean => within.length >= KEEP_FROM || within.some(wantsName);
      for (let region; (region = unwrapRegion(guards, variant, statement, uses, isWorthIt));) {
        const covered = region.uses;
        kept.push({ variant, binding, region });
        uses = uses.filter((use) => !covered.includes(use));
      }
    }
  }
  return kept;
}

/** A slot that is read more than once without a guard is bridged once, under its old name. Returns those reads. */
export function bridgeOnce(plan: FilePlan, unguarded: readonly SlotRead[], slots: Slots, variable: Code): SlotRead[] {
  const { change, layout } = slots.source;
  return [...groupBy(unguarded, ({ binding }) => binding)].flatMap(([binding, reads]) => {
    const statement = binding && statementOf(binding);
    const [first] = reads;
    // A statement that only unpacks a held pair is removed.
    const isDeclaration =
      statement && !ts.isIdentifier(statement.declarationList.declarations[0]?.initializer ?? statement);
    if (!isDeclaration || !first || reads.length < 2 || first.key === layout.flag) return [];
    const isPlain = VARIANTS.every((variant) => placeholdersOf(layout, variant, first.key).length === 1);
    // A comment at the end of the line would move to the added one.
    const isRemarked = ts.getTrailingCommentRanges(plan.file.text, statement.end) !== undefined;
    // The new constant gets a `!` or none, so all reads must agree. After `error &&`, the test narrows it anyway.
    const isAsserted = slots.wasNarrowed(first);
    const isEven =
      isBinary(userOf(first.node), ts.SyntaxKind.AmpersandAmpersandToken) ||
      reads.every((read) => slots.wasNarrowed(read) === isAsserted);
    if (!isPlain || !isEven || isRemarked || !ts.isIdentifier(binding.name)) return [];
    const added = (): Code => constant(plan, binding.name.getText(), slots.read(first, variable, true));
    plan.editor.replace(statement, [change], (previous) => severalFor(statement, [previous(), added()]));
    return reads;
  });
}

function statementOf(binding: ts.BindingElement): ts.VariableStatement | undefined {
  const declaration = ts.walkUpBindingElementsAndPatterns(binding);
  return ts.isVariableDeclaration(declaration) ? soleStatementOf(declaration) : undefined;
}

/** Where `found.value` cannot stand: in `typeof user`, as a JSX tag, or as a callee, whose `this` would be the Result. */
export function needsName(use: ts.Node): boolean {
  const { parent } = use;
  const isInType = ts.isTypeQueryNode(parent) || ts.isQualifiedName(parent);
  const isTag = ts.isJsxOpeningLikeElement(parent) || ts.isJsxClosingElement(parent);
  return isInType || isTag || (ts.isExpression(use) && isCallee(use));
}
