// Where `x.value` would stand many times, the value gets its old name back once a guard has proven it.
import type { Guards } from "../analysis/semantics/guards.js";
import { statementsAfter } from "../analysis/syntax/expressions.js";
import { ownNodes } from "../analysis/syntax/functions.js";
import { ts } from "../compiler.js";
import { type Code, code, newline } from "../edit/code.js";
import { Layer } from "../edit/editor.js";
import { indentOf, isOnOneLine } from "../edit/style.js";
import type { Change } from "../vocabulary/change.js";
import type { FilePlan } from "./file-plan.js";
import { terminated } from "./statements.js";

/** The rest of a block after `if (absent) return`, or a braced branch of the `if`. */
export interface Region {
  readonly guard: ts.IfStatement;
  readonly first: ts.Statement;
  readonly uses: readonly ts.Node[];
}

/** The first region in which the variant is proven and `isWorthIt` holds for the uses within. */
export function unwrapRegion<Variant>(
  guards: Guards<Variant>,
  variant: Variant,
  declaration: ts.Statement,
  uses: readonly ts.Node[],
  isWorthIt: (uses: readonly ts.Node[]) => boolean,
): Region | undefined {
  const last = uses.at(-1);
  if (!last || ts.isCaseOrDefaultClause(declaration.parent) || !isWorthIt(uses)) return undefined;
  for (const statement of statementsAfter(declaration)) {
    if (statement.pos > last.pos) break;
    for (const guard of ownNodes(statement).filter(ts.isIfStatement)) {
      const next = ts.isCaseOrDefaultClause(guard.parent) ? undefined : statementsAfter(guard).next().value;
      for (const first of [next, firstIn(guard.thenStatement), firstIn(guard.elseStatement)]) {
        const within = first ? uses.filter((use) => use.pos >= first.pos && use.end <= first.parent.end) : [];
        if (!first || !isWorthIt(within)) continue;
        if ([first, ...within].every((node) => guards.proves(variant, node))) return { guard, first, uses: within };
      }
    }
  }
  return undefined;
}

function firstIn(branch: ts.Statement | undefined): ts.Statement | undefined {
  return branch && ts.isBlock(branch) && !isOnOneLine(branch) ? branch.statements[0] : undefined;
}

export function declareIn(
  plan: FilePlan,
  { guard, first }: Region,
  owners: readonly Change[],
  statement: () => Code,
): void {
  const { editor, file } = plan;
  const block = first.parent;
  const added = (): Code => code`${newline(indentOf(first))}${terminated(statement(), file, first.pos)}`;
  // The comment that ends the line before stays on that line.
  const comment = ts.getTrailingCommentRanges(file.text, first.pos)?.at(-1);
  if (!comment && block === guard.parent)
    return editor.replace(guard, owners, (previous) => code`${previous()}${added()}`, Layer.Wrap);
  const { pos, end } = comment ?? { pos: first.pos - 1, end: first.pos };
  editor.replaceSpan({ start: pos, end }, owners, () => code`${file.text.slice(pos, end)}${added()}`);
}
