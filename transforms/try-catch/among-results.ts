// try { return load(id).unwrap() } catch { ... }: where a failure stops or starts, the catch is the plainest form.
import { resultUnwrappedBy } from "../../src/analysis/failures/unwraps.js";
import type { Analysis } from "../../src/analysis/semantics/analysis.js";
import { membersOf } from "../../src/analysis/semantics/types.js";
import { type TryCatch, ownNodes } from "../../src/analysis/syntax/functions.js";
import { ts } from "../../src/compiler.js";
import { wrapperOf } from "../../src/libraries/index.js";
import { type Blocker, blocked } from "../../src/vocabulary/blocker.js";

export function amongResults(analysis: Analysis, { tryBlock, catchClause }: TryCatch): Blocker | undefined {
  const { types, checker } = analysis;
  const unwrap = ownNodes(tryBlock).find((node) => resultUnwrappedBy(analysis, node));
  if (unwrap) return blocked("no-gain", unwrap, "it would catch what `unwrap()` throws");
  const isResult = (value: ts.Expression): boolean =>
    membersOf(checker.getAwaitedType(types.of(value)) ?? types.of(value)).some(
      (type) => wrapperOf(type)?.kind === "result",
    );
  const returned = ownNodes(catchClause).find(
    (node) => ts.isReturnStatement(node) && node.expression && isResult(node.expression),
  );
  return returned && blocked("no-gain", returned, "its catch block returns a Result");
}
