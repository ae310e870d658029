// Whether a variable can hold an Option at all, and what is stored in it.
import { isNullable, isUntyped } from "../../../src/analysis/semantics/types.js";
import {
  type Absence,
  isBinary,
  isConst,
  isLet,
  isUnused,
  isWritten,
} from "../../../src/analysis/syntax/expressions.js";
import { flowOwnerOf, unionMembers } from "../../../src/analysis/syntax/functions.js";
import { needsPlainValue } from "../../../src/analysis/syntax/hooks.js";
import { unique } from "../../../src/collections.js";
import { ts } from "../../../src/compiler.js";
import type { OptionTracker, OptionValue } from "../tracker.js";
import { type Holder, isPrivateVariable, receiverOf } from "./readings.js";

export interface VariableContents {
  /** The initialiser and every assigned expression. */
  readonly values: readonly ts.Expression[];
  readonly absences: readonly Absence[];
  readonly origin: OptionValue;
  readonly mayBeFalsy: boolean;
}

export function contentsAsOption(
  tracker: OptionTracker,
  holder: Holder,
  references: readonly ts.Identifier[],
): VariableContents | undefined {
  const needsItPlain = (reference: ts.Identifier): boolean =>
    needsName(reference) || needsPlainValue(holder, reference);
  if (!ts.isIdentifier(holder.name) || !canChangeType(tracker, holder) || references.some(needsItPlain))
    return undefined;
  return contentsOf(tracker, holder, references.filter(isWritten));
}

function canChangeType({ types }: OptionTracker, holder: Holder): boolean {
  if (ts.isBindingElement(holder))
    return isPrivateVariable(holder) && isConst(holder) && !holder.initializer && !holder.dotDotDotToken;
  const { type } = holder;
  if (type && (!isNullable(types.of(type)) || unionMembers(type).map(types.of).some(isUntyped))) return false;
  if (ts.isParameter(holder)) return !holder.initializer && !holder.dotDotDotToken && !holder.questionToken;
  return (
    isPrivateVariable(holder) &&
    holder.initializer !== undefined &&
    (isConst(holder) || isLet(holder)) &&
    isNullable(types.of(holder.name))
  );
}

/** A reference that cannot become `user.value`: `typeof user`, `<user.Icon />` or an export. */
function needsName(reference: ts.Identifier): boolean {
  const { parent } = reference;
  const outer = ts.findAncestor(parent, (node) => !ts.isPropertyAccessExpression(node)) ?? parent;
  const isTag = ts.isJsxOpeningLikeElement(outer) || ts.isJsxClosingElement(outer);
  const isInType = ts.isTypeQueryNode(parent) || ts.isQualifiedName(parent);
  return isInType || isTag || ts.isExportSpecifier(parent) || ts.isExportAssignment(parent);
}

function contentsOf(
  tracker: OptionTracker,
  holder: Holder,
  writes: readonly ts.Identifier[],
): VariableContents | undefined {
  if (!ts.isVariableDeclaration(holder)) {
    const [, origin] =
      [...tracker.promises].find(([promise]) => ts.isExpression(promise) && receiverOf(promise) === holder) ?? [];
    return origin && writes.length === 0
      ? { values: [], absences: origin.absences, origin, mayBeFalsy: origin.mayBeFalsy ?? false }
      : undefined;
  }
  const assigned = writes.flatMap((write) => {
    const { parent } = write;
    const isPlain =
      isBinary(parent, ts.SyntaxKind.EqualsToken) && isUnused(parent) && flowOwnerOf(write) === flowOwnerOf(holder);
    return isPlain ? parent.right : [];
  });
  const values = [holder.initializer ?? [], assigned].flat();
  const options = values.flatMap((value) => tracker.at(value) ?? []);
  const origin = options.find(({ change }) => change) ?? options[0];
  if (!origin || assigned.length < writes.length) return undefined;
  const absences = unique(values.flatMap((value) => tracker.absencesOf(value)));
  return { values, origin, absences, mayBeFalsy: values.some((value) => tracker.mayBeFalsyAnyway(value)) };
}
