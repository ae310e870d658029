// Predicts where the compiler will narrow a variable once its tests have become `isSome()` or `isErr()`.
import { type FlowNode, FlowFlags, flowBefore, ts } from "../../compiler.js";
import { isNegation, isShortCircuit, siblingsOf, withoutParentheses } from "../syntax/expressions.js";
import type { Types } from "./types.js";

export class Guards<Variant> {
  private readonly assignments: ReadonlySet<ts.Node>;
  private readonly proofs = new Map<ts.Node, Map<boolean, Variant>>();

  /** `assignments` are the variable's declaration and each name that assigns to it. */
  constructor(
    private readonly types: Types,
    assignments: readonly ts.Node[],
    private readonly isConstant: boolean,
  ) {
    this.assignments = new Set(assignments);
  }

  /** Records that the test, when it comes out this way, proves the variant. */
  add(test: ts.Expression, outcome: boolean, variant: Variant): void {
    const node = withoutParentheses(test);
    if (isNegation(node)) return this.add(node.operand, !outcome, variant);
    // The flow graph knows `a && b` only by its parts, and the last part decides.
    if (ts.isBinaryExpression(node) && isShortCircuit(node)) return this.add(node.right, outcome, variant);
    this.proofs.set(node, (this.proofs.get(node) ?? new Map<boolean, Variant>()).set(outcome, variant));
  }

  /** Whether every path to the node passes a test that proves the variant. */
  proves(variant: Variant, at: ts.Node): boolean {
    // A block has no place in the flow graph, but its first statement does.
    if (ts.isBlock(at) && at.statements[0]) return this.proves(variant, at.statements[0]);
    const start = flowBefore(at);
    if (!start || this.proofs.size === 0) return false;
    const pending = new Set<FlowNode>([start]);
    for (const flow of pending) {
      if (flow.flags & FlowFlags.Unreachable || this.isProof(flow, variant) || this.neverReturns(flow)) continue;
      if (flow.flags & FlowFlags.Assignment && flow.node && this.assignments.has(flow.node)) return false;
      const outside = flow.flags & FlowFlags.Start && this.isConstant && flow.node ? flowBefore(flow.node) : undefined;
      const earlier = flow.flags & FlowFlags.Start ? outside : flow.antecedent;
      if (!earlier) return false;
      for (const antecedent of Array.isArray(earlier) ? earlier : [earlier]) pending.add(antecedent);
    }
    return true;
  }

  private isProof({ flags, node }: FlowNode, variant: Variant): boolean {
    if (!(flags & FlowFlags.Condition) || !node || !ts.isExpression(node)) return false;
    let [test, outcome] = [withoutParentheses(node), (flags & FlowFlags.TrueCondition) !== 0];
    while (isNegation(test)) [test, outcome] = [withoutParentheses(test.operand), !outcome];
    return this.proofs.get(test)?.get(outcome) === variant;
  }

  private neverReturns({ flags, node }: FlowNode): boolean {
    if (!(flags & FlowFlags.Call) || !node || !ts.isExpressionStatement(node.parent)) return false;
    const siblings = siblingsOf(node.parent);
    const isLast = siblings.length === 0 || siblings.at(-1) === node.parent;
    // The compiler, too, goes by the callee's annotation alone.
    const signatures = isLast && ts.isCallExpression(node) ? this.types.of(node.expression).getCallSignatures() : [];
    return (
      signatures.length > 0 &&
      signatures.every(({ declaration }) => declaration?.type?.kind === ts.SyntaxKind.NeverKeyword)
    );
  }
}
