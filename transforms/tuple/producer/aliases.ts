// type Fallible<T> = [Error, null] | [null, T]   ->   type Fallible<T> = Result<T, Error>
import { siteBlocker } from "../../../src/analysis/hazards/policy.js";
import { referenceFinder } from "../../../src/analysis/semantics/references.js";
import { contains } from "../../../src/analysis/syntax/expressions.js";
import { isNamedType, type NamedType, promisedTypeNode, unionMembers } from "../../../src/analysis/syntax/functions.js";
import { groupBy, remember, unique } from "../../../src/collections.js";
import { ts } from "../../../src/compiler.js";
import { code, sequence } from "../../../src/edit/code.js";
import { hasComments, isCommented } from "../../../src/edit/comments.js";
import { ALL_WRAPPERS } from "../../../src/libraries/index.js";
import type { FilePlan } from "../../../src/plan/file-plan.js";
import { lines } from "../../../src/plan/statements.js";
import type { Survey } from "../../../src/plan/transform.js";
import type { Change } from "../../../src/vocabulary/change.js";
import { isOwnCode } from "../../../src/workspace/file-kinds.js";
import { annotationOf } from "../callers/consumers.js";
import type { PairLayout } from "../layout/layout.js";
import { containerType } from "../layout/pair-type.js";
import { haveSameRoles } from "../layout/roles.js";
import type { TupleChange } from "../shape.js";
import { droppedComments } from "./comments.js";

interface Annotation {
  readonly node: ts.TypeNode;
  readonly change: TupleChange;
}

interface AliasPlan {
  /** The changes that must all be made for it. */
  readonly owners: readonly TupleChange[];
  readonly isRewritten: boolean;
}

/**
 * A named type that only converted code uses is rewritten if it is the whole pair. It is removed if it is one variant,
 * or if its name would stand in the way of the real Result. Any other stays, and signatures spell their Result out.
 */
export class Aliases {
  readonly files: readonly ts.SourceFile[];
  private readonly annotations: Map<ts.SourceFile, Annotation[]>;
  private readonly plans = new Map<NamedType, AliasPlan | undefined>();
  private readonly byFile: Map<ts.SourceFile, NamedType[]>;

  constructor(
    private readonly survey: Survey,
    changes: readonly TupleChange[],
  ) {
    const annotations = changes.flatMap((change) => annotationsOf(change).map((node) => ({ node, change })));
    this.annotations = groupBy(annotations, ({ node }) => node.getSourceFile());
    const named = new Set(annotations.flatMap(({ node }) => this.namedIn(node)));
    for (const type of named)
      for (const part of ts.isTypeAliasDeclaration(type) ? this.namedIn(type.type) : []) named.add(part);
    this.byFile = groupBy(
      [...named].filter((type) => this.planFor(type, named)).sort((a, b) => a.pos - b.pos),
      (type) => type.getSourceFile(),
    );
    this.files = [...this.byFile.keys()];
  }

  /** Whether an annotation names an alias that now means the Result. */
  isRewritten(plan: FilePlan, annotation: ts.TypeNode): boolean {
    const named = this.declarationOf(annotation);
    const planned = named && this.plans.get(named);
    return planned !== undefined && planned.isRewritten && planned.owners.every((owner) => plan.accepts(owner));
  }

  rewriteIn(plan: FilePlan): void {
    for (const type of this.byFile.get(plan.file) ?? []) {
      const { owners = [], isRewritten } = this.plans.get(type) ?? {};
      const [first] = owners;
      if (!first || !owners.every((owner) => plan.accepts(owner))) continue;
      const isValueOptional = owners.some(({ shape }) => shape.layout.isValueOptional);
      if (isRewritten && ts.isTypeAliasDeclaration(type))
        this.rewrite(plan, type, { ...first.shape.layout, isValueOptional }, owners);
      // Only the comments of a top-level type are carried over to the code that used it.
      else if (ts.isSourceFile(type.parent) || !(hasComments(type) || isCommented(type)))
        plan.editor.remove(type, owners);
    }
  }

  private planFor(type: NamedType, all: ReadonlySet<NamedType>): AliasPlan | undefined {
    return remember(this.plans, type, () => {
      const { survey } = this;
      // A type that mentions itself is left alone.
      this.plans.set(type, undefined);
      const symbol = survey.types.symbolOf(type.name);
      if (!symbol || !isOwnCode(type) || siteBlocker(survey, type) || survey.policy.isPublic(type)) return undefined;
      const { mentions, names } = referenceFinder(survey)(symbol);
      const users = mentions.map((mention) => {
        const annotation = this.annotations.get(mention.getSourceFile())?.find(({ node }) => contains(node, mention));
        const outer = ts.findAncestor(mention, ts.isTypeAliasDeclaration);
        const whole = annotation && this.declarationOf(promisedTypeNode(annotation.node) ?? annotation.node);
        if (annotation) return { owners: [annotation.change], isWhole: whole === type };
        return { owners: outer && all.has(outer) ? this.planFor(outer, all)?.owners : undefined, isWhole: false };
      });
      const owners = unique(users.flatMap((user) => user.owners ?? []));
      const [first] = owners;
      if (!first || users.some((user) => !user.owners)) return undefined;

      const isUniform =
        users.every(({ isWhole }) => isWhole) &&
        owners.every(({ shape }) => haveSameRoles(shape.layout, first.shape.layout));
      const isRewritten =
        isUniform && ts.isTypeAliasDeclaration(type) && !ALL_WRAPPERS.some(({ name }) => name === type.name.text);
      const isReexported = [...names].some((name) =>
        survey.index.named(name).some(({ parent }) => ts.isExportSpecifier(parent)),
      );
      return isRewritten || (!isReexported && symbol.declarations?.length === 1) ? { owners, isRewritten } : undefined;
    });
  }

  private rewrite(plan: FilePlan, alias: ts.TypeAliasDeclaration, layout: PairLayout, owners: readonly Change[]): void {
    const { editor } = plan;
    const promised = promisedTypeNode(alias.type);
    const written = promised ?? alias.type;
    const equals = alias.getChildren().find(({ kind }) => kind === ts.SyntaxKind.EqualsToken) ?? alias.name;
    editor.replace(alias, owners, () => {
      const type = containerType(plan, layout, this.survey.types.of(written), alias.type, written);
      if (!type) return undefined;
      const comments = droppedComments(alias, type)
        .filter(({ start }) => start >= equals.end && start < alias.type.end)
        .map(({ start, end }) => editor.range(start, end));
      const [head, tail] = [editor.range(alias.getStart(), equals.end), editor.range(alias.type.end, alias.end)];
      return lines(alias, [...comments, sequence([head, " ", promised ? code`Promise<${type}>` : type, tail])]);
    });
  }

  /** The named types that make up a pair's type, as opposed to those of its slots. */
  private namedIn(type: ts.TypeNode): NamedType[] {
    return unionMembers(promisedTypeNode(type) ?? type).flatMap((member) => this.declarationOf(member) ?? []);
  }

  private declarationOf(type: ts.TypeNode): NamedType | undefined {
    const symbol = ts.isTypeReferenceNode(type) ? this.survey.checker.getSymbolAtLocation(type.typeName) : undefined;
    return symbol && this.survey.types.original(symbol).declarations?.find(isNamedType);
  }
}

/** The annotations that a change rewrites or removes. */
function annotationsOf({ family, shape }: TupleChange): ts.TypeNode[] {
  const held = [...shape.consumers.values()].flatMap(
    (consumer) => (consumer.kind === "held" && annotationOf(consumer.holder)) || [],
  );
  return [...family.signatures.flatMap(({ type }) => type ?? []), ...held];
}
