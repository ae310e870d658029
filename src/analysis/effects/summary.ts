// What a piece of code can do, the functions that it calls included. Each function is summarised once, when asked for.
import { memoize, memoizeWeakly } from "../../collections.js";
import { ts } from "../../compiler.js";
import { childrenOf } from "../syntax/expressions.js";
import { isAwaiting } from "../syntax/functions.js";
import { type CallGraph, callGraphOf, isClosed, partsOf, type Routine } from "./call-graph.js";
import { fixedPoint } from "./fixed-point.js";
import { Primitives, type WithPolicy } from "./primitives.js";
import { stateAccessOf } from "./shared-state.js";
import { Throwing } from "./throwing.js";

/** "throws" counts the rejection of a promise that a call gives. "reads" and "writes" are about shared state. */
export type Effect = "throws" | "suspends" | "reads" | "writes";

/** "yes": the code for it is in sight, on some path. "no": it cannot happen. "maybe": neither could be shown. */
export type Answer = "no" | "maybe" | "yes";

/** Picks the nodes whose own step and callees are accounted for elsewhere. Their operands still count. */
export type Excuse = (node: ts.Node) => boolean;

export const effectsOf: (analysis: WithPolicy) => Effects = memoizeWeakly((analysis) => new Effects(analysis));

export class Effects {
  private readonly graph: CallGraph;
  private readonly primitives: Primitives;
  private readonly throwing: Throwing;
  private readonly summaries = memoize((effect: Effect) =>
    fixedPoint<Routine, Answer>("no", (routine) => strongest(partsOf(routine), (part) => this.of(effect, part))),
  );

  constructor(private readonly analysis: WithPolicy) {
    this.graph = callGraphOf(analysis);
    this.primitives = new Primitives(analysis);
    this.throwing = new Throwing(analysis, this.primitives);
  }

  /** Whether running the function has the effect. */
  ofRoutine(effect: Effect, routine: Routine, isExcused?: Excuse): Answer {
    if (!isExcused) return this.summaries(effect)(routine);
    return strongest(partsOf(routine), (part) => this.of(effect, part, isExcused));
  }

  /** Whether running an expression or a statement has the effect. A function that is only defined there does nothing. */
  of(effect: Effect, node: ts.Node, isExcused?: Excuse): Answer {
    if (ts.isTypeNode(node) || ts.isFunctionLike(node)) return "no";
    const own = isExcused?.(node) ? "no" : this.ofStep(effect, node);
    if (own === "yes") return own;
    const answer = strongest(this.operandsOf(effect, node), (operand) => this.of(effect, operand, isExcused));
    if (answer === "yes" || isExcused?.(node)) return stronger(answer, own);
    return stronger(stronger(answer, own), this.ofCallees(effect, node));
  }

  /** Whether the code that this very node calls has the effect. */
  ofCallees(effect: Effect, node: ts.Node): Answer {
    // A callee that suspends gives control back to its caller.
    if (effect === "suspends" || this.isArithmetic(node)) return "no";
    const callees = this.graph.calleesOf(node);
    const known = strongest(callees.routines, this.summaries(effect));
    // `Throwing` has its own list of the library's functions that cannot fail.
    return effect === "throws" || isClosed(callees) ? known : stronger(known, "maybe");
  }

  /** Whether nothing can throw before the callee's own code runs: the callee is there, and the arguments are safe. */
  canEnter(call: ts.Node): boolean {
    return this.throwing.isSafe(call) && this.of("throws", call, (node) => node === call) === "no";
  }

  private ofStep(effect: Effect, node: ts.Node): Answer {
    if (effect === "suspends") return isAwaiting(node) || ts.isYieldExpression(node) ? "yes" : "no";
    if (effect !== "throws") return stateAccessOf(this.analysis, node) === effect ? "yes" : "no";
    return ts.isThrowStatement(node) ? "yes" : this.throwing.mayFail(node) ? "maybe" : "no";
  }

  private operandsOf(effect: Effect, node: ts.Node): readonly ts.Node[] {
    const standard = effect !== "suspends" && ts.isExpression(node) ? this.primitives.operandsOf(node) : undefined;
    if (standard) return standard;
    const caught = effect === "throws" && ts.isTryStatement(node) && node.catchClause ? node.tryBlock : undefined;
    return childrenOf(node).filter((child) => child !== caught);
  }

  /** `Math.max(a, b)` or `name.trim()`. `Date.now()` and `Math.random()`, which take nothing, read shared state. */
  private isArithmetic(node: ts.Node): boolean {
    const operands = ts.isCallExpression(node) ? this.primitives.operandsOf(node) : undefined;
    return operands !== undefined && operands.length > 0 && operands.every((operand) => this.primitives.has(operand));
  }
}

function stronger(a: Answer, b: Answer): Answer {
  return a === "no" || b === "yes" ? b : a;
}

/** Stops at the first "yes", so that no more functions are summarised than the answer needs. */
function strongest<T>(items: readonly T[], answerOf: (item: T) => Answer): Answer {
  let answer: Answer = "no";
  for (const item of items) if (answer !== "yes") answer = stronger(answer, answerOf(item));
  return answer;
}
