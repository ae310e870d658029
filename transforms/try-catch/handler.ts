// The catch block, as the body of `if (result.isErr())` or of a callback.
import { canComplete } from "../../src/analysis/semantics/completion.js";
import { localReferences } from "../../src/analysis/semantics/references.js";
import { isBinding } from "../../src/analysis/semantics/variables.js";
import { callOf, descendants, isWritten } from "../../src/analysis/syntax/expressions.js";
import { type TryCatch, flowOwnerOf, isImplementation } from "../../src/analysis/syntax/functions.js";
import { ts } from "../../src/compiler.js";
import { type Code, type Part, code, operand, sequence, shifted, textOf } from "../../src/edit/code.js";
import { afterBrace, commentsIn, hasComments } from "../../src/edit/comments.js";
import { owned } from "../../src/edit/editor.js";
import { Precedence } from "../../src/edit/precedence.js";
import { spanOf } from "../../src/edit/spans.js";
import { isOnOneLine } from "../../src/edit/style.js";
import type { FilePlan } from "../../src/plan/file-plan.js";
import { braced, gapInside, inPlaceOf } from "../../src/plan/statements.js";
import type { Change } from "../../src/vocabulary/change.js";
import type { Span } from "../../src/vocabulary/span.js";
import { isStrictAbout } from "../../src/workspace/compiler-options.js";

/** Up to this many mentions, the catch variable is spelled `result.error` rather than declared. */
const INLINE_UP_TO = 2;

/** A Result that nobody looks at, which `unnull check` accepts only with `void`. */
export function discarded(result: Code): Code {
  return code`void ${operand(result, Precedence.Call)}`;
}

/** Statements in the place of a try statement, inside its `finally` if it has one, after each comment that they lack. */
export function inPlaceOfTry(
  { editor }: FilePlan,
  statement: TryCatch,
  statements: readonly Part[],
  kept: readonly (ts.Node | Span)[],
): Code {
  const cleanup = { start: statement.catchClause.end, end: statement.end };
  const comments = commentsIn(statement, [...kept, cleanup]).map(({ start, end }) => editor.range(start, end));
  if (!statement.finallyBlock) return inPlaceOf(statement, [...comments, ...statements]);
  return code`try ${braced(statement, [...comments, ...statements])}${editor.range(cleanup.start, cleanup.end)}`;
}

export class Handler {
  private readonly variable: ts.VariableDeclaration | undefined;
  private readonly references: readonly ts.Identifier[];
  private readonly isAny: boolean;
  private inlined: Code | undefined;

  constructor(
    private readonly plan: FilePlan,
    private readonly statement: TryCatch,
    owner: Change,
  ) {
    this.variable = statement.catchClause.variableDeclaration;
    this.references = this.variable ? localReferences(plan.analysis, this.variable) : [];
    const { options } = plan.analysis.workspace.loader.projectOf(plan.file.fileName);
    this.isAny = this.variable?.type
      ? this.variable.type.kind === ts.SyntaxKind.AnyKeyword
      : !isStrictAbout(options, "useUnknownInCatchVariables");
    for (const reference of this.references) plan.editor.replace(reference, [owner], () => this.inlined);
  }

  get isUsed(): boolean {
    return this.references.length > 0 || (this.variable !== undefined && !ts.isIdentifier(this.variable.name));
  }

  /** Whether the catch clause has no statement and no comment. */
  get isEmpty(): boolean {
    const { catchClause } = this.statement;
    return (
      catchClause.block.statements.length === 0 && !this.isUsed && !hasComments(catchClause) && this.lead().length === 0
    );
  }

  /** Whether this code is the caught value and nothing more. */
  isCaughtValue({ node }: Code): boolean {
    return !this.isAny && this.references.some((reference) => reference === node);
  }

  /** `(error)`, for a callback that stands for the catch block. */
  get parameters(): Code {
    const { variable, plan } = this;
    return variable && this.isUsed ? code`(${plan.editor.code(variable.name)}${this.isAny ? ": any" : ""})` : code`()`;
  }

  /**
   * The branches on a Result, and the source nodes that they keep. `isTyped` says that the error is not `unknown`,
   * and `jumpsAway` that `success` is one statement that jumps away.
   */
  branches(
    result: Code,
    success: readonly Part[],
    { isTyped = false, jumpsAway = false } = {},
  ): { statements: Part[]; kept: (ts.Node | Span)[] } {
    const { plan, statement } = this;
    const { block } = statement.catchClause;
    if (this.isEmpty) {
      return {
        statements: success.length > 0 ? [code`if (${plan.result.isOk(result)}) ${braced(statement, success)}`] : [],
        kept: [],
      };
    }
    const handling = this.block(plan.result.error(result), isTyped);
    const lead = this.lead();
    const comments = lead.map(({ start, end }) => plan.editor.range(start, end));
    const kept = [block, ...lead];
    const [only, ...more] = success;
    const line = only && more.length === 0 && !/\n|\/[/*]/.test(textOf(only)) ? only : undefined;
    if (jumpsAway && line && this.canLoseBraces()) {
      const inside = block.getText().slice(1, -1);
      const body = plan.editor.range(
        block.end - 1 - inside.trimStart().length,
        block.getStart() + 1 + inside.trimEnd().length,
      );
      const rest = owned(shifted(body, -1), spanOf(block), handling.edit?.owners ?? []);
      return { statements: [code`if (${plan.result.isOk(result)}) ${line}`, ...comments, rest], kept };
    }
    const onError = code`if (${plan.result.isErr(result)}) ${handling}`;
    if (success.length === 0 || !canComplete(block)) return { statements: [...comments, onError, ...success], kept };
    const otherwise = line && textOf(line).startsWith("if (") ? line : braced(statement, success);
    return { statements: [...comments, code`${onError} else ${otherwise}`], kept };
  }

  /** The comments between the try block and the catch block. They describe the catch block. */
  private lead(): Span[] {
    const { tryBlock, catchClause } = this.statement;
    const between = commentsIn(this.statement, [tryBlock, catchClause.block]);
    return between.filter(({ start }) => start >= tryBlock.end && start < catchClause.block.getStart());
  }

  /** Whether the catch block can follow an early exit as it is, instead of standing before an `else`. */
  private canLoseBraces(): boolean {
    const { block } = this.statement.catchClause;
    const isPlain = (node: ts.Statement): boolean => ts.isExpressionStatement(node) && /^\w/.test(node.getText());
    const isBare = !this.isUsed || this.inlined !== undefined;
    return isBare && !isOnOneLine(block) && block.statements.length > 0 && block.statements.every(isPlain);
  }

  private block(error: Code, isTyped: boolean): Code {
    const { plan, statement, variable, references } = this;
    const { editor, style } = plan;
    const { block } = statement.catchClause;
    if (!variable || !this.isUsed) return editor.code(block);
    const isSimple = (reference: ts.Identifier): boolean =>
      !isWritten(reference) &&
      !callOf(reference) &&
      flowOwnerOf(reference) === flowOwnerOf(statement) &&
      !ts.isTypeQueryNode(reference.parent);
    const holdsTry = descendants(block, isImplementation).some(ts.isTryStatement);
    const canInline =
      !this.isAny &&
      ts.isIdentifier(variable.name) &&
      references.length <= INLINE_UP_TO &&
      references.every(isSimple) &&
      !holdsTry;
    const refinement = canInline || isTyped ? plan.refinement(variable, "caught") : undefined;
    if (refinement && canInline) {
      this.inlined = error;
      return owned(editor.code(block), spanOf(block), [refinement]);
    }

    const annotation = this.isAny ? ": any" : isTyped && !refinement ? ": unknown" : "";
    const isReassigned = descendants(variable)
      .filter(isBinding)
      .some((binding) => localReferences(plan.analysis, binding).some(isWritten));
    const declaration = code`${isReassigned ? "let" : "const"} ${editor.code(variable.name)}${annotation} = ${error}`;
    const first = block.statements[0];
    const start = afterBrace(block);
    const needsSemicolon = isOnOneLine(block) || /^[([`]/.test(first?.getText() ?? "");
    const declared = sequence([
      editor.range(block.getStart(), start),
      gapInside(block, statement),
      declaration,
      needsSemicolon ? ";" : style.semicolon,
      editor.range(start, block.end),
    ]);
    return owned(declared, spanOf(block), refinement ? [refinement] : []);
  }
}
