// What the producers and consumers of one file know of each other.
import { ts } from "../../src/compiler.js";
import { type Code, code, lambda, operand, type Part, sequence, textOf } from "../../src/edit/code.js";
import { Precedence } from "../../src/edit/precedence.js";
import type { FilePlan } from "../../src/plan/file-plan.js";
import { inPlaceOf, lines, terminated } from "../../src/plan/statements.js";
import type { Change } from "../../src/vocabulary/change.js";
import type { PairLayout } from "./layout/layout.js";
import type { Literal } from "./layout/literals.js";
import type { Roles, Variant } from "./layout/roles.js";
import type { TupleChange } from "./shape.js";

/** A call whose pair becomes a Result: of a converted function, or of a package's helper. */
export interface PairSource {
  readonly change: Change;
  readonly layout: PairLayout;
  /** For a helper: the type that it claimed for an error, which is `unknown` now. */
  readonly claimedError?: string | undefined;
  /** The pair comes from a package. It is never rebuilt by a bridge, and its review mark goes on the caller's test. */
  readonly isHelper?: boolean;
}

/** A read of the payload of a Result whose variant is known. */
export interface KnownPayload {
  readonly variant: Variant;
  readonly variable: Code;
  readonly pairType: ts.Type;
  readonly source: PairSource;
}

export interface MadePair {
  readonly literal: Literal;
  readonly change: TupleChange;
  readonly signature: ts.SignatureDeclaration;
}

export class Pairs {
  /** For each returned expression that is not a literal: the converted function that returns it. */
  readonly returners = new Map<ts.Node, TupleChange>();
  /** The literals that converted functions return. */
  readonly literals = new Map<ts.Node, MadePair>();
  /** For each returned expression that is a Result by now: what its pair held. */
  readonly forwarded = new Map<ts.Node, PairLayout>();
  readonly payloads = new Map<ts.Node, KnownPayload>();
  /** Reads of a slot that is known to hold a placeholder, with the placeholders that it can hold. */
  readonly placeholders = new Map<ts.Node, readonly string[]>();

  constructor(readonly plan: FilePlan) {}
}

/** A Result, or an Option where the pair has no error. */
export interface Container {
  make(variant: Variant, payload: Code): Code;
  is(variant: Variant, container: Code): Code;
  payload(variant: Variant, container: Code): Code;
  payloadOr(variant: Variant, container: Code, fallback: Code): Code;
  match(container: Code, branches: Record<Variant, { parameter: string; body: Code }>): Code;
}

export function containerOf({ option, result }: FilePlan, { error }: Roles): Container {
  if (error === undefined) {
    return {
      make: (variant, payload) => (variant === "ok" ? option.some(payload) : option.none()),
      is: (variant, container) => (variant === "ok" ? option.isSome(container) : option.isNone(container)),
      payload: (_, container) => option.value(container),
      payloadOr: (_, container, fallback) => option.unwrapOr(container, fallback),
      match: (container, { ok, err }) =>
        option.unwrapOrElse(option.map(container, ok.parameter, ok.body, false), lambda("", err.body)),
    };
  }
  return {
    make: (variant, payload) => (variant === "ok" ? result.ok(payload) : result.err(payload)),
    is: (variant, container) => (variant === "ok" ? result.isOk(container) : result.isErr(container)),
    payload: (variant, container) => (variant === "ok" ? result.value(container) : result.error(container)),
    payloadOr: (variant, container, fallback) =>
      variant === "ok" ? result.unwrapOr(container, fallback) : result.errorOr(container, fallback),
    match: (container, { ok, err }) =>
      result.match(container, lambda(ok.parameter, ok.body), lambda(err.parameter, err.body)),
  };
}

/** A Result that is ignored on purpose says so. */
export function discarded(result: Code): Code {
  const inner = textOf(result).startsWith("await ") ? code`(${result})` : operand(result, Precedence.Unary);
  return sequence(["void ", inner], Precedence.Unary);
}

export function withoutAssertions(node: ts.Expression): ts.Expression {
  return ts.isNonNullExpression(node) || ts.isParenthesizedExpression(node) ? withoutAssertions(node.expression) : node;
}

/** Statements in the place of one. Braces would end the scope of a declaration under a `case`. */
export function severalFor(statement: ts.Statement, statements: readonly Part[]): Code {
  return ts.isVariableStatement(statement) && ts.isCaseOrDefaultClause(statement.parent)
    ? terminated(lines(statement, statements), statement.getSourceFile(), statement.end)
    : inPlaceOf(statement, statements);
}
