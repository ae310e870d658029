// The call is taken out of its statement, and its Result is tested first.
//
//   const note = await load(id);     ->   const note = await load(id);
//   return note.text;                     if (note.isErr()) return Result.err(note.error);
//                                         return Result.ok(note.value.text);
import { localReferences } from "../../../src/analysis/semantics/references.js";
import {
  callOf,
  isConst,
  soleStatementOf,
  userOf,
  withoutParentheses,
} from "../../../src/analysis/syntax/expressions.js";
import { flowOwnerOf } from "../../../src/analysis/syntax/functions.js";
import { ts } from "../../../src/compiler.js";
import { type Code, type Part, code, sequence } from "../../../src/edit/code.js";
import { Layer, owned } from "../../../src/edit/editor.js";
import { outcomeNames } from "../../../src/edit/names.js";
import { spanOf } from "../../../src/edit/spans.js";
import type { FilePlan } from "../../../src/plan/file-plan.js";
import { constant, inPlaceOf } from "../../../src/plan/statements.js";
import type { Change } from "../../../src/vocabulary/change.js";
import { type Call, isConverted } from "../flow/calls.js";
import { type Writing, keepCatchesAround, ownersOf } from "./context.js";
import { ifStatement, movedTo } from "./layout.js";

/** Up to this many reads, a constant holds the Result and each read says `.value`. */
const MOST_READS_OF_VALUE = 3;
const LONGEST_NAME = 18;

/** One call's part of a statement. */
export interface LiftedCall {
  readonly call: Call;
  readonly variable: Code;
  /** The call, as the variable's value. */
  result(): Code;
}

export interface Guarded {
  readonly guards: readonly LiftedCall[];
  readonly owners: readonly Change[];
  /** Whether anything of the statement is left once its calls are taken out. */
  readonly hasRest: boolean;
}

/** The code that gives the call's Result. */
export function resultAt({ plan }: Writing, { from, outcome }: Call): Code {
  return isConverted(from) ? plan.editor.code(outcome, Layer.Call) : plan.editor.code(withoutParentheses(from.result));
}

export function declarationOf(plan: FilePlan, { variable, result }: LiftedCall): Code {
  return constant(plan, variable, result());
}

export function earlyReturn({ result, style }: FilePlan, at: ts.Node, variable: Code): Code {
  return ifStatement(at, result.isErr(variable), [
    code`return ${result.err(result.error(variable))}${style.semicolon}`,
  ]);
}

export function passOn(writing: Writing, host: ts.Statement, calls: readonly Call[]): void {
  const { plan } = writing;
  const { guards, owners, hasRest } = liftOut(writing, host, calls);
  const tested = (guard: LiftedCall): Part[] => [declarationOf(plan, guard), earlyReturn(plan, host, guard.variable)];
  plan.editor.replace(
    host,
    owners,
    (previous) => inPlaceOf(host, [...guards.flatMap(tested), ...(hasRest ? [previous()] : [])]),
    Layer.Wrap,
  );
  keepCatchesAround(writing, host);
}

export function liftOut(writing: Writing, host: ts.Statement, calls: readonly Call[]): Guarded {
  const owners = calls.flatMap((call) => ownersOf(writing, call));
  const last = calls.at(-1);
  const kept = last && keptAsResult(writing, last);
  const guards = calls.map((call) => (call === last && kept ? kept.guard : guardOf(writing, host, call)));
  const isWhole = ts.isExpressionStatement(host) && withoutParentheses(host.expression) === last?.outcome;
  return { guards, owners: kept ? [kept.refinement, ...owners] : owners, hasRest: !kept && !isWhole };
}

function guardOf(writing: Writing, host: ts.Statement, call: Call): LiftedCall {
  const { plan } = writing;
  const { outcome, from } = call;
  const user = userOf(outcome);
  const holder = ts.isVariableDeclaration(user) || ts.isPropertyAssignment(user) ? user.name : undefined;
  const named = holder && ts.isIdentifier(holder) && holder.text !== "result" ? [`${holder.text}Result`] : [];
  const made = isConverted(from) ? outcome : from.result;
  const variable = sequence([plan.names.variable(host, [...named, ...telling(outcomeNames(made))])]);
  plan.editor.replace(outcome, ownersOf(writing, call), () => plan.result.value(variable), Layer.Call);
  const value = (): Code =>
    owned(movedTo(host, outcome, resultAt(writing, call)), spanOf(outcome), ownersOf(writing, call));
  return { call, variable, result: value };
}

/** Among several Results in a function `result2` would say nothing, but `assertValidTokenResult` says too much. */
function telling(names: readonly string[]): string[] {
  const isGood = (name: string): boolean => !/^(result|outcome|attempt)$/.test(name) && name.length <= LONGEST_NAME;
  return [...names.filter(isGood), ...names.filter((name) => !isGood(name))];
}

function keptAsResult(writing: Writing, call: Call): { guard: LiftedCall; refinement: Change } | undefined {
  const { plan } = writing;
  const { editor, result, analysis } = plan;
  const declaration = userOf(call.outcome);
  if (!ts.isVariableDeclaration(declaration) || !ts.isIdentifier(declaration.name) || declaration.type)
    return undefined;
  const statement = isConst(declaration) ? soleStatementOf(declaration) : undefined;
  const reads = localReferences(analysis, declaration);
  const isPlainRead = (read: ts.Identifier): boolean =>
    flowOwnerOf(read) === flowOwnerOf(declaration) &&
    !callOf(read) &&
    !editor.isEdited(read) &&
    !ts.isPartOfTypeNode(read.parent) &&
    !ts.isQualifiedName(read.parent) &&
    !ts.isTypeQueryNode(read.parent) &&
    !ts.isTaggedTemplateExpression(read.parent) &&
    !ts.isShorthandPropertyAssignment(read.parent);
  const isFew = reads.length > 0 && reads.length <= MOST_READS_OF_VALUE && reads.every(isPlainRead);
  const isUntouched =
    statement && ![statement, declaration, call.outcome, call.use.node].some((node) => editor.isEdited(node));
  const refinement = isFew && isUntouched ? plan.refinement(declaration, "kept-result") : undefined;
  if (!refinement) return undefined;
  const variable = sequence([declaration.name.text]);
  for (const read of reads) editor.replace(read, [refinement], () => result.value(variable), Layer.Call);
  return { guard: { call, variable, result: () => resultAt(writing, call) }, refinement };
}
