// A call whose Result can be returned without a test.
//
//   return setting(key);                 ->   return setting(key);
//   return setting(key).toUpperCase();   ->   return setting(key).map((value) => value.toUpperCase());
//   return parse(setting(key));          ->   return setting(key).andThen((value) => parse(value));
import { fitsInClosure } from "../../../src/analysis/effects/moving.js";
import { mayBePromise } from "../../../src/analysis/effects/promises.js";
import { contains, withParentheses, withoutParentheses } from "../../../src/analysis/syntax/expressions.js";
import {
  flowOwnerOf,
  isAwaiting,
  isImplementation,
  ownNodes,
  returnedExpressions,
  returnStatements,
} from "../../../src/analysis/syntax/functions.js";
import { moduleLoadIn } from "../../../src/analysis/syntax/module-loads.js";
import { ts } from "../../../src/compiler.js";
import { type Code, code, conflict, lambda, noted, sequence, substituted, textOf } from "../../../src/edit/code.js";
import { Layer, owned } from "../../../src/edit/editor.js";
import { spanOf } from "../../../src/edit/spans.js";
import { isOnOneLine } from "../../../src/edit/style.js";
import type { Change } from "../../../src/vocabulary/change.js";
import { type Call, isConverted } from "../flow/calls.js";
import { type Writing, keepCatchesAround, ownersOf } from "./context.js";
import { resultAt } from "./guards.js";

/** What is left of a returned expression, beside the call, for it to go into a callback. */
const LONGEST_TAIL = 40;

interface Link {
  readonly call: Call;
  readonly name: string;
  /** Stands for the call's value until the returned expression is rendered. Should it stay, the call is unwrapped instead. */
  readonly placeholder: Code;
}

interface Tail {
  readonly links: readonly Link[];
  readonly owners: readonly Change[];
}

export class Tails {
  private readonly tails = new Map<ts.Node, Tail>();
  private readonly ended = new Set<ts.Node>();

  constructor(private readonly writing: Writing) {}

  /** Takes on the calls of one host, unless they need a test. */
  takes(host: ts.Node, calls: readonly Call[]): boolean {
    const [first, second, ...more] = calls;
    if (!first || more.length > 0) return false;
    if (!second && this.takesLastStep(host, first)) return true;
    const returned = ts.isReturnStatement(host) ? host.expression : ts.isExpression(host) ? host : undefined;
    if (!returned) return false;
    const whole = withoutParentheses(returned);
    const isDirect = (call: Call): boolean => call.outcome === whole && this.isPassedAsItIs(call);
    const isPlain = !second && isDirect(first);
    const fits = second ? isDirect(second) && !this.isAsync(second) : true;
    if (!isPlain && !(fits && this.canGoInCallback(host, returned, first))) return false;
    const refinement = isPlain ? first.refinement : this.writing.plan.refinement(returned, "callback");
    if (!refinement) return false;
    const owners = [refinement, ...calls.flatMap((call) => ownersOf(this.writing, call))];
    this.tails.set(returned, { links: calls.map((call) => this.link(call, returned, call === second)), owners });
    keepCatchesAround(this.writing, host);
    return true;
  }

  has(returned: ts.Expression): boolean {
    return this.tails.has(returned);
  }

  /** Whether the function's last statement has become its `return`. */
  endsInTail(fn: ts.Node): boolean {
    return this.ended.has(fn);
  }

  /** The Result to return, given the value that the expression has after all other edits. */
  returned(expression: ts.Expression, value: Code): Code | undefined {
    const { links: [first, second] = [], owners = [] } = this.tails.get(expression) ?? {};
    if (!first) return undefined;
    const { result } = this.writing.plan;
    const isJust = ({ name }: Link): boolean => textOf(value).replace(/^\((.*)\)$/, "$1") === name;
    const source = resultAt(this.writing, first.call);
    if (!second && isJust(first)) return owned(source, spanOf(expression), owners);
    if (first.call.isPromise || (second && !isJust(second))) return undefined;
    const rest = second ? resultAt(this.writing, second.call) : value;
    const callback = lambda(
      first.name,
      substituted(rest, (part) => part === first.placeholder, sequence([first.name])),
    );
    return owned(second ? result.andThen(source, callback) : result.map(source, callback), spanOf(expression), owners);
  }

  private link(call: Call, returned: ts.Expression, isSecond: boolean): Link {
    const { plan } = this.writing;
    const { outcome, refinement } = call;
    const wishes = plan.names.forValue(isConverted(call.from) ? outcome : call.from.result);
    const name = isSecond ? "next" : plan.names.parameter(returned, wishes);
    const placeholder = noted(sequence([name]), conflict(refinement, "no-gain", outcome));
    plan.editor.replace(outcome, ownersOf(this.writing, call), () => placeholder, Layer.Call);
    return { call, name, placeholder };
  }

  /** An async function waits for a promise that it returns, but not for one inside a Result. */
  private isPassedAsItIs({ outcome, isPromise, caller }: Call): boolean {
    return isPromise || !caller?.shape.isAsync || !mayBePromise(this.writing.plan.analysis, outcome);
  }

  private isAsync({ from }: Call): boolean {
    return isConverted(from) && from.shape.isAsync;
  }

  private canGoInCallback(host: ts.Node, returned: ts.Expression, { outcome, caller }: Call): boolean {
    const call = withParentheses(outcome);
    const around: ts.Node[] = [];
    for (let at: ts.Node = call; at !== returned; at = at.parent)
      ts.forEachChild(at.parent, (sibling) => void (sibling !== at && around.push(sibling)));
    const awaitsAround = ownNodes(returned).some((node) => isAwaiting(node) && !contains(call, node));
    const isShort = isOnOneLine(returned) && returned.getWidth() - call.getWidth() <= LONGEST_TAIL;
    const givesPromise = caller?.shape.isAsync && mayBePromise(this.writing.plan.analysis, returned);

    return (
      (isShort || host === returned) &&
      !awaitsAround &&
      !givesPromise &&
      around.every(fitsInClosure) &&
      !moduleLoadIn(returned)
    );
  }

  /** `await save(user);` as the last step of a function that gives nothing becomes `return await save(user);`. */
  private takesLastStep(host: ts.Node, call: Call): boolean {
    const { plan } = this.writing;
    const { types } = plan.analysis;
    const fn = flowOwnerOf(host);
    const isLast = isImplementation(fn) && ts.isBlock(fn.body) && fn.body.statements.at(-1) === host;
    if (!isLast || !ts.isExpressionStatement(host) || host.expression !== call.outcome || !isConverted(call.from))
      return false;
    const givesNothing = (one: ts.SignatureDeclaration): boolean =>
      isImplementation(one) &&
      returnedExpressions(one).length === 0 &&
      (types.resultOf(one).flags & ts.TypeFlags.Void) !== 0;
    if (
      !givesNothing(fn) ||
      returnStatements(fn).length > 0 ||
      !call.from.family.signatures.every(givesNothing) ||
      plan.returns.rewritersOf(fn).length > 0
    )
      return false;
    plan.editor.replace(host, ownersOf(this.writing, call), (previous) => code`return ${previous()}`, Layer.Wrap);
    this.ended.add(fn);
    return true;
  }
}
