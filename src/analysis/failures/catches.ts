// What a catch block does with an error whose class is known.
//
//   catch (error) { if (error instanceof Missing) return 404; throw error; }
//
// For a Missing that is `return 404`, and for any other class only the rethrow.
import { ts } from "../../compiler.js";
import type { Analysis } from "../semantics/analysis.js";
import { canComplete } from "../semantics/completion.js";
import { localReferences } from "../semantics/references.js";
import { isBinary, isNegation, isWritten, userOf, withoutParentheses, withoutWrappers } from "../syntax/expressions.js";
import { type TryCatch, ownNodes } from "../syntax/functions.js";
import { type ErrorClass, ancestryOf, errorClassesOf, extendsClass } from "./error-classes.js";

const { SyntaxKind } = ts;

/** Stands for an error of none of the classes that the catch tests for. */
const OTHER = "other";
type Caught = ErrorClass | typeof OTHER;

/** What is left of the catch block for some classes. */
export type HandlingStep =
  | { readonly kind: "keep"; readonly statement: ts.Statement }
  | { readonly kind: "rethrow"; readonly statement: ts.ThrowStatement; readonly classes: readonly Caught[] }
  | { readonly kind: "branch"; readonly statement: ts.IfStatement; readonly yes: Handling; readonly no: Handling };

export interface Handling {
  readonly steps: readonly HandlingStep[];
  /** The classes for which the code goes on after the steps. */
  readonly completes: readonly Caught[];
}

export class Catch {
  /** The mentions of the caught error. */
  readonly references: readonly ts.Identifier[];
  /** The classes that it tests for with `instanceof`. */
  readonly picks: readonly ErrorClass[];

  constructor(
    private readonly analysis: Analysis,
    readonly statement: TryCatch,
  ) {
    const variable = statement.catchClause.variableDeclaration;
    this.references = variable && ts.isIdentifier(variable.name) ? localReferences(analysis, variable) : [];
    this.picks = this.references.flatMap((reference) => this.classTestedBy(userOf(reference)) ?? []);
  }

  /** Whether an error of any other class is thrown again, before anything else has happened. */
  get isPicking(): boolean {
    return this.picks.length > 0 && this.letsThrough([OTHER]);
  }

  get mayRethrow(): boolean {
    return ownNodes(this.statement.catchClause.block).some((node) => this.isRethrow(node));
  }

  /** Whether an error of each of these classes is thrown again, before anything else has happened. */
  letsThrough(classes: readonly Caught[]): boolean {
    const isRethrown = (one: Caught): boolean => this.handling([one]).steps[0]?.kind === "rethrow";
    return classes.every(isRethrown) && !this.references.some(isWritten);
  }

  /** Whether `handling` accounts for all that happens to the error: it is not replaced, or rethrown from a loop or a switch. */
  get isUnderstood(): boolean {
    const { block, variableDeclaration } = this.statement.catchClause;
    const isFollowed = (node: ts.Node): boolean =>
      ts.findAncestor(node.parent, (at) => !ts.isBlock(at) && !ts.isIfStatement(at)) === block.parent;
    return (
      (!variableDeclaration || ts.isIdentifier(variableDeclaration.name)) &&
      !this.references.some(isWritten) &&
      ownNodes(block).every((node) => !this.isRethrow(node) || isFollowed(node))
    );
  }

  handling(classes: readonly Caught[]): Handling {
    return this.through(this.statement.catchClause.block.statements, classes);
  }

  /** Those of the classes that can reach a rethrow. */
  rethrown(classes: readonly ErrorClass[]): ErrorClass[] {
    const reaching = leavesOf(this.handling(classes)).flatMap((step) => (step.kind === "rethrow" ? step.classes : []));
    return classes.filter((errorClass) => reaching.includes(errorClass));
  }

  /** Whether some path does more with such an error than throw it again. */
  dealsWith(errorClass: ErrorClass): boolean {
    const handling = this.handling([errorClass]);
    const leaves = (node: ts.Node): boolean =>
      ts.isReturnStatement(node) ||
      ts.isBreakOrContinueStatement(node) ||
      (ts.isThrowStatement(node) && !this.isRethrow(node));
    return (
      handling.completes.length > 0 || leavesOf(handling).some(({ statement }) => ownNodes(statement).some(leaves))
    );
  }

  isRethrow(node: ts.Node): node is ts.ThrowStatement {
    return ts.isThrowStatement(node) && this.isCaught(node.expression);
  }

  private through(statements: readonly ts.Statement[], classes: readonly Caught[]): Handling {
    const steps: HandlingStep[] = [];
    let completes = classes;
    for (const statement of statements) {
      if (completes.length === 0) break;
      const next = this.after(statement, completes);
      steps.push(...next.steps);
      completes = next.completes;
    }
    return { steps, completes };
  }

  private after(statement: ts.Statement, classes: readonly Caught[]): Handling {
    if (this.isRethrow(statement)) return { steps: [{ kind: "rethrow", statement, classes }], completes: [] };
    if (ts.isBlock(statement)) return this.through(statement.statements, classes);
    const depends = (node: ts.Node): boolean => this.isRethrow(node) || this.classTestedBy(node) !== undefined;
    if (!ts.isIfStatement(statement) || !ownNodes(statement).some(depends))
      return { steps: [{ kind: "keep", statement }], completes: canComplete(statement) ? classes : [] };

    const { expression, thenStatement, elseStatement } = statement;
    const where = (outcome: boolean): Caught[] => classes.filter((one) => this.truthOf(expression, one) !== !outcome);
    const [passing, failing] = [where(true), where(false)];
    const yes = this.through([thenStatement], passing);
    const no = this.through(elseStatement ? [elseStatement] : [], failing);
    if (passing.length === 0 || failing.length === 0) return passing.length === 0 ? no : yes;
    const completes = classes.filter((one) => yes.completes.includes(one) || no.completes.includes(one));
    return { steps: [{ kind: "branch", statement, yes, no }], completes };
  }

  /** Undefined where the class does not settle it, or where more than `instanceof` would have run. */
  private truthOf(condition: ts.Expression, caught: Caught): boolean | undefined {
    const node = withoutParentheses(condition);
    if (isNegation(node)) {
      const inner = this.truthOf(node.operand, caught);
      return inner === undefined ? undefined : !inner;
    }
    if (isBinary(node, SyntaxKind.AmpersandAmpersandToken, SyntaxKind.BarBarToken)) {
      const left = this.truthOf(node.left, caught);
      const goesOn = left === (node.operatorToken.kind === SyntaxKind.AmpersandAmpersandToken);
      return goesOn ? this.truthOf(node.right, caught) : left;
    }
    const tested = this.classTestedBy(node);
    if (!tested || caught === OTHER) return tested && false;
    // An error that is typed as a base class may be of the subclass.
    return extendsClass(caught, tested) || (extendsClass(tested, caught) ? undefined : false);
  }

  /** The `Missing` of `error instanceof Missing`. */
  private classTestedBy(node: ts.Node): ErrorClass | undefined {
    if (!isBinary(node, SyntaxKind.InstanceOfKeyword) || !this.isCaught(node.left)) return undefined;
    const { types, checker } = this.analysis;
    const found = checker.getSymbolAtLocation(node.right);
    const symbol = found && types.original(found);
    const [tested] = (symbol && errorClassesOf(this.analysis, checker.getDeclaredTypeOfSymbol(symbol))) ?? [];
    return tested && hasOwnInstanceTest(tested) ? undefined : tested;
  }

  private isCaught(expression: ts.Expression): boolean {
    return this.references.some((reference) => reference === withoutWrappers(expression));
  }
}

/** With `static [Symbol.hasInstance]`, `instanceof` can say yes to an error of any class. */
function hasOwnInstanceTest(errorClass: ErrorClass): boolean {
  return ancestryOf(errorClass).some(
    ({ valueDeclaration: declaration }) =>
      declaration &&
      ts.isClassLike(declaration) &&
      declaration.members.some(({ name }) => name?.getText().includes("hasInstance")),
  );
}

/** The steps without their branches. */
export function leavesOf({ steps }: Handling): HandlingStep[] {
  return steps.flatMap((step) => (step.kind === "branch" ? [...leavesOf(step.yes), ...leavesOf(step.no)] : step));
}
