// What one declaration leads to: its signatures, its uses, the declarations it is tied to, and what blocks it.
import { firstOf, memoize, once, unique } from "../../collections.js";
import { boundSymbol, ts } from "../../compiler.js";
import { moduleKey } from "../../files/source-kinds.js";
import { blocked, type Blocker } from "../../vocabulary/blocker.js";
import { indirectUsesOf } from "../hazards/index.js";
import { mayMeet } from "../hazards/neighbours.js";
import type { Policy } from "../hazards/policy.js";
import { type Mention, unreadNames } from "../hazards/unread-files.js";
import type { Analysis } from "../semantics/analysis.js";
import { expressionOf, isDestructuredKey, referenceFinder } from "../semantics/references.js";
import { isUntyped } from "../semantics/types.js";
import { isUnresolvedImport, specifierOf, unresolvedImports } from "../semantics/unresolved.js";
import { isConst, withoutParentheses, withoutWrappers } from "../syntax/expressions.js";
import { isInlineFunction, nameOf } from "../syntax/functions.js";
import { isMember, type Member } from "../syntax/members.js";
import { alias, definitionOf } from "./definitions.js";
import { droppedTypeFinder } from "./dropped-types.js";
import { heritageOf } from "./heritage.js";
import { destinationsOf } from "./literal-destinations.js";
import { lookalikeFinder } from "./lookalikes.js";
import { memberTable } from "./member-table.js";
import { classifyString, possibleKeysAmong } from "./string-uses.js";
import { spyNamedBy } from "./stubs/mocks.js";
import { classifySpy } from "./stubs/settings.js";
import { isKnownStandIn, standInsFor } from "./stubs/stand-ins.js";
import { Ties } from "./ties.js";
import { classifyTypeQuery, typeQueryOf } from "./type-queries.js";
import { canReach } from "./untyped-uses.js";
import { type Classified, classifyFunctionUse, classifyGetterUse } from "./uses.js";

interface Kin {
  readonly declarations: readonly ts.Declaration[];
  readonly uses: readonly ts.Node[];
}

export class Connections {
  private readonly heritage = once(() => heritageOf(this.analysis));
  private readonly indirectUses = once(() => indirectUsesOf(this.analysis, this.policy));
  private readonly unread = once(() => unreadNames(this.analysis));
  private readonly tableOf = memoize((name: string) => memberTable(this.analysis, name));
  private readonly possibleKeysOf = memoize((name: string) =>
    possibleKeysAmong(this.analysis, this.tableOf(name).strings),
  );
  private readonly spyNamesOf = memoize((name: string) => this.tableOf(name).strings.filter(spyNamedBy));
  private readonly findLookalikes = once(() => lookalikeFinder(this.analysis, this.heritage()));
  private readonly lookalikesOf = memoize((name: string) => this.findLookalikes()(name, this.tableOf(name)));
  private readonly findDroppedTypes = once(() => droppedTypeFinder(this.analysis));
  private readonly droppedTypesOf = memoize((name: string) => this.findDroppedTypes()(name, this.tableOf(name)));
  private readonly unresolvedModules = once(
    () => new Map(unresolvedImports(this.analysis).map((node) => [moduleKey(node.text), node])),
  );

  /** The members of one name that the code declares, passes or casts as each other. */
  private readonly contractsOf = memoize(
    (name: string) =>
      new Ties([
        ...(this.heritage().contracts.get(name) ?? []),
        ...(this.indirectUses().contracts.get(name) ?? []),
        ...this.tableOf(name).contracts,
        ...unique(this.droppedTypesOf(name).contracts),
        ...[...this.destinationsOf(name)].map(([member, { contract }]) => [member, ...contract]),
      ]),
  );

  private readonly kinOfGroup = memoize((declarations: ts.Declaration[]): Kin => {
    const accessesTo = (one: ts.Declaration): ts.Node[] => this.tableOf(nameOf(one) ?? "").accesses.get(one) ?? [];
    return { declarations, uses: declarations.flatMap(accessesTo) };
  });

  /** An import or re-export of this name from a module that does not resolve may well be ours. */
  private readonly unresolvedImportOf = memoize((name: string): Blocker | undefined => {
    const { index, checker } = this.analysis;
    const lost = index.named(name).find(({ parent }) => {
      const symbol =
        ts.isImportOrExportSpecifier(parent) && specifierOf(parent) && checker.getSymbolAtLocation(parent.name);
      return symbol && isUnresolvedImport(this.analysis, symbol);
    });
    return lost && blocked("unresolved-import", lost);
  });

  /** Where the object literals with a function of this name end up. */
  private readonly destinationsOf = memoize((name: string) => {
    const { declarations, implementers } = this.tableOf(name);
    const loose = declarations.filter(
      (member) =>
        ts.isObjectLiteralExpression(member.parent) && !implementers.has(member) && this.holdsFunction(member),
    );
    return new Map(
      loose.map((member) => [member, destinationsOf(this.analysis, member, name, member.parent as ts.Expression)]),
    );
  });

  constructor(
    readonly analysis: Analysis,
    readonly policy: Policy,
  ) {}

  /** Adds the declaration's signatures to the list, and yields the rest. */
  *of(declaration: ts.NamedDeclaration, signatures: ts.SignatureDeclaration[]): Generator<Classified> {
    yield* definitionOf(this.analysis, declaration, signatures);
    yield* this.referencesTo(declaration);
    for (const node of this.indirectUses().automocks.get(declaration) ?? [])
      yield { kind: "mock", node, start: "unset" };
    yield this.indirectUses().blockerOf(declaration) ?? this.heritage().blockers.get(declaration);
  }

  /** A member and all that the code ties it to, with their uses, leaving out what only has the same shape. */
  declaredKinOf(member: Member): Kin {
    return this.kinOfGroup(this.contractsOf(nameOf(member) ?? "").groupOf(member));
  }

  looseLookalikesOf(member: Member): readonly Member[] {
    return this.lookalikesOf(nameOf(member) ?? "").loose.get(member) ?? [];
  }

  private referencesTo(declaration: ts.NamedDeclaration): Iterable<Classified> {
    if (!isMember(declaration)) return this.referencesToName(declaration);
    const name = nameOf(declaration);
    if (name === undefined) return [blocked("dynamic-access", declaration.name)];
    return this.referencesToMember(declaration, name);
  }

  private *referencesToName(declaration: ts.NamedDeclaration): Generator<Classified> {
    const { analysis } = this;
    const { name: given } = declaration;
    const bound = given && ts.isIdentifier(given) ? analysis.types.symbolOf(given) : boundSymbol(declaration);
    if (!bound) return yield blocked("passed-as-value", declaration);
    const { mentions, names, isExported } = referenceFinder(analysis)(analysis.checker.getMergedSymbol(bound));
    for (const mention of mentions) {
      const query = typeQueryOf(mention);
      if (isDestructuredKey(mention)) yield destructured(mention.parent);
      else if (query) yield* classifyTypeQuery(analysis, query);
      else yield classifyFunctionUse(analysis, expressionOf(mention));
    }
    if (!isExported) return;
    for (const name of names) {
      yield this.namedOutOfSight(name, declaration);
      const table = this.tableOf(name);
      const byKey = table.accesses.get(declaration)?.find(ts.isElementAccessExpression);
      if (byKey) yield blocked("string-reference", byKey);
      else yield this.untypedUseOf(declaration, name) ?? table.blockers.get(declaration);
      // A namespace or a module object is an object like any other: a spy can stub it.
      for (const text of this.spyNamesOf(name))
        yield classifySpy(analysis, text, (object) => {
          const member = analysis.types.propertyOf(object, name);
          return member !== undefined && (analysis.types.original(member).declarations?.includes(declaration) ?? false);
        });
    }
  }

  private *referencesToMember(member: Member, name: string): Generator<Classified> {
    const { analysis } = this;
    const { types } = analysis;
    const table = this.tableOf(name);
    const isGetter = ts.isGetAccessor(member);
    for (const ties of [this.contractsOf(name), this.lookalikesOf(name).ties, this.droppedTypesOf(name).tiesOfCalls()])
      yield* ties.neighboursOf(member).map(alias);
    for (const access of table.accesses.get(member) ?? []) {
      if (ts.isBindingElement(access)) yield isGetter ? blocked("property-contract", access) : destructured(access);
      else yield isGetter ? classifyGetterUse(access) : classifyFunctionUse(analysis, access);
    }
    yield table.blockers.get(member);
    for (const query of table.queries.get(member) ?? []) yield* classifyTypeQuery(analysis, query);
    if (ts.isPrivateIdentifier(member.name)) return;

    yield this.untypedUseOf(member, name) ?? this.nearTo(member, this.unread().words.get(name));
    yield* standInsFor(analysis, member, table);
    for (const text of this.spyNamesOf(name))
      yield classifySpy(analysis, text, (object) => types.declarationsOf(object, name).includes(member));
    const isOurs = (object: ts.Expression): boolean => {
      const type = types.of(withoutWrappers(object));
      return isUntyped(type) || types.declarationsOf(type, name).includes(member);
    };
    yield firstOf(this.possibleKeysOf(name), (uses) => classifyString(analysis, uses, member, isOurs));
    yield this.droppedTypesOf(name).blockers.get(member);

    const { holders = [], blocker } = this.destinationsOf(name).get(member) ?? {};
    yield blocker && !isKnownStandIn(analysis, member) ? blocker : undefined;
    for (const holder of holders) yield this.policy.frameworkBlocker(holder) ?? this.indirectUses().blockerOf(holder);
  }

  /** Whether an export of this name may be imported by something that the program does not hold. */
  private namedOutOfSight(name: string, declaration: ts.Node): Blocker | undefined {
    if (name !== "default")
      return this.nearTo(declaration, this.unread().words.get(name)) ?? this.unresolvedImportOf(name);
    const key = moduleKey(declaration.getSourceFile().fileName);
    const lost = this.unresolvedModules().get(key);
    return this.nearTo(declaration, this.unread().modules.get(key)) ?? (lost && blocked("unresolved-import", lost));
  }

  private nearTo(declaration: ts.Node, mentions: readonly Mention[] = []): Blocker | undefined {
    return mentions.find(({ at }) => mayMeet(this.analysis, at, declaration));
  }

  private untypedUseOf(declaration: ts.NamedDeclaration, name: string): Blocker | undefined {
    return this.tableOf(name).untyped.find(({ at }) => canReach(this.analysis, at, declaration, name));
  }

  private holdsFunction(member: Member): boolean {
    const value = ts.isPropertyAssignment(member) ? withoutParentheses(member.initializer) : member.name;
    return (
      ts.isFunctionLike(member) ||
      isInlineFunction(value) ||
      (ts.isIdentifier(value) && this.analysis.types.of(value).getCallSignatures().length > 0)
    );
  }
}

function destructured(element: ts.BindingElement): Classified {
  const isPlain = ts.isIdentifier(element.name) && !element.initializer;
  const isParameter = ts.isParameter(ts.walkUpBindingElementsAndPatterns(element));
  return isPlain && (isConst(element) || isParameter) ? alias(element) : blocked("passed-as-value", element);
}
