// The one mechanism by which transforms change what a function returns. Several may wrap the same function.
import { isAwaitObservable } from "../analysis/effects/moving.js";
import { mayBeLazy } from "../analysis/effects/promises.js";
import type { Analysis } from "../analysis/semantics/analysis.js";
import { canComplete, canReachEnd, jumpTarget, mayReachEnd } from "../analysis/semantics/completion.js";
import {
  type Implementation,
  isAsync,
  isImplementation,
  ownNodes,
  promisedTypeNode,
  returnStatements,
  returnedExpressions,
} from "../analysis/syntax/functions.js";
import { append } from "../collections.js";
import { ts } from "../compiler.js";
import { type Code, awaited, call, code, lambda, method, newline, sequence } from "../edit/code.js";
import { type Editor, Layer } from "../edit/editor.js";
import type { Names } from "../edit/names.js";
import { type Style, indentOf, isOnOneLine } from "../edit/style.js";
import type { Change } from "../vocabulary/change.js";

export interface ReturnRewrite {
  readonly owner: Change;
  /** Whether the wrapper goes inside a returned promise. */
  readonly isInsidePromise: boolean;
  /** The new type, given the annotation or the type that an earlier rewrite made. Undefined leaves it inferred. */
  type(previous: Code | undefined, annotation: ts.TypeNode | undefined): Code | undefined;
  value(expression: ts.Expression, previous: () => Code): Code | undefined;
  /** For a bare `return` and the end of the body. */
  nothing?(previous: Code | undefined): Code;
}

/** The parts of a file's plan that are needed here. */
interface EditedFile {
  readonly file: ts.SourceFile;
  readonly analysis: Analysis;
  readonly editor: Editor;
  readonly names: Names;
  readonly style: Style;
}

export class Returns {
  /** For a function whose last statement is rewritten: whether control still runs off its end. */
  readonly isEndReached = new Map<ts.Node, () => boolean>();
  private readonly rewrites = new Map<ts.SignatureDeclaration, ReturnRewrite[]>();

  constructor(private readonly plan: EditedFile) {}

  rewritersOf(signature: ts.SignatureDeclaration): Change[] {
    return (this.rewrites.get(signature) ?? []).map(({ owner }) => owner);
  }

  /** What the function now returns where it returned nothing. */
  nothingOf(fn: ts.SignatureDeclaration): Code | undefined {
    return this.rewrites
      .get(fn)
      ?.reduce<Code | undefined>((previous, rewrite) => rewrite.nothing?.(previous) ?? previous, undefined);
  }

  rewrite(signature: ts.SignatureDeclaration, rewrite: ReturnRewrite): void {
    const { editor } = this.plan;
    const isFirst = !this.rewrites.has(signature);
    append(this.rewrites, signature, rewrite);
    const owners = [rewrite.owner];
    const { type } = signature;
    const promised = type && rewrite.isInsidePromise ? promisedTypeNode(type) : undefined;
    if (type && rewrite.isInsidePromise && !promised) {
      editor.replace(
        type,
        owners,
        (previous) => code`Promise<${rewrite.type(code`Awaited<${previous()}>`, undefined) ?? ""}>`,
        Layer.Wrap,
      );
    } else if (type) {
      editor.replace(
        promised ?? type,
        owners,
        (previous) => rewrite.type(previous(), isFirst ? (promised ?? type) : undefined),
        Layer.Wrap,
      );
    } else if (isFirst && !this.isTypedByContext(signature)) {
      this.annotate(signature, owners);
    }
    if (!isImplementation(signature)) return;
    for (const expression of returnedExpressions(signature)) {
      editor.replace(expression, owners, (previous) => rewrite.value(expression, previous), Layer.Wrap);
    }
    if (isFirst) this.fillEmptyReturns(signature, owners);
  }

  /** Applies `wrap` to what a promise will hold. An `await` is added only where nothing can tell. */
  intoPromise(
    fn: ts.SignatureDeclaration,
    expression: ts.Expression,
    promise: Code,
    wrap: (value: Code) => Code,
  ): Code {
    const { analysis } = this.plan;
    if (isAsync(fn) && !isAwaitObservable(analysis, expression)) return wrap(awaited(promise));
    // `Promise.resolve` takes a plain value, and starts a lazy promise a tick later, both as `await` does.
    const isPromise =
      analysis.types.promisedBy(analysis.types.of(expression)) !== undefined && !mayBeLazy(analysis, expression);
    const name = this.plan.names.parameter(expression, []);
    return method(
      isPromise ? promise : call(code`Promise.resolve`, promise),
      "then",
      lambda(name, wrap(sequence([name]))),
    );
  }

  private isTypedByContext(signature: ts.SignatureDeclaration): boolean {
    const { checker } = this.plan.analysis;
    const { parent } = signature;
    if (ts.isCallExpression(parent)) return true;
    const literal = ts.isPropertyAssignment(parent) ? parent.parent : parent;
    if (!ts.isObjectLiteralExpression(literal))
      return (parent as Partial<ts.VariableDeclaration>).type !== undefined && !ts.isFunctionLike(parent);
    const expected = checker.getContextualType(literal);
    return expected !== undefined && expected.getSymbol()?.valueDeclaration !== literal;
  }

  private annotate(signature: ts.SignatureDeclaration, owners: readonly Change[]): void {
    const { editor } = this.plan;
    const closing = signature.getChildren().find(({ kind }) => kind === ts.SyntaxKind.CloseParenToken);
    const anchor = closing ?? signature.parameters[0];
    if (!anchor) return;
    editor.replace(
      anchor,
      owners,
      (previous) => {
        let [type, isInPromise]: [Code | undefined, boolean] = [undefined, false];
        for (const rewrite of this.rewrites.get(signature) ?? []) {
          if (type && isInPromise && !rewrite.isInsidePromise) type = code`Promise<${type}>`;
          [type, isInPromise] = [rewrite.type(type, undefined), rewrite.isInsidePromise];
          if (!type) return undefined;
        }
        const annotation = type && isInPromise ? code`Promise<${type}>` : (type ?? "");
        return closing ? code`${previous()}: ${annotation}` : code`(${previous()}): ${annotation}`;
      },
      Layer.Wrap,
    );
  }

  private fillEmptyReturns(fn: Implementation, owners: readonly Change[]): void {
    const { editor, style, analysis } = this.plan;
    const { body } = fn;
    if (!ts.isBlock(body)) return;
    for (const statement of returnStatements(fn).filter(({ expression }) => !expression)) {
      const rest = (): Code => editor.range(statement.getStart() + "return".length, statement.end);
      editor.replace(statement, owners, () => {
        const nothing = this.nothingOf(fn);
        return nothing && code`return ${nothing}${rest()}`;
      });
    }
    if (!mayReachEnd(analysis, fn)) return;
    const lastClause = canReachEnd(analysis, fn) ? undefined : lastClauseOfFinalSwitch(body);
    if (lastClause) return this.addDefault(fn, lastClause, owners);
    editor.replace(body, owners, () => {
      const nothing = this.nothingOf(fn);
      if (!nothing || this.isEndReached.get(fn)?.() === false) return undefined;
      const inside = body.getText().slice(0, -1).trimEnd();
      const end = body.getStart() + inside.length;
      const last = body.statements.at(-1);
      const isEnded = /[;{]$|; \}$/.test(inside);
      const separator = isOnOneLine(body)
        ? isEnded
          ? " "
          : "; "
        : newline(last ? indentOf(last) : indentOf(body) + style.indent);
      const closing = end === body.end - 1 ? code` }` : editor.range(end, body.end);
      return code`${editor.range(body.getStart(), end)}${separator}return ${nothing}${style.semicolon}${closing}`;
    });
  }

  /** After an exhaustive `switch` a statement is flagged as unreachable. A `default` is not. */
  private addDefault(fn: Implementation, lastClause: ts.CaseOrDefaultClause, owners: readonly Change[]): void {
    const { editor, style, file } = this.plan;
    const block = lastClause.parent;
    const [first] = lastClause.statements;
    editor.replace(block, owners, () => {
      const nothing = this.nothingOf(fn);
      if (!nothing) return undefined;
      const end = block.getStart() + block.getText().slice(0, -1).trimEnd().length;
      const before = !isOnOneLine(block)
        ? newline(indentOf(lastClause))
        : /[;}]/.test(file.text.charAt(end - 1))
          ? " "
          : "; ";
      const isInline = isOnOneLine(block) || (first && !ts.isBlock(first) && isOnOneLine(lastClause));
      const after = isInline ? " " : newline(indentOf(lastClause) + style.indent);
      const clause = code`${before}default:${after}return ${nothing}${style.semicolon}`;
      return sequence([editor.range(block.getStart(), end), clause, editor.range(end, block.end)]);
    });
  }
}

/** The last clause of a `switch` that ends the body, and that only a value with no `case` gets past. */
function lastClauseOfFinalSwitch({ statements }: ts.Block): ts.CaseOrDefaultClause | undefined {
  const last = statements.at(-1);
  if (!last || !ts.isSwitchStatement(last) || last.caseBlock.clauses.some(ts.isDefaultClause)) return undefined;
  const isBroken = ownNodes(last).some((node) => ts.isBreakStatement(node) && jumpTarget(node) === last);
  const clause = last.caseBlock.clauses.at(-1);
  return isBroken || clause?.statements.every(canComplete) ? undefined : clause;
}
