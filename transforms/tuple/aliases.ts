// type Fallible<T> = [Error, null] | [null, T]   ->   type Fallible<T> = Result<T, Error>
import { promisedTypeNode } from "../../src/analysis/functions.js";
import { siteBlocker } from "../../src/analysis/policy.js";
import { referenceFinder } from "../../src/analysis/references.js";
import { contains } from "../../src/analysis/syntax.js";
import { groupBy, remember, unique } from "../../src/collections.js";
import { ts } from "../../src/compiler.js";
import { type Code, code, sequence } from "../../src/edit/code.js";
import { commentsIn } from "../../src/edit/comments.js";
import type { FilePlan } from "../../src/plan/file-plan.js";
import { lines } from "../../src/plan/statements.js";
import type { Survey } from "../../src/plan/transform.js";
import type { TupleChange } from "./index.js";
import { containerType } from "./pair-type.js";
import { haveSameRoles } from "./pairs.js";

/** An alias is rewritten where converted code alone uses it. Otherwise it stays, and each signature spells its Result out. */
export class Aliases {
  readonly files: readonly ts.SourceFile[];
  private readonly survey: Survey;
  private readonly users = new Map<ts.TypeAliasDeclaration, Set<TupleChange>>();

  constructor(survey: Survey, changes: readonly TupleChange[]) {
    this.survey = survey;
    const spellings = changes.flatMap((change) => spelledTypes(change).map((node) => ({ node, change })));
    const byFile = groupBy(spellings, ({ node }) => node.getSourceFile());
    for (const alias of unique(spellings.flatMap(({ node }) => this.aliasIn(promisedTypeNode(node) ?? node) ?? []))) {
      const symbol = survey.types.symbolOf(alias.name);
      const mentions = symbol ? referenceFinder(survey)(symbol).mentions : [];
      const owners = mentions.map(
        (mention) => byFile.get(mention.getSourceFile())?.find(({ node }) => contains(node, mention))?.change,
      );
      const [first] = owners;
      const agree = first && owners.every((owner) => owner && haveSameRoles(owner.facts.layout, first.facts.layout));
      if (
        !agree ||
        siteBlocker(survey, alias) ||
        survey.policy.isPublic(alias) ||
        !survey.index.files.includes(alias.getSourceFile())
      )
        continue;
      for (const owner of owners) if (owner) remember(this.users, alias, () => new Set<TupleChange>()).add(owner);
    }
    this.files = unique([...this.users.keys()].map((alias) => alias.getSourceFile()));
  }

  /** Whether an annotation names an alias that now means the Result. */
  isRewritten(plan: FilePlan, annotation: ts.TypeNode): boolean {
    const alias = this.aliasIn(annotation);
    return alias !== undefined && this.ownersOf(plan, alias).length > 0;
  }

  rewriteIn(plan: FilePlan): void {
    for (const alias of this.users.keys()) {
      const owners = alias.getSourceFile() === plan.file ? this.ownersOf(plan, alias) : [];
      if (owners[0]) this.rewrite(plan, alias, owners[0], owners);
    }
  }

  private rewrite(
    plan: FilePlan,
    alias: ts.TypeAliasDeclaration,
    { facts }: TupleChange,
    owners: readonly TupleChange[],
  ): void {
    const { editor } = plan;
    const promised = promisedTypeNode(alias.type);
    const written = promised ?? alias.type;
    const equals = alias.getChildren().find(({ kind }) => kind === ts.SyntaxKind.EqualsToken) ?? alias.name;
    editor.replace(alias, owners, () => {
      const type = containerType(plan, facts.layout, this.survey.types.of(written), alias.type, written);
      const comments = commentsIn(alias)
        .filter(({ start }) => start >= equals.end)
        .map(({ start, end }) => editor.range(start, end));
      const whole: Code | undefined = type && promised ? code`Promise<${type}>` : type;
      return (
        whole &&
        lines(alias, [
          ...comments,
          sequence([editor.range(alias.getStart(), equals.end), " ", whole, editor.range(alias.type.end, alias.end)]),
        ])
      );
    });
  }

  private ownersOf(plan: FilePlan, alias: ts.TypeAliasDeclaration): TupleChange[] {
    const owners = [...(this.users.get(alias) ?? [])];
    return owners.every((owner) => plan.accepts(owner)) ? owners : [];
  }

  private aliasIn(type: ts.TypeNode): ts.TypeAliasDeclaration | undefined {
    const symbol = ts.isTypeReferenceNode(type) ? this.survey.checker.getSymbolAtLocation(type.typeName) : undefined;
    return symbol && this.survey.types.original(symbol).declarations?.find(ts.isTypeAliasDeclaration);
  }
}

/** The annotations that a change rewrites or removes. */
function spelledTypes({ family, facts }: TupleChange): ts.TypeNode[] {
  const held = [...facts.consumers.values()].flatMap(
    (consumer) => (consumer.kind === "held" && consumer.holder.type) || [],
  );
  return [...family.signatures.flatMap(({ type }) => type ?? []), ...held];
}
