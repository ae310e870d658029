// The questions that `throws` has for the summary of effects.
import { type Effects, effectsOf } from "../../src/analysis/effects/summary.js";
import { contains, withoutParentheses } from "../../src/analysis/syntax/expressions.js";
import { isImplementation } from "../../src/analysis/syntax/functions.js";
import { ts } from "../../src/compiler.js";
import type { Survey } from "../../src/plan/transform.js";

export class ThrowSafety {
  private readonly effects: Effects;

  constructor(survey: Survey) {
    this.effects = effectsOf(survey);
  }

  /** Whether the function fails only by its own `throw` statements. */
  isTotal(fn: ts.FunctionLikeDeclaration): boolean {
    return isImplementation(fn) && this.effects.ofRoutine("throws", fn, ts.isThrowStatement) === "no";
  }

  /** `except` is a part that is accounted for elsewhere. */
  cannotThrow(node: ts.Node, except: ts.Node): boolean {
    return this.effects.of("throws", node, (part) => contains(except, part)) === "no";
  }

  /** Whether nothing can throw on the way into the callee. */
  canEnter(call: ts.Expression): boolean {
    return this.effects.canEnter(withoutParentheses(call));
  }
}
