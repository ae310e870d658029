// What one declaration leads to: its signatures, its uses, the declarations it is tied to, and what blocks it.
import { append, firstOf, memoize, once, unique } from "../../collections.js";
import { boundSymbol, ts } from "../../compiler.js";
import { isJavaScript } from "../../files/paths.js";
import { type Blocker, blocked } from "../../vocabulary/blocker.js";
import { indirectUsesOf } from "../hazards/index.js";
import type { Policy } from "../hazards/policy.js";
import { moduleKey, unreadNames } from "../hazards/unread-files.js";
import type { Analysis } from "../semantics/analysis.js";
import { expressionOf, isDestructuredKey, referenceFinder } from "../semantics/references.js";
import { isUntyped } from "../semantics/types.js";
import { isUnresolvedImport, specifierOf, unresolvedImports } from "../semantics/unresolved.js";
import { absenceOf, isConst, withoutParentheses, withoutWrappers } from "../syntax/expressions.js";
import { isAbsentTypeNode, isInlineFunction, nameOf, unionMembers } from "../syntax/functions.js";
import { type Member, isMember } from "../syntax/members.js";
import { heritageOf } from "./heritage.js";
import { destinationsOf } from "./literal-destinations.js";
import { lookalikeFinder } from "./lookalikes.js";
import { mayHoldFunction, memberTable } from "./member-table.js";
import { type Classified, classifyFunctionUse, classifyGetterUse, classifyString } from "./uses.js";

export class Connections {
  private readonly analysis: Analysis;
  private readonly policy: Policy;
  private readonly heritage = once(() => heritageOf(this.analysis));
  private readonly indirectUses = once(() => indirectUsesOf(this.analysis));
  private readonly unread = once(() => unreadNames(this.analysis));
  private readonly tableOf = memoize((name: string) => memberTable(this.analysis, name));
  private readonly findLookalikes = once(() => lookalikeFinder(this.analysis, this.heritage()));
  private readonly lookalikesOf = memoize((name: string) => this.findLookalikes()(name, this.tableOf(name)));
  private readonly unresolvedModules = once(
    () => new Map(unresolvedImports(this.analysis).map((node) => [moduleKey(node.text), node])),
  );

  /** For each declaration of a name, the groups of declarations that it is in. */
  private readonly contractsOf = memoize((name: string) => {
    const all = [
      ...(this.heritage().contracts.get(name) ?? []),
      ...(this.indirectUses().contracts.get(name) ?? []),
      ...this.tableOf(name).contracts,
      ...this.lookalikesOf(name).contracts,
      ...[...this.destinationsOf(name)].map(([member, { contract }]) => [member, ...contract]),
    ];
    const groups = new Map<ts.Node, ts.Declaration[][]>();
    for (const group of all) {
      for (const declaration of group) append(groups, declaration, group);
    }
    return groups;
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

  constructor(analysis: Analysis, policy: Policy) {
    this.analysis = analysis;
    this.policy = policy;
  }

  /** Adds the declaration's signatures to the list, and yields the rest. */
  *of(declaration: ts.NamedDeclaration, signatures: ts.SignatureDeclaration[]): Generator<Classified> {
    yield* this.definitionOf(declaration, signatures);
    yield* this.referencesTo(declaration);
    yield this.indirectUses().blockers.get(declaration) ?? this.heritage().blockers.get(declaration);
  }

  looseLookalikesOf(member: Member): readonly Member[] {
    return this.lookalikesOf(nameOf(member) ?? "").loose.get(member) ?? [];
  }

  /** A declaration that only names another function leads to that one. */
  private *definitionOf(
    declaration: ts.NamedDeclaration,
    signatures: ts.SignatureDeclaration[],
  ): Generator<Classified> {
    const { types, checker } = this.analysis;
    const symbol = boundSymbol(declaration);
    for (const overload of (symbol && checker.getMergedSymbol(symbol).declarations) ?? []) {
      if (ts.isFunctionLike(overload) || isMember(overload)) yield alias(overload);
    }
    const before = signatures.length;
    if (ts.isFunctionLike(declaration) && !isInlineFunction(declaration)) signatures.push(declaration);
    else if (ts.isParameter(declaration)) yield blocked("reassigned", declaration);
    else if (!ts.isFunctionExpression(declaration)) {
      const { type, initializer } = declaration as Partial<ts.VariableDeclaration>;
      for (const part of type ? unionMembers(type).filter((member) => !isAbsentTypeNode(member)) : []) {
        if (ts.isFunctionTypeNode(part)) signatures.push(part);
        else
          yield blocked(types.of(part).getCallSignatures().length > 0 ? "shared-signature" : "property-contract", part);
      }
      const value = ts.isShorthandPropertyAssignment(declaration)
        ? declaration.name
        : initializer && withoutParentheses(initializer);
      const named = value && ts.isIdentifier(value) ? types.symbolOf(value) : undefined;
      const source = named && types.original(named).valueDeclaration;
      if (value && isInlineFunction(value)) signatures.push(value);
      else if (source && (ts.isFunctionDeclaration(source) || (ts.isVariableDeclaration(source) && source.initializer)))
        yield alias(source);
      else if (value && !absenceOf(value))
        yield blocked(this.isInTest(value) ? "mocked" : "opaque-implementation", value);
      if (value && ts.isFunctionExpression(value) && value.name) yield alias(value);
    }
    if (signatures.length > before && isJavaScript(declaration.getSourceFile().fileName))
      yield blocked("opaque-implementation", declaration);
  }

  private referencesTo(declaration: ts.NamedDeclaration): Iterable<Classified> {
    if (!isMember(declaration)) return this.referencesToName(declaration);
    const name = nameOf(declaration);
    return name === undefined
      ? [blocked("dynamic-access", declaration.name)]
      : this.referencesToMember(declaration, name);
  }

  private *referencesToName(declaration: ts.NamedDeclaration): Generator<Classified> {
    const { analysis } = this;
    const bound =
      declaration.name && ts.isIdentifier(declaration.name)
        ? analysis.types.symbolOf(declaration.name)
        : boundSymbol(declaration);
    if (!bound) return yield blocked("passed-as-value", declaration);
    const { mentions, names, isExported } = referenceFinder(analysis)(analysis.checker.getMergedSymbol(bound));
    for (const mention of mentions) {
      const { parent } = mention;
      if (isDestructuredKey(mention)) yield destructured(mention.parent);
      else if (ts.isQualifiedName(parent)) yield blocked("type-query", parent);
      else yield classifyFunctionUse(analysis, expressionOf(mention));
    }
    if (!isExported) return;
    for (const name of names) {
      yield this.namedOutOfSight(name, declaration);
      const table = this.tableOf(name);
      const byKey = table.accesses.get(declaration)?.find(ts.isElementAccessExpression);
      yield (byKey && blocked("string-reference", byKey)) ?? table.untyped[0] ?? table.blockers.get(declaration);
      // A namespace or a module object is an object like any other: a spy can stub it.
      for (const text of table.strings) {
        const blocker = classifyString(
          analysis,
          text,
          (object) => analysis.types.propertyOf(analysis.types.of(withoutWrappers(object)), name) !== undefined,
        );
        if (blocker?.reason === "mocked") yield blocker;
      }
    }
  }

  private *referencesToMember(member: Member, name: string): Generator<Classified> {
    const { analysis } = this;
    const { types } = analysis;
    const table = this.tableOf(name);
    const isGetter = ts.isGetAccessor(member);
    for (const related of unique(this.contractsOf(name).get(member)?.flat() ?? [])) yield alias(related);
    for (const access of table.accesses.get(member) ?? []) {
      if (ts.isBindingElement(access)) yield isGetter ? blocked("property-contract", access) : destructured(access);
      else yield isGetter ? classifyGetterUse(access) : classifyFunctionUse(analysis, access);
    }
    yield table.blockers.get(member);
    if (ts.isPrivateIdentifier(member.name)) return;

    yield table.untyped[0] ?? this.unread().words.get(name);
    const standIn = table.standIns.find((other) => other !== member && (isGetter || mayHoldFunction(other)));
    if (standIn) yield blocked(this.isInTest(standIn) ? "mocked" : "untyped-access", standIn);
    const isOurs = (object: ts.Expression): boolean => {
      const type = types.of(withoutWrappers(object));
      return isUntyped(type) || types.declarationsOf(type, name).includes(member);
    };
    yield firstOf(table.strings, (text) => classifyString(analysis, text, isOurs));

    const { holders = [], blocker } = this.destinationsOf(name).get(member) ?? {};
    yield blocker;
    for (const holder of holders)
      yield this.policy.frameworkBlocker(holder) ?? this.indirectUses().blockers.get(holder);
  }

  /** Whether an export of this name may be imported by something that the program does not hold. */
  private namedOutOfSight(name: string, declaration: ts.Node): Blocker | undefined {
    if (name !== "default") return this.unread().words.get(name) ?? this.unresolvedImportOf(name);
    const key = moduleKey(declaration.getSourceFile().fileName);
    const lost = this.unresolvedModules().get(key);
    return this.unread().modules.get(key) ?? (lost && blocked("unresolved-import", lost));
  }

  private holdsFunction(member: Member): boolean {
    const value = ts.isPropertyAssignment(member) ? withoutParentheses(member.initializer) : member.name;
    return (
      ts.isFunctionLike(member) ||
      isInlineFunction(value) ||
      (ts.isIdentifier(value) && this.analysis.types.of(value).getCallSignatures().length > 0)
    );
  }

  private isInTest(node: ts.Node): boolean {
    return this.analysis.workspace.isTest(node.getSourceFile().fileName);
  }
}

function alias(declaration: ts.Declaration): Classified {
  return { kind: "alias", declaration };
}

function destructured(element: ts.BindingElement): Classified {
  const isPlain = ts.isIdentifier(element.name) && !element.initializer;
  const isParameter = ts.isParameter(ts.walkUpBindingElementsAndPatterns(element));
  return isPlain && (isConst(element) || isParameter) ? alias(element) : blocked("passed-as-value", element);
}
