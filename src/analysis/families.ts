// A family is a function, every declaration that it shares a contract with, and all their uses. It changes as one.
import { append, firstOf, memoize, once, unique } from "../collections.js";
import { boundSymbol, ts } from "../compiler.js";
import { type Blocker, blocked, isBlocker } from "../plan/blocker.js";
import { isJavaScript } from "../workspace/paths.js";
import { isOwnCode } from "../workspace/workspace.js";
import type { Analysis } from "./analysis.js";
import { destinationsOf } from "./escapes.js";
import { exposuresOf } from "./exposures.js";
import {
  type Implementation,
  isAbsentTypeNode,
  isImplementation,
  isInlineFunction,
  nameOf,
  unionMembers,
} from "./functions.js";
import { heritageOf } from "./heritage.js";
import { type Member, isMember, mayHoldFunction, memberTable } from "./members.js";
import { type Policy, editBlocker } from "./policy.js";
import { isDestructuredKey, referenceFinder } from "./references.js";
import { absenceOf, isConst, withoutParentheses, withoutWrappers } from "./syntax.js";
import { twinFinder } from "./twins.js";
import { isUntyped, presentMembers } from "./types.js";
import { moduleKey, unreadNames } from "./unread-files.js";
import { isUnresolvedImport, specifierOf, unresolvedImports } from "./unresolved.js";
import { type Classified, type Use, classifyFunctionUse, classifyGetterUse, classifyString } from "./uses.js";

export interface Family {
  /** Everything that states or infers the return type, with or without a body. */
  readonly signatures: readonly ts.SignatureDeclaration[];
  readonly implementations: readonly Implementation[];
  readonly uses: readonly Use[];
  readonly blocker: Blocker | undefined;
}

export class Families {
  private readonly analysis: Analysis;
  private readonly policy: Policy;
  private readonly known = new Map<ts.Node, Family>();
  private readonly heritage = once(() => heritageOf(this.analysis));
  private readonly exposures = once(() => exposuresOf(this.analysis));
  private readonly unread = once(() => unreadNames(this.analysis));
  private readonly tableOf = memoize((name: string) => memberTable(this.analysis, name));
  private readonly findTwins = once(() => twinFinder(this.analysis, this.heritage()));
  private readonly twinsOf = memoize((name: string) => this.findTwins()(name, this.tableOf(name)));
  private readonly unresolvedModules = once(
    () => new Map(unresolvedImports(this.analysis).map((node) => [moduleKey(node.text), node])),
  );

  /** For each declaration of a name, the groups of declarations that it is in. */
  private readonly contractsOf = memoize((name: string) => {
    const named = [this.heritage().contracts.get(name), this.exposures().contracts.get(name)];
    const groups = new Map<ts.Node, ts.Declaration[][]>();
    for (const group of [...named, this.tableOf(name).contracts, this.twinsOf(name).contracts].flatMap(
      (found) => found ?? [],
    )) {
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

  constructor(analysis: Analysis, policy: Policy) {
    this.analysis = analysis;
    this.policy = policy;
  }

  of(holder: ts.NamedDeclaration): Family {
    const known = this.known.get(holder);
    if (known) return known;
    const declarations = new Set<ts.NamedDeclaration>([holder]);
    const signatures: ts.SignatureDeclaration[] = [];
    const uses = new Map<ts.Node, Use>();
    const blockers: Blocker[] = [];
    const ruledOut: Blocker[] = [];
    const take = (finding: Classified): void => {
      if (isBlocker(finding)) blockers.push(finding);
      else if (finding?.kind === "alias") declarations.add(finding.declaration);
      else if (finding) uses.set(finding.node, finding);
    };

    for (const declaration of declarations) {
      if (!isOwnCode(declaration.getSourceFile())) {
        ruledOut.push(blocked("external-contract", declaration));
        continue;
      }
      const rule = this.policy.blockerOf(declaration);
      if (rule) ruledOut.push(rule);
      for (const finding of this.definitionOf(declaration, signatures)) take(finding);
      for (const finding of this.referencesTo(declaration)) take(finding);
      take(this.exposures().blockers.get(declaration) ?? this.heritage().blockers.get(declaration));
    }

    const all = [...uses.values()];
    const blocker =
      ruledOut[0] ??
      accessorMismatch([...declarations]) ??
      blockers[0] ??
      this.looseTwin(declarations) ??
      firstOf(all, ({ node }) => editBlocker(this.analysis, node) ?? this.retypedCall(node, signatures));
    const family: Family = { signatures, implementations: signatures.filter(isImplementation), uses: all, blocker };
    for (const declaration of declarations) this.known.set(declaration, family);
    return family;
  }

  /** Collects the declaration's signatures, and follows it if it only names another function. */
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
      else
        yield classifyFunctionUse(
          analysis,
          ts.isPropertyAccessExpression(parent) && parent.name === mention ? parent : mention,
        );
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

    if (!ts.isObjectLiteralExpression(member.parent) || table.implementers.has(member)) return;
    const { contract, holders, blocker } = destinationsOf(analysis, member, name, member.parent);
    yield* contract.map(alias);
    yield blocker;
    for (const holder of holders) yield this.policy.frameworkBlocker(holder) ?? this.exposures().blockers.get(holder);
  }

  /** Whether an export of this name may be imported by something that the program does not hold. */
  private namedOutOfSight(name: string, declaration: ts.Node): Blocker | undefined {
    if (name !== "default") return this.unread().words.get(name) ?? this.unresolvedImportOf(name);
    const key = moduleKey(declaration.getSourceFile().fileName);
    const lost = this.unresolvedModules().get(key);
    return this.unread().modules.get(key) ?? (lost && blocked("unresolved-import", lost));
  }

  private looseTwin(declarations: ReadonlySet<ts.NamedDeclaration>): Blocker | undefined {
    const twins = [...declarations]
      .filter(isMember)
      .flatMap((member) => this.twinsOf(nameOf(member) ?? "").loose.get(member) ?? []);
    const outsider = twins.find((twin) => !declarations.has(twin));
    return outsider && blocked("structural-twin", outsider);
  }

  /** A mapped type can keep a member's declaration and still give it another signature. */
  private retypedCall(node: ts.Expression, signatures: readonly ts.Node[]): Blocker | undefined {
    if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return undefined;
    const { types, checker } = this.analysis;
    const symbol = types.propertyOf(
      checker.getNonNullableType(types.of(node.expression.expression)),
      node.expression.name.text,
    );
    if (!symbol || !(symbol.flags & ts.SymbolFlags.Transient) || /^(call|apply)$/.test(symbol.name)) return undefined;
    const called = presentMembers(checker.getTypeOfSymbol(symbol)).flatMap((type) => type.getCallSignatures());
    return called.some(({ declaration }) => declaration && signatures.includes(declaration))
      ? undefined
      : blocked("type-query", node.expression);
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

function accessorMismatch(declarations: readonly ts.Node[]): Blocker | undefined {
  if (!declarations.some(ts.isGetAccessor)) return undefined;
  const other = declarations.find(
    (declaration) => !ts.isGetAccessor(declaration) || ts.isObjectLiteralExpression(declaration.parent),
  );
  return other && blocked("property-contract", other);
}
