// spy.mockResolvedValue(order)           ->   spy.mockResolvedValue(Result.ok(order))
// spy.mockRejectedValue(new Missing())   ->   spy.mockResolvedValue(Result.err(new Missing()))
import type { Stub } from "../../../src/analysis/families/stubs/settings.js";
import { ts } from "../../../src/compiler.js";
import { code } from "../../../src/edit/code.js";
import { Layer } from "../../../src/edit/editor.js";
import { failureOf } from "../../../src/frameworks/index.js";
import type { FilePlan } from "../../../src/plan/file-plan.js";
import { answersOf } from "../../../src/plan/stubs.js";
import type { ThrowsChange } from "../flow/shape.js";
import type { StubFailure } from "../flow/stub-failures.js";
import type { Writing } from "./context.js";
import { returnInstead } from "./producer.js";

export function rewriteStubs(plan: FilePlan, stubs: readonly Stub[], change: ThrowsChange): void {
  const { editor, result, analysis } = plan;
  for (const value of answersOf(analysis.types, stubs, change.shape.isAsync))
    editor.replace(value, [change], (previous) => result.ok(previous()), Layer.Wrap);
}

export function rewriteStubFailure(writing: Writing, { node, error, change }: StubFailure): void {
  if (ts.isThrowStatement(node)) return returnInstead(writing, node, change);
  const { plan } = writing;
  const { name } = node.expression as ts.PropertyAccessExpression;
  plan.editor.replace(name, [change], () => code`${failureOf(name.text)?.givenBy ?? name.text}`);
  plan.editor.replace(error, [change], (previous) => plan.result.err(previous()), Layer.Wrap);
}
