// Reading and testing a pair's slots once it is a Result.
import { isUntyped } from "../../src/analysis/semantics/types.js";
import {
  type Inquiry,
  type ValueTest,
  commonOutcome,
  outcomeWhenPresent,
  testOf,
} from "../../src/analysis/semantics/value-tests.js";
import type { ts } from "../../src/compiler.js";
import { type Code, noted, sequence, ternary } from "../../src/edit/code.js";
import { hasComments } from "../../src/edit/comments.js";
import type { FilePlan } from "../../src/plan/file-plan.js";
import { blocked } from "../../src/vocabulary/blocker.js";
import type { SlotRead } from "./consumers.js";
import { type Variant, payloadKey } from "./layout.js";
import { isDiscriminated, payloadTypes } from "./pair-type.js";
import { type Container, containerOf } from "./pairs.js";
import type { TupleChange } from "./shape.js";

/** How a test of a slot comes out in each variant. Undefined where the payload decides. */
export interface SlotTest extends Record<Variant, boolean | undefined> {
  readonly test: ValueTest;
}

export const otherThan = (variant: Variant): Variant => (variant === "ok" ? "err" : "ok");

export class Slots {
  readonly container: Container;
  private readonly plan: FilePlan;
  private readonly change: TupleChange;
  private readonly pairType: ts.Type;

  constructor(plan: FilePlan, change: TupleChange, pairType: ts.Type) {
    this.plan = plan;
    this.change = change;
    this.pairType = pairType;
    this.container = containerOf(plan, change.shape.layout);
  }

  /** Undefined where the test says nothing about the variant. */
  testOf({ key, node }: SlotRead): SlotTest | undefined {
    const test = testOf(this.plan.analysis.types, node);
    if (!test || hasComments(test.node, [node])) return undefined;
    const [ok, err] = [this.outcomeIn("ok", key, test), this.outcomeIn("err", key, test)];
    return ok === err ? undefined : { test, ok, err };
  }

  /** Whether the slot is there in every failure and absent in every success. */
  isErrorOrNothing(key: string): boolean {
    const test = { asks: "nullish", isNegated: false } as const;
    return (
      key === this.change.shape.layout.error &&
      this.outcomeIn("ok", key, test) === true &&
      this.outcomeIn("err", key, test) === false
    );
  }

  /** The slot of a container whose variant is known. */
  within(variant: Variant, { key, node }: SlotRead, container: Code): Code {
    const { layout } = this.change.shape;
    if (key === payloadKey(layout, variant)) return this.container.payload(variant, container);
    const [fill = "undefined", ...others] = layout.fills[variant].get(key) ?? [];
    const test = testOf(this.plan.analysis.types, node);
    const isExact =
      others.length === 0 ||
      (test !== undefined && commonOutcome(test, [fill, ...others]) !== undefined) ||
      /^(\?\?|\|\||\?\.)/.test(this.plan.file.text.slice(node.end, node.end + 20).trimStart());
    return isExact
      ? sequence([fill])
      : noted(sequence([fill]), {
          type: "conflict",
          change: this.change,
          blocker: blocked("null-and-undefined", node),
        });
  }

  /** The slot of a container of either variant. `isName` allows it to be evaluated twice. */
  read(read: SlotRead, container: Code, isName: boolean): Code {
    const { layout } = this.change.shape;
    const { key, node } = read;
    if (key === layout.flag) return this.container.is("ok", container);
    const bridge = { type: "bridge", change: this.change, at: node } as const;
    if (key === layout.value && key !== layout.error)
      return noted(this.container.payloadOr("ok", container, this.within("err", read, container)), bridge);
    if (isName)
      return noted(
        ternary(
          this.container.is("err", container),
          this.within("err", read, container),
          this.within("ok", read, container),
        ),
        bridge,
      );
    const fallback = this.container.payloadOr("err", container, this.within("ok", read, container));
    return noted(
      fallback,
      key === layout.error && key !== layout.value
        ? bridge
        : { type: "conflict", change: this.change, blocker: blocked("pair-escapes", node) },
    );
  }

  private outcomeIn(variant: Variant, key: string, test: Inquiry): boolean | undefined {
    const { types } = this.plan.analysis;
    const { layout } = this.change.shape;
    if (key !== payloadKey(layout, variant)) return commonOutcome(test, layout.fills[variant].get(key) ?? []);
    const payloads = payloadTypes(types, layout, this.pairType, variant);
    const isExact = isDiscriminated(types, layout, this.pairType);
    const mayBeAbsent = (type: ts.Type): boolean => {
      if (isExact) return types.possibleAbsences(type).length > 0;
      return variant === "ok" ? layout.valueAbsence !== "never" : types.bounds(type).some(isUntyped);
    };
    const outcomes = new Set(
      payloads.map((type) => (mayBeAbsent(type) ? undefined : outcomeWhenPresent(types, test, type))),
    );
    return outcomes.size === 1 ? [...outcomes][0] : undefined;
  }
}
