// Offers each expression that can be an Option to every idiom.
import { isBinary, isCondition, withParentheses } from "../../../src/analysis/syntax/expressions.js";
import { ts } from "../../../src/compiler.js";
import type { Change } from "../../../src/vocabulary/change.js";
import type { OptionTracker } from "../tracker.js";
import { writtenAround } from "../values/earlier.js";
import { assertion } from "./assertion.js";
import { comparison } from "./comparison.js";
import { defaultValue } from "./default-value.js";
import { earlierMap, earlierWrap } from "./earlier-wrap.js";
import { expectation } from "./expectation.js";
import { fallbackStatement } from "./fallback-statement.js";
import type { Idiom } from "./idiom.js";
import { presenceTest } from "./presence-test.js";

const { AmpersandAmpersandToken, BarBarToken, QuestionQuestionToken } = ts.SyntaxKind;

const IDIOMS: readonly Idiom[] = [
  defaultValue,
  presenceTest,
  comparison,
  earlierWrap,
  earlierMap,
  assertion,
  fallbackStatement,
  expectation,
];

export class Idioms {
  private readonly visited = new Set<ts.Node>();

  constructor(private readonly tracker: OptionTracker) {}

  /** Lets the expressions around an Option make use of it. Returns the outermost that can still be an Option. */
  spreadFrom(node: ts.Expression, owners: readonly Change[]): ts.Expression {
    const outer = withParentheses(node);
    const { parent } = outer;
    if (!this.visited.has(node))
      for (const idiom of IDIOMS) idiom({ tracker: this.tracker, node, user: parent, owners });
    this.visited.add(node);
    const goesOn =
      isBinary(parent, QuestionQuestionToken, BarBarToken) ||
      (isBinary(parent, AmpersandAmpersandToken) && parent.left === outer && !isCondition(parent)) ||
      (ts.isConditionalExpression(parent) && parent.condition !== outer) ||
      (ts.isOptionalChain(parent) && parent.expression === outer);
    const next = goesOn ? parent : writtenAround(this.tracker, node, "unwrapOrElse")?.call;
    return next ? this.spreadFrom(next, owners) : outer;
  }
}
