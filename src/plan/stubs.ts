// What a test answers in a converted function's place is wrapped like the function's own results.
//   spy.mockResolvedValue(null)        ->   spy.mockResolvedValue(Option.none())
//   stub.returns([null, user])         ->   stub.returns(Result.ok(user))
// A stub with a body is among the family's signatures, and is rewritten like any other implementation.
import type { Stub } from "../analysis/families/stubs/settings.js";
import type { Types } from "../analysis/semantics/types.js";
import { isGlobalMember } from "../analysis/syntax/expressions.js";
import { ts } from "../compiler.js";
import { type Blocker, blocked } from "../vocabulary/blocker.js";

/** The values that these stubs give the function's callers, each as it is once awaited. */
export function answersOf(types: Types, stubs: readonly Stub[], isAsync: boolean): ts.Expression[] {
  return stubs.flatMap((stub) => answerIn(types, stub, isAsync) ?? []);
}

/** The first stub that gives a value which `answersOf` cannot single out. */
export function stubBlocker(types: Types, stubs: readonly Stub[], isAsync: boolean): Blocker | undefined {
  const odd = stubs.find((stub) => givesValue(stub) && !answerIn(types, stub, isAsync));
  return odd && blocked("mocked", odd.node, "the stub and the function differ in giving a promise");
}

function givesValue({ kind }: Stub): boolean {
  return kind === "returned" || kind === "resolved";
}

function answerIn(types: Types, stub: Stub, isAsync: boolean): ts.Expression | undefined {
  const { kind, node } = stub;
  if (!givesValue(stub) || (kind === "resolved" && !isAsync)) return undefined;
  const isResolveCall = ts.isCallExpression(node) && isGlobalMember(node.expression, "Promise.resolve");
  const value = kind === "resolved" || !isAsync ? node : isResolveCall ? node.arguments[0] : undefined;
  return value && !types.isThenable(types.of(value)) ? value : undefined;
}
