// What the producers and consumers of one file know of each other.
import type { ts } from "../../src/compiler.js";
import type { Code } from "../../src/edit/code.js";
import type { FilePlan } from "../../src/plan/file-plan.js";
import type { Roles, Variant } from "./layout.js";
import type { TupleChange } from "./shape.js";

export class Pairs {
  readonly plan: FilePlan;
  /** For each returned expression that is not a literal: the converted function that returns it. */
  readonly returners = new Map<ts.Node, TupleChange>();
  /** For each returned expression that is another function's pair: that function. */
  readonly forwarded = new Map<ts.Node, TupleChange>();
  /** Reads of an error slot that are known to be in a failure, with the variable that holds it. */
  readonly failures = new Map<
    ts.Node,
    { readonly variable: Code; readonly pairType: ts.Type; readonly roles: Roles }
  >();

  constructor(plan: FilePlan) {
    this.plan = plan;
  }
}

/** A Result, or an Option where the pair has no error. */
export interface Container {
  make(variant: Variant, payload: Code): Code;
  is(variant: Variant, container: Code): Code;
  payload(variant: Variant, container: Code): Code;
  payloadOr(variant: Variant, container: Code, fallback: Code): Code;
}

export function containerOf({ option, result }: FilePlan, { error }: Roles): Container {
  if (error === undefined) {
    return {
      make: (variant, payload) => (variant === "ok" ? option.some(payload) : option.none()),
      is: (variant, container) => (variant === "ok" ? option.isSome(container) : option.isNone(container)),
      payload: (_, container) => option.value(container),
      payloadOr: (_, container, fallback) => option.unwrapOr(container, fallback),
    };
  }
  return {
    make: (variant, payload) => (variant === "ok" ? result.ok(payload) : result.err(payload)),
    is: (variant, container) => (variant === "ok" ? result.isOk(container) : result.isErr(container)),
    payload: (variant, container) => (variant === "ok" ? result.value(container) : result.error(container)),
    payloadOr: (variant, container, fallback) =>
      variant === "ok" ? result.unwrapOr(container, fallback) : result.errorOr(container, fallback),
  };
}

export function haveSameRoles(a: Roles, b: Roles): boolean {
  return a.flag === b.flag && a.value === b.value && a.error === b.error;
}
