// Asking for the type of everything that is tested or dropped would cost as much as a full type check. So names are
// first followed to their declarations: an expression's type can involve an Option only if that trail leads to one.
// A wrong "yes" costs time and nothing else.
import type { ProjectFacts } from "../../analysis/semantics/facts.js";
import {
  type Access,
  calleeOf,
  callOf,
  isAccess,
  keyOf,
  userOf,
  withoutParentheses,
} from "../../analysis/syntax/expressions.js";
import { isInlineFunction, promisedTypeNode } from "../../analysis/syntax/functions.js";
import { memoize } from "../../collections.js";
import { boundSymbol, ts } from "../../compiler.js";
import { filesDeclaringWrappers, namesFor } from "../../libraries/index.js";
import { EvidentSymbols } from "./evident-symbols.js";
import { isLiteralData, isOpen, mayBeGeneric, MembersByName, NONE, signatureOf } from "./members-by-name.js";
import { typeSourcesOf } from "./type-sources.js";

const MAKES = /^(Try\.run(Async)?|Option\.(from|some))$/;
const TESTS = namesFor("isPresent", "isAbsent", "testValue");
const ERRORS = namesFor("error");
const UNWRAPS = namesFor("value", "error", "toNull", "toUndefined", "unwrap", "unwrapOr", "unwrapOrElse");

/** With more declarations of one name than this, asking the checker is quicker than looking into each. */
const MOST_NAMESAKES = 50;

const { SyntaxKind, forEachChild } = ts;

const WIDE_TYPES = new Set([SyntaxKind.UnknownKeyword, SyntaxKind.AnyKeyword, SyntaxKind.ObjectKeyword]);

type Key = ts.Symbol | ts.Node | readonly ts.Node[];

export class Carriers {
  /** The files that declare an Option or a Result. */
  private readonly homes: ReadonlySet<ts.SourceFile>;
  private readonly known = new Map<Key, boolean>();
  /** Declarations that were answered "no" during this question. On a cycle, a later "yes" makes that answer void. */
  private readonly assumed: Key[] = [];

  /** The standard library and `@types` packages only hand on what they are given. */
  private readonly isNeutral = memoize(
    (file: ts.SourceFile) =>
      this.facts.program.isSourceFileDefaultLibrary(file) || file.fileName.includes("/node_modules/@types/"),
  );

  private readonly members: MembersByName;
  private readonly symbols: EvidentSymbols;

  constructor(private readonly facts: ProjectFacts) {
    this.homes = filesDeclaringWrappers(facts.program);
    this.symbols = new EvidentSymbols(facts);
    this.members = new MembersByName(facts.program.getSourceFiles(), this.isNeutral);
  }

  mayCarry(expression: ts.Expression): boolean {
    this.assumed.length = 0;
    return this.leads(expression) || this.mayBeNarrowed(expression);
  }

  /** `value: unknown` is an Option after `if (isOption(value))`. */
  private mayBeNarrowed(expression: ts.Expression): boolean {
    const { type } = (this.symbols.of(expression)?.valueDeclaration ?? {}) as Partial<ts.VariableDeclaration>;
    return type !== undefined && WIDE_TYPES.has(type.kind);
  }

  private follow(key: Key, declarations: readonly ts.Node[] = []): boolean {
    const known = this.known.get(key);
    if (known !== undefined) return known;
    const start = this.assumed.push(key);
    this.known.set(key, false);
    const answer = declarations.some((declaration) => {
      const file = declaration.getSourceFile();
      return this.homes.has(file) || (!this.isNeutral(file) && this.leads(declaration));
    });
    if (answer) for (const doubtful of this.assumed.splice(start)) this.known.delete(doubtful);
    this.known.set(key, answer);
    return answer;
  }

  private readonly isHome = (declaration: ts.Node): boolean => this.homes.has(declaration.getSourceFile());

  private symbolLeads(found: ts.Symbol | undefined): boolean {
    const symbol = found && this.facts.types.original(found);
    return symbol !== undefined && this.follow(symbol, symbol.declarations);
  }

  /** Whether one of these members leads to a wrapper. `option.value` and `{ user }` are found through their object. */
  private someLeads(members: readonly ts.Node[]): boolean {
    const isFollowed = (member: ts.Node): boolean => !this.isHome(member) && !isLiteralData(member);
    return this.known.get(members) ?? this.follow(members, members.filter(isFollowed));
  }

  /** Whether the trail from an expression, a type or a declaration reaches a wrapper. */
  private readonly leads = (node: ts.Node | undefined): boolean => {
    if (!node) return false;
    switch (node.kind) {
      case SyntaxKind.Identifier:
      case SyntaxKind.QualifiedName:
        return this.symbolLeads(this.symbols.of(node));
      case SyntaxKind.ShorthandPropertyAssignment:
        return this.symbolLeads(this.facts.types.symbolOf((node as ts.ShorthandPropertyAssignment).name));
      case SyntaxKind.PropertyAccessExpression:
      case SyntaxKind.ElementAccessExpression:
        return this.accessLeads(node as ts.PropertyAccessExpression);
      case SyntaxKind.CallExpression:
        return this.callLeads(node as ts.CallExpression);
      case SyntaxKind.IndexedAccessType: {
        const { indexType: key } = node as ts.IndexedAccessTypeNode;
        if (!ts.isLiteralTypeNode(key) || !ts.isStringLiteral(key.literal)) break;
        return (
          this.someLeads(this.members.declared(key.literal.text)) ||
          this.leads((node as ts.IndexedAccessTypeNode).objectType)
        );
      }
      case SyntaxKind.ThisKeyword:
      case SyntaxKind.SuperKeyword: {
        const owner = ts.findAncestor(node, (at) => ts.isClassLike(at) || ts.isObjectLiteralExpression(at));
        return owner !== undefined && this.follow(owner, [owner]);
      }
      case SyntaxKind.Parameter: {
        const { type, initializer, parent } = node as ts.ParameterDeclaration;
        return type ? this.leads(type) : this.leads(initializer) || this.contextLeads(parent);
      }
      case SyntaxKind.PropertyDeclaration: {
        // `private user;` has the type that the constructor gives it.
        const { type, initializer } = node as ts.PropertyDeclaration;
        return (!type && !initializer) || this.leads(type ?? initializer);
      }
      case SyntaxKind.BindingElement: {
        const { propertyName, name, initializer, parent } = node as ts.BindingElement;
        const key = propertyName ?? name;
        return (
          (ts.isIdentifier(key) && this.someLeads(this.members.declared(key.text))) ||
          [initializer, parent.parent].some(this.leads)
        );
      }
      case SyntaxKind.SourceFile:
      case SyntaxKind.ModuleDeclaration: {
        const module = boundSymbol(node);
        return module !== undefined && this.facts.checker.getExportsOfModule(module).some((it) => this.symbolLeads(it));
      }
      case SyntaxKind.ImportKeyword:
      case SyntaxKind.ImportType:
        return true;
      default:
    }
    return typeSourcesOf(node)?.some(this.leads) ?? forEachChild(node, this.leads) ?? false;
  };

  /** The declarations that a callee may refer to. Empty where nothing is known. */
  private candidatesFor(callee: ts.Expression): readonly ts.Node[] {
    const evident = this.symbols.of(callee)?.declarations;
    return evident ?? (isAccess(callee) ? this.members.all(keyOf(callee) ?? "") : NONE);
  }

  private accessLeads(access: Access): boolean {
    const [key, owner, isCalled] = [keyOf(access), access.expression, callOf(access) !== undefined];
    if (key === undefined) return isCalled || this.leads(owner);
    const evident = this.symbols.of(access)?.declarations;
    const members = evident ?? (isCalled ? this.members.all(key) : this.members.declared(key));
    if (evident?.some(this.isHome) && !UNWRAPS.has(key)) return !TESTS.has(key);
    if (this.someLeads(members)) return true;
    const isSettled = evident ? !this.dependsOnOwner(evident) : isCalled && this.isSettledByName(members);
    if (isSettled || TESTS.has(key) || !this.leads(owner)) return false;
    const contents = UNWRAPS.has(key) ? this.contentsOf(owner) : undefined;
    // In `Result<T, E>`, a read of the error cannot give the `T`.
    return contents?.slice(ERRORS.has(key) ? 1 : 0).some(this.leads) ?? true;
  }

  /** Whether `a.name()` has the result type of some method of that name, whatever the type of `a` is. */
  private isSettledByName(namesakes: readonly ts.Node[]): boolean {
    return namesakes.length > 0 && !this.dependsOnOwner(namesakes) && !this.someLeads(this.members.unnamedMethods);
  }

  private readonly dependsOnOwner = memoize((members: readonly ts.Node[]) =>
    members.some((it) => isOpen(it) || this.isHome(it)),
  );

  private readonly mayBeGenericCall = memoize(
    (candidates: readonly ts.Node[]) => candidates.length === 0 || candidates.some(mayBeGeneric),
  );

  private callLeads({ expression: callee, typeArguments, arguments: args }: ts.CallExpression): boolean {
    const namesakes = ts.isPropertyAccessExpression(callee) ? this.members.all(callee.name.text) : [];
    // For most calls the method's name settles it.
    const isTest = ts.isPropertyAccessExpression(callee) && TESTS.has(callee.name.text);
    if ((isTest || this.isSettledByName(namesakes)) && !this.someLeads(namesakes)) return false;
    if (this.leads(callee)) return true;
    const candidates = args.length > 0 || typeArguments ? this.candidatesFor(callee) : undefined;
    const isGeneric = candidates && this.mayBeGenericCall(candidates);
    return isGeneric ? [...(typeArguments ?? []), ...args].some(this.leads) : false;
  }

  /** The `T` and `E` of an expression that is declared as a `Result<T, E>`, an `Option<T>` or the promise of one. */
  private contentsOf(expression: ts.Expression, followsName = true): readonly ts.Node[] | undefined {
    const node = withoutParentheses(expression);
    if (ts.isAwaitExpression(node)) return this.contentsOf(node.expression, followsName);
    const call = ts.isCallExpression(node) ? node : undefined;
    const candidates = this.candidatesFor(call?.expression ?? node);
    if (call && candidates.length > 0 && candidates.every(this.isHome))
      return MAKES.test(calleeOf(call)) ? [...(call.typeArguments ?? []), ...call.arguments] : undefined;
    if (candidates.length > MOST_NAMESAKES || candidates.some(isOpen)) return undefined;
    const contents = candidates
      .filter((candidate) => this.follow(candidate, [candidate]))
      .map((candidate) => {
        const { type, initializer } = (signatureOf(candidate) ?? candidate) as Partial<ts.VariableDeclaration>;
        if (type) return this.typeArgumentsOfWrapper(promisedTypeNode(type) ?? type);
        return initializer && followsName ? this.contentsOf(initializer, false) : undefined;
      });
    return contents.length > 0 && contents.every((parts) => parts !== undefined) ? contents.flat() : undefined;
  }

  private typeArgumentsOfWrapper(type: ts.TypeNode): readonly ts.Node[] | undefined {
    const isWrapper = ts.isTypeReferenceNode(type) && this.symbols.of(type.typeName)?.declarations?.some(this.isHome);
    return isWrapper ? type.typeArguments : undefined;
  }

  /** In `users.map((user) => ...)`, the type of `user` comes from the rest of the call. Outside a call, the answer is "yes". */
  private contextLeads(fn: ts.SignatureDeclaration): boolean {
    if (!isInlineFunction(fn)) return ts.isObjectLiteralExpression(fn.parent);
    const call = userOf(fn);
    if (!ts.isCallExpression(call) && !ts.isNewExpression(call)) return true;
    const { expression: callee, typeArguments = [], arguments: args = [] } = call;
    const stated = this.parameterTypesOf(this.candidatesFor(callee));
    const given = [isAccess(callee) ? callee.expression : callee, ...typeArguments, ...args.filter((it) => it !== fn)];
    return this.follow(stated, stated) || given.some(this.leads);
  }

  private readonly parameterTypesOf = memoize((callees: readonly ts.Node[]): readonly ts.Node[] =>
    callees
      .filter((callee) => !this.isHome(callee))
      .flatMap((it): readonly ts.Node[] => signatureOf(it)?.parameters.flatMap(({ type }) => type ?? []) ?? [it]),
  );
}
