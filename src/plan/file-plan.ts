import type { Analysis } from "../analysis/semantics/analysis.js";
import { isImplementation } from "../analysis/syntax/functions.js";
import { remember } from "../collections.js";
import { ts } from "../compiler.js";
import type { Code, Form, Note } from "../edit/code.js";
import { Editor } from "../edit/editor.js";
import { Names } from "../edit/names.js";
import { type Style, styleOf } from "../edit/style.js";
import type { OptionSyntax, ResultSyntax, Target } from "../targets/target.js";
import type { Blocker } from "../vocabulary/blocker.js";
import type { Change } from "../vocabulary/change.js";
import { Returns } from "./returns.js";

/** Refinements outlive a plan: the same one must be meant in the next round. */
export type Refinements = Map<ts.Node, Map<string, Change>>;

/** One choice of changes. Its answers never change, so what follows from it can be remembered by its identity. */
export type IsAccepted = (change: Change) => boolean;

/** What the transforms share while they plan one file. */
export class FilePlan {
  readonly editor: Editor;
  readonly names: Names;
  readonly returns: Returns;
  readonly option: OptionSyntax;
  readonly result: ResultSyntax;
  readonly runtime: Target["runtime"];
  /** The statements that some transform rewrites whole. */
  readonly claimed = new Set<ts.Node>();
  /** The conflicts that hold whatever is rendered. */
  readonly conflicts: Note[] = [];

  /** Steps that need to see every transform's edits. They run once all have planned. */
  readonly lastSteps: (() => void)[] = [];

  private readonly kept = new Map<ts.Node, Blocker>();
  private readonly answers = new Map<Change, boolean>();
  private readonly premises: ((isAccepted: IsAccepted) => boolean)[] = [];

  constructor(
    readonly file: ts.SourceFile,
    readonly analysis: Analysis,
    { option, result, runtime }: Target,
    private readonly isAccepted: IsAccepted,
    private readonly refinements: Refinements,
  ) {
    this.editor = new Editor(file);
    this.names = new Names(analysis);
    this.returns = new Returns(this);
    this.runtime = runtime;
    const formed =
      <Rest extends unknown[]>(kind: Exclude<Form["kind"], "none">, build: (inner: Code, ...rest: Rest) => Code) =>
      (inner: Code, ...rest: Rest): Code => ({ ...build(inner, ...rest), form: { kind, inner } });
    this.option = {
      ...option,
      type: formed("some", option.type),
      some: formed("some", option.some),
      from: formed("from", option.from),
      none: () => ({ ...option.none(), form: { kind: "none" } }),
    };
    this.result = { ...result, ok: formed("ok", result.ok), err: formed("err", result.err) };
  }

  get style(): Style {
    return styleOf(this.file);
  }

  accepts(change: Change): boolean {
    return remember(this.answers, change, () => this.isAccepted(change));
  }

  /** Something that follows from many changes at once. The plan holds as long as its `digest` stays the same. */
  derived<Value>(from: (isAccepted: IsAccepted) => Value, digest: (value: Value) => string): Value {
    const value = from(this.isAccepted);
    const expected = digest(value);
    this.premises.push((isAccepted) => digest(from(isAccepted)) === expected);
    return value;
  }

  /** Whether another choice gives every answer that this plan rests on, and so the same plan. */
  holdsUnder(isAccepted: IsAccepted): boolean {
    const isSame = [...this.answers].every(([change, answer]) => isAccepted(change) === answer);
    return isSame && this.premises.every((holds) => holds(isAccepted));
  }

  /** A nicer way to write a node, which has a plainer way to fall back on. Undefined once it has failed to type-check. */
  refinement(node: ts.Node, name: string): Change | undefined {
    const change = remember(
      remember(this.refinements, node, () => new Map<string, Change>()),
      name,
      () => localChange(name, node, []),
    );
    return this.accepts(change) ? change : undefined;
  }

  /** The first transform to claim a statement rewrites it. */
  claim(node: ts.Node): boolean {
    return !this.claimed.has(node) && Boolean(this.claimed.add(node));
  }

  /** Tells the later transforms that a statement has to keep its form. */
  keep(statement: ts.Node, why: Blocker): void {
    this.kept.set(statement, why);
  }

  whyKept(statement: ts.Node): Blocker | undefined {
    return this.kept.get(statement);
  }
}

/** A change to the inside of one function. */
export function localChange(transform: string, node: ts.Node, sites: readonly ts.Node[]): Change {
  const hidesTypes = (at: ts.Node): boolean => isImplementation(at) && at.type !== undefined;
  return {
    transform,
    name: "",
    sites,
    files: new Set([node.getSourceFile()]),
    isLocal: ts.findAncestor(node.parent, hidesTypes) !== undefined,
  };
}
