// Follows every path through a block, to learn what has happened since the last `await` where the path ends.
import { ts } from "../../compiler.js";
import { jumpTarget } from "../semantics/completion.js";
import { booleanOf, contains, isAccess, isLogicalAssignment, isShortCircuit } from "../syntax/expressions.js";
import { isAwaiting, ownNodes } from "../syntax/functions.js";

const { SyntaxKind } = ts;

/** What can be the last thing on a path. Several paths give a union of these bits, and no path gives 0. */
export const Since = {
  /** Nothing has been awaited. */
  Start: 1,
  Await: 2,
  /** An effect has followed the last await. */
  Effect: 4,
} as const;

/** For the block's own end and each statement that leaves it, unless by throwing. */
export function endsOf(block: ts.Node, isEffect: (node: ts.Node) => boolean): Map<ts.Node, number> {
  const paths = new Paths(block, isEffect);
  const atEnd = paths.after(block, Since.Start);
  return atEnd ? paths.ends.set(block, atEnd) : paths.ends;
}

/** The steps of a node that can run before its first `await`, on any path, and whether some path awaits nothing. */
export function stepsBeforeAwait(node: ts.Node): { steps: ReadonlySet<ts.Node>; mayNotAwait: boolean } {
  const paths = new Paths(node, () => false);
  const states = [paths.after(node, Since.Start), ...paths.ends.values()];
  return { steps: paths.early, mayNotAwait: states.some((since) => since & Since.Start) };
}

class Paths {
  readonly early = new Set<ts.Node>();
  readonly ends = new Map<ts.Node, number>();
  private readonly thrown = new Map<ts.Node, number>();
  private readonly breaks = new Map<ts.Node, number>();
  private readonly continues = new Map<ts.Node, number>();

  constructor(
    private readonly block: ts.Node,
    private readonly isEffect: (node: ts.Node) => boolean,
  ) {}

  after(node: ts.Node | undefined, before: number): number {
    if (!node || !before || ts.isTypeNode(node)) return before;
    if (ts.isFunctionLike(node) || ts.isClassLike(node)) return this.step(node, before);
    if (ts.isAwaitExpression(node)) return this.after(node.expression, before) && Since.Await;
    if (ts.isThrowStatement(node))
      return record(this.thrown, node, this.step(node, this.after(node.expression, before)));
    if (ts.isReturnStatement(node)) return record(this.ends, node, this.after(node.expression, before));
    if (ts.isBreakOrContinueStatement(node)) return this.jump(node, before);
    if (ts.isIfStatement(node)) return this.either(node.expression, node.thenStatement, node.elseStatement, before);
    if (ts.isConditionalExpression(node)) return this.either(node.condition, node.whenTrue, node.whenFalse, before);
    if (ts.isBinaryExpression(node)) return this.step(node, this.operation(node, before));
    if (ts.isIterationStatement(node, false)) return this.loop(node, before) | (this.breaks.get(node) ?? 0);
    if (ts.isSwitchStatement(node)) return this.cases(node, before) | (this.breaks.get(node) ?? 0);
    if (ts.isTryStatement(node)) return this.attempt(node, before);

    let state = before;
    ts.forEachChild(node, (child) => void (state = this.after(child, state)));
    const isOptional = ts.isOptionalChain(node) || ts.isBindingElement(node);
    if (isOptional) state |= ts.isOptionalChain(node) ? this.after(node.expression, before) : before;
    return this.step(node, state) | (this.breaks.get(node) ?? 0);
  }

  /** The node's own step, once its operands are done. */
  private step(node: ts.Node, state: number): number {
    if (state & Since.Start) this.early.add(node);
    return state & Since.Await && this.isEffect(node) ? (state & ~Since.Await) | Since.Effect : state;
  }

  private jump(node: ts.BreakOrContinueStatement, state: number): number {
    const target = jumpTarget(node);
    if (!target || !contains(this.block, target)) return record(this.ends, node, state);
    if (ts.isBreakStatement(node)) return record(this.breaks, target, state);
    return record(this.continues, ts.isLabeledStatement(target) ? target.statement : target, state);
  }

  private either(test: ts.Node, yes: ts.Node, no: ts.Node | undefined, before: number): number {
    const tested = this.after(test, before);
    return this.after(yes, tested) | this.after(no, tested);
  }

  private operation(node: ts.BinaryExpression, before: number): number {
    const { left, right } = node;
    if (isShortCircuit(node)) return this.either(left, right, undefined, before);
    if (isLogicalAssignment(node)) return this.after(left, this.either(left, right, undefined, before));
    if (node.operatorToken.kind !== SyntaxKind.EqualsToken) return this.after(right, this.after(left, before));
    // `a.b.c = await d` reads `a.b` before it waits, and writes afterwards.
    if (!isAccess(left)) return this.after(left, this.after(right, before));
    const key = ts.isElementAccessExpression(left) ? left.argumentExpression : undefined;
    return this.step(left, this.after(right, this.after(key, this.after(left.expression, before))));
  }

  private loop(node: ts.IterationStatement, before: number): number {
    const counted = ts.isForStatement(node) ? node : undefined;
    const condition = counted ? counted.condition : (node as ts.WhileStatement).expression;
    const isEndless = !condition || booleanOf(condition) === true;
    const test = (state: number): number => {
      const tested = this.step(node, this.after(condition, state));
      return tested && isAwaiting(node) ? Since.Await : tested;
    };
    let [top, out] = [this.after(counted?.initializer, before), 0];
    for (let seen = 0; seen !== top;) {
      seen = top;
      const entered = ts.isDoStatement(node) ? top : test(top);
      const done = this.after(node.statement, entered) | (this.continues.get(node) ?? 0);
      const next = ts.isDoStatement(node) ? test(done) : this.after(counted?.incrementor, done);
      out |= ts.isDoStatement(node) ? next : entered;
      top |= next;
    }
    return isEndless ? 0 : out;
  }

  private cases({ expression, caseBlock: { clauses } }: ts.SwitchStatement, before: number): number {
    const tested = this.after(expression, before);
    const fallsOut = clauses.reduce((state, clause) => this.after(clause, state | tested), 0);
    return clauses.some(ts.isDefaultClause) ? fallsOut : fallsOut | tested;
  }

  private attempt({ tryBlock, catchClause, finallyBlock }: ts.TryStatement, before: number): number {
    const thrown = ownNodes(tryBlock).some(isAwaiting) ? before | Since.Await : before;
    const done = this.after(tryBlock, before) | (catchClause ? this.after(catchClause.block, thrown) : 0);
    return this.after(finallyBlock, done);
  }
}

/** Ends a path at a node. */
function record(states: Map<ts.Node, number>, node: ts.Node, state: number): 0 {
  states.set(node, state | (states.get(node) ?? 0));
  return 0;
}
