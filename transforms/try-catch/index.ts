// try { return f(s) } catch { return -1 }   ->   return Try.run(() => f(s)).unwrapOr(-1)
import { siteBlocker } from "../../src/analysis/hazards/policy.js";
import { lostNarrowing, unverifiedMentions } from "../../src/analysis/semantics/narrowing.js";
import { flowOwnerOf, hasCatch, isImplementation } from "../../src/analysis/syntax/functions.js";
import { groupBy } from "../../src/collections.js";
import { ts } from "../../src/compiler.js";
import { type Code, noted } from "../../src/edit/code.js";
import { Layer } from "../../src/edit/editor.js";
import { type FilePlan, localChange } from "../../src/plan/file-plan.js";
import type { Transform } from "../../src/plan/transform.js";
import { type Blocker, blocked, isBlocker } from "../../src/vocabulary/blocker.js";
import type { Change, Skip } from "../../src/vocabulary/change.js";
import { amongResults } from "./among-results.js";
import { assigningLast, completing } from "./assigning.js";
import { type Attempt, attemptOf } from "./attempt.js";
import { lackOfGain } from "./gain.js";
import { narrowingWrite } from "./hazards.js";
import { returning } from "./returning.js";
import { Rewrite } from "./rewrite.js";
import { signalling } from "./signalling.js";
import { addTypeHints } from "./type-hints.js";

interface TryChange extends Change {
  readonly attempt: Attempt;
  /** Why it gains nothing unless the signature of its function changes too. */
  readonly uselessAlone: Blocker | undefined;
}

export const tryCatch: Transform = {
  name: "try-catch",
  isDefault: true,
  propose(survey) {
    const changes: TryChange[] = [];
    const skips: Skip[] = [];
    for (const site of survey.index.tries.filter(hasCatch).filter((node) => survey.isSubject(node))) {
      const attempt = siteBlocker(survey, site) ?? attemptOf(survey, site);
      const lack = isBlocker(attempt) || survey.preferences.all ? undefined : lackOfGain(survey, attempt);
      const isLeft = isBlocker(attempt) || survey.preferences.all || (lack && !lack.unlessSignatureChanges);
      const needless = isLeft ? undefined : amongResults(survey, site);
      if (needless) skips.push({ site, blocker: needless });
      else if (isBlocker(attempt)) skips.push({ site, blocker: attempt });
      else if (lack && !lack.unlessSignatureChanges) skips.push({ site, blocker: lack.blocker });
      else {
        const explainFailure = (): Blocker | undefined =>
          lostNarrowing(survey, site.tryBlock) ?? narrowingWrite(survey, site.tryBlock);
        changes.push({
          ...localChange("try-catch", site, [site]),
          attempt,
          uselessAlone: lack?.blocker,
          explainFailure,
        });
      }
    }
    const byFile = groupBy(changes, ({ attempt }) => attempt.statement.getSourceFile());
    return {
      changes,
      skips,
      plan(plan) {
        for (const change of byFile.get(plan.file) ?? []) {
          const blocker = plan.whyKept(change.attempt.statement);
          if (!plan.accepts(change) || !plan.claim(change.attempt.statement)) continue;
          if (blocker) plan.conflicts.push({ type: "conflict", change, blocker });
          else rewriteAttempt(plan, change);
        }
      },
    };
  },
};

function rewriteAttempt(plan: FilePlan, change: TryChange): void {
  const { editor, analysis } = plan;
  const { attempt, uselessAlone } = change;
  const fn = flowOwnerOf(attempt.statement);
  addTypeHints(plan, attempt.hints, change);
  const render = rendererOf(new Rewrite(plan, attempt, change));
  editor.replace(attempt.statement, [change], () => {
    // As `text.value`, a mention needs a narrowing that it may not have needed before.
    const lost = unverifiedMentions(analysis, attempt.statement.tryBlock).find((mention) =>
      ts.findAncestor(mention, (at) => (ts.isExpression(at) ? isRewritten(plan, at) : "quit")),
    );
    const isAlone = uselessAlone && !(isImplementation(fn) && plan.returns.rewritersOf(fn).length > 0);
    const blocker = isAlone ? uselessAlone : lost && blocked("lost-narrowing", lost);
    return blocker ? noted(render(), { type: "conflict", change, blocker }) : render();
  });
}

function isRewritten({ editor }: FilePlan, node: ts.Node): boolean {
  return editor.isEdited(node, Layer.Call) || editor.isEdited(node, Layer.Use);
}

function rendererOf(rewrite: Rewrite): () => Code {
  const { outcome, assignments } = rewrite.attempt;
  if (outcome.kind === "returns") return returning(rewrite, outcome.atEnd);
  if (outcome.kind === "signals") return signalling(rewrite, outcome);
  return assignments.last ? assigningLast(rewrite, assignments.last) : completing(rewrite, outcome);
}
