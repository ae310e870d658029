// spy.mockResolvedValue(null)   ->   spy.mockResolvedValue(Option.none())
import type { Stub } from "../../../src/analysis/families/stubs/settings.js";
import type { Types } from "../../../src/analysis/semantics/types.js";
import type { ts } from "../../../src/compiler.js";
import { resolvedValue } from "./resolved.js";

/** The value that the function's caller ends up with. Undefined where the stub and the function differ in being async. */
export function answerIn(types: Types, { kind, node }: Stub, isAsync: boolean): ts.Expression | undefined {
  const value = kind === "returned" && isAsync ? resolvedValue(node)?.value : node;
  return value && (isAsync || kind === "returned") && !types.isThenable(types.of(value)) ? value : undefined;
}

/** The stubs that give a value. One that gives a function is rewritten like any other implementation. */
export function valueStubs(stubs: readonly Stub[]): Stub[] {
  return stubs.filter(({ kind }) => kind !== "implementation");
}
