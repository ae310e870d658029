// try { return JSON.parse(text) } catch (cause) { throw new BadSettings("not JSON", { cause }) }
//   ->   return Try.run(() => JSON.parse(text)).mapErr((cause) => new BadSettings("not JSON", { cause }));
import { fitsInClosure } from "../../../src/analysis/effects/moving.js";
import { mayBePromise } from "../../../src/analysis/effects/promises.js";
import { siteBlocker } from "../../../src/analysis/hazards/policy.js";
import { localReferences } from "../../../src/analysis/semantics/references.js";
import { contains, isBinary, withoutParentheses } from "../../../src/analysis/syntax/expressions.js";
import { type TryCatch, flowOwnerOf, hasCatch, isImplementation } from "../../../src/analysis/syntax/functions.js";
import { ts } from "../../../src/compiler.js";
import { closureHabitOf } from "../../../src/edit/closure-habit.js";
import { type Code, arrow, awaited, blockArrow, code, sequence } from "../../../src/edit/code.js";
import { hasComments } from "../../../src/edit/comments.js";
import { Layer } from "../../../src/edit/editor.js";
import { outcomeNames } from "../../../src/edit/names.js";
import type { FilePlan } from "../../../src/plan/file-plan.js";
import { braced, inPlaceOf } from "../../../src/plan/statements.js";
import { isBlocker } from "../../../src/vocabulary/blocker.js";
import { isStrictAbout } from "../../../src/workspace/compiler-options.js";
import { attemptOf } from "../../try-catch/attempt.js";
import { declared, movableOf } from "../../try-catch/movable.js";
import type { ThrowsChange } from "../flow/shape.js";
import { type Writing, keepCatchesAround } from "./context.js";
import { earlyReturn } from "./guards.js";
import { movedTo } from "./layout.js";

/** The one statement of a try block: `return value`, `target = value` or `value`. */
interface Work {
  readonly statement: ts.ReturnStatement | ts.ExpressionStatement;
  readonly target: ts.Identifier | undefined;
  /** Without its `await`. */
  readonly value: ts.Expression;
  readonly isAwaited: boolean;
}

/** For a `throw` that becomes a value. Elsewhere the catch stays, and returns it. */
export function wrapError(writing: Writing, thrown: ts.ThrowStatement, change: ThrowsChange): boolean {
  const { plan, graph, flow } = writing;
  const { editor, result, analysis, style } = plan;
  const statement = ts.isCatchClause(thrown.parent.parent) ? thrown.parent.parent.parent : undefined;
  const work = statement && hasCatch(statement) ? workOf(plan, statement, thrown) : undefined;
  if (!statement || !hasCatch(statement) || !work) return false;
  const hasCalls = graph
    .callsIn(change)
    .some((call) => contains(statement, call.outcome) && flow.arrivingAt(call).length > 0);
  const refinement =
    hasCalls || isBlocker(attemptOf(analysis, statement)) ? undefined : plan.refinement(statement, "map-error");
  if (!refinement || !plan.claim(statement)) return false;

  const owners = [refinement, change];
  const isReturned = ts.isReturnStatement(work.statement);
  const variable = isReturned
    ? code``
    : sequence([plan.names.variable(statement, outcomeNames(work.value, work.target?.text))]);
  const declaration = work.target && analysis.types.symbolOf(work.target)?.valueDeclaration;
  const movable = declaration && movableOf(analysis, statement, declaration);
  const isMoved = movable?.initialiser && movable.statement.declarationList.declarations.length === 1;
  if (isMoved) editor.remove(movable.statement, owners);
  keepCatchesAround(writing, statement);
  editor.replace(statement, owners, () => {
    const wrapped = result.mapErr(attempt(plan, statement, work), translation(plan, statement, thrown));
    if (isReturned) return inPlaceOf(statement, [code`return ${wrapped}${style.semicolon}`]);
    const value = result.value(variable);
    const stored = isMoved
      ? declared(plan, movable, value)
      : work.target && code`${work.target.text} = ${value}${style.semicolon}`;
    return inPlaceOf(statement, [
      code`const ${variable} = ${wrapped}${style.semicolon}`,
      earlyReturn(plan, statement, variable),
      ...(stored ? [stored] : []),
    ]);
  });
  return true;
}

function workOf(plan: FilePlan, attempted: TryCatch, thrown: ts.ThrowStatement): Work | undefined {
  const { analysis, editor } = plan;
  const { tryBlock, catchClause, finallyBlock } = attempted;
  const [statement, ...more] = tryBlock.statements;
  const steps = catchClause.block.statements;
  const isTranslation =
    steps.at(-1) === thrown && steps.every((step) => step === thrown || ts.isExpressionStatement(step));
  if (!statement || more.length > 0 || finallyBlock || !isTranslation || siteBlocker(analysis, attempted))
    return undefined;
  if (!(ts.isReturnStatement(statement) || ts.isExpressionStatement(statement)) || !statement.expression)
    return undefined;
  const { expression } = statement;
  const isAssigned =
    ts.isExpressionStatement(statement) &&
    isBinary(expression, ts.SyntaxKind.EqualsToken) &&
    ts.isIdentifier(expression.left);
  const whole = withoutParentheses(isAssigned ? expression.right : expression);
  const value = ts.isAwaitExpression(whole) ? whole.expression : whole;
  const fn = flowOwnerOf(attempted);
  const isWrappedByOthers =
    isImplementation(fn) && ts.isReturnStatement(statement) && plan.returns.rewritersOf(fn).length > 0;
  const isTouched =
    isWrappedByOthers ||
    [statement, expression, whole].some((node) => node !== value && editor.isEdited(node)) ||
    editor.isEdited(value, Layer.Wrap);
  const isExact =
    fitsInClosure(value) && fitsInClosure(catchClause.block) && (value !== whole || !mayBePromise(analysis, value));
  if (
    isTouched ||
    !isExact ||
    hasComments(attempted, [value, ...steps.map((step) => (step === thrown ? thrown.expression : step))])
  )
    return undefined;
  return {
    statement,
    target: isAssigned ? (expression.left as ts.Identifier) : undefined,
    value,
    isAwaited: value !== whole,
  };
}

function attempt({ editor, result, analysis, file }: FilePlan, at: TryCatch, { value, isAwaited }: Work): Code {
  const body = movedTo(at, value, editor.code(value));
  if (!isAwaited) return result.run(arrow("()", body));
  const habit = closureHabitOf(analysis, file);
  return awaited(
    result.runAsync(arrow(habit === "plain" ? "()" : "async ()", habit === "await" ? awaited(body) : body)),
  );
}

function translation({ editor, analysis, file, style }: FilePlan, at: TryCatch, thrown: ts.ThrowStatement): Code {
  const { variableDeclaration: variable, block } = at.catchClause;
  const { options } = analysis.workspace.loader.projectOf(file.fileName);
  const isAny = variable?.type
    ? variable.type.kind === ts.SyntaxKind.AnyKeyword
    : !isStrictAbout(options, "useUnknownInCatchVariables");
  const isUsed = variable && (!ts.isIdentifier(variable.name) || localReferences(analysis, variable).length > 0);
  const head = isUsed ? code`(${editor.code(variable.name)}${isAny ? ": any" : ""})` : "()";
  const error = movedTo(at, thrown, editor.code(thrown.expression));
  const before = block.statements.slice(0, -1).map((step) => movedTo(at, step, editor.code(step)));
  return before.length === 0
    ? arrow(head, error)
    : blockArrow(head, braced(at, [...before, code`return ${error}${style.semicolon}`]));
}
