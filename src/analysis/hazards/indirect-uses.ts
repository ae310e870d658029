import { append } from "../../collections.js";
import type { ts } from "../../compiler.js";
import { type Blocker, blocked } from "../../vocabulary/blocker.js";
import type { Reason } from "../../vocabulary/reasons/index.js";
import { isOwnCode } from "../../workspace/workspace.js";
import type { Analysis } from "../semantics/analysis.js";
import { presentMembers } from "../semantics/types.js";
import { withoutWrappers } from "../syntax/expressions.js";

/** The declarations that some code reaches without naming them. */
export class IndirectUses {
  readonly analysis: Analysis;
  readonly blockers = new Map<ts.Node, Blocker>();
  /** By member name: declarations that a cast or a call into a library lets stand in for each other. */
  readonly contracts = new Map<string, ts.Declaration[][]>();
  private readonly fullyBlocked = new Set<ts.Type>();

  constructor(analysis: Analysis) {
    this.analysis = analysis;
  }

  /** The type of an expression whatever it is cast to. */
  realTypeOf(expression: ts.Expression): ts.Type {
    return this.analysis.types.of(withoutWrappers(expression));
  }

  ownMembersOf(type: ts.Type): ts.Declaration[] {
    const { checker, types } = this.analysis;
    return presentMembers(checker.getApparentType(type))
      .filter((member) => !checker.isArrayType(member))
      .flatMap((object) => object.getProperties())
      .flatMap((symbol) => types.original(symbol).declarations ?? [])
      .filter((member) => isOwnCode(member.getSourceFile()));
  }

  link(source: ts.Type, target: ts.Type): void {
    const { types, checker } = this.analysis;
    const expected =
      source === target
        ? []
        : presentMembers(target).flatMap((member) => checker.getApparentType(member).getProperties());
    for (const { name } of expected) {
      const own = types.declarationsOf(source, name);
      if (own.length > 0) append(this.contracts, name, [...own, ...types.declarationsOf(target, name)]);
    }
  }

  blockAll(type: ts.Type, reason: Reason, at: ts.Node): void {
    if (this.fullyBlocked.has(type)) return;
    this.fullyBlocked.add(type);
    this.block(this.ownMembersOf(type), reason, at);
  }

  blockNamed(type: ts.Type, names: readonly string[], reason: Reason, at: ts.Node): void {
    for (const name of names) this.block(this.analysis.types.declarationsOf(type, name), reason, at);
  }

  block(declarations: readonly ts.Node[], reason: Reason, at: ts.Node): void {
    for (const declaration of declarations) {
      if (!this.blockers.has(declaration)) this.blockers.set(declaration, blocked(reason, at));
    }
  }
}
