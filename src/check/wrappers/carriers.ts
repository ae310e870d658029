// Asking for the type of everything that is tested or dropped would cost as much as a full type check. So names are
// first followed to their declarations: an expression's type can involve an Option only if that trail leads to one.
// A wrong "yes" costs time and nothing else.
import type { Analysis } from "../../analysis/semantics/analysis.js";
import {
  type Access,
  callOf,
  dottedName,
  isAccess,
  keyOf,
  userOf,
  withoutParentheses,
} from "../../analysis/syntax/expressions.js";
import { isInlineFunction, promisedTypeNode } from "../../analysis/syntax/functions.js";
import { memoize } from "../../collections.js";
import { boundSymbol, ts } from "../../compiler.js";
import { EvidentSymbols } from "./evident-symbols.js";
import { MembersByName, isLiteralData, isOpen, mayBeGeneric, signatureOf } from "./members-by-name.js";
import { typeSourcesOf } from "./type-sources.js";

const MAKES = /^(Try\.run(Async)?|Option\.(from|some))$/;
const TESTS = /^(is(Some|SomeAnd|None|Ok|Err|Just|Nothing|Left|Right|Success|Failure)|contains)$/;
const UNWRAPS = /^(value|error|left|right|success|failure|toNull|toUndefined|unwrap|unwrapOr|unwrapOrElse)$/;

const { SyntaxKind, forEachChild } = ts;

type Key = ts.Symbol | ts.Node | readonly ts.Node[];

export class Carriers {
  private readonly analysis: Analysis;
  private readonly homes: ReadonlySet<ts.SourceFile>;
  private readonly known = new Map<Key, boolean>();
  /** Those that count as "no" for now. One on a circle may yet depend on a "yes" further up. */
  private readonly assumed: Key[] = [];

  /** The standard library and `@types` packages only hand on what they are given. */
  private readonly isNeutral = memoize(
    (file: ts.SourceFile) =>
      this.analysis.program.isSourceFileDefaultLibrary(file) || file.fileName.includes("/node_modules/@types/"),
  );

  private readonly members: MembersByName;
  private readonly symbols: EvidentSymbols;

  constructor(analysis: Analysis, homes: ReadonlySet<ts.SourceFile>) {
    this.analysis = analysis;
    this.homes = homes;
    this.symbols = new EvidentSymbols(analysis);
    this.members = new MembersByName(analysis.program.getSourceFiles(), this.isNeutral);
  }

  mayCarry(expression: ts.Expression): boolean {
    this.assumed.length = 0;
    return this.leads(expression);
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
    const symbol = found && this.analysis.types.original(found);
    return symbol !== undefined && this.follow(symbol, symbol.declarations);
  }

  /** A wrapper's own members and a literal's data are left out: what holds them leads there as well. */
  private someLeads(members: readonly ts.Node[]): boolean {
    return (
      this.known.get(members) ??
      this.follow(
        members,
        members.filter((member) => !this.isHome(member) && !isLiteralData(member)),
      )
    );
  }

  /** For an expression, a type or a declaration. */
  private readonly leads = (node: ts.Node | undefined): boolean => {
    if (!node) return false;
    switch (node.kind) {
      case SyntaxKind.Identifier:
      case SyntaxKind.QualifiedName:
        return this.symbolLeads(this.symbols.of(node));
      case SyntaxKind.ShorthandPropertyAssignment:
        return this.symbolLeads(this.analysis.types.symbolOf((node as ts.ShorthandPropertyAssignment).name));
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
        // With neither, it has the type that the constructor gives it.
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
        return (
          module !== undefined && this.analysis.checker.getExportsOfModule(module).some((it) => this.symbolLeads(it))
        );
      }
      case SyntaxKind.ImportKeyword:
      case SyntaxKind.ImportType:
        return true;
      default:
    }
    return typeSourcesOf(node)?.some(this.leads) ?? forEachChild(node, this.leads) ?? false;
  };

  /** What a callee may be. Empty where nothing is known. */
  private candidatesFor(callee: ts.Expression): readonly ts.Node[] {
    const evident = this.symbols.of(callee)?.declarations;
    return evident ?? (isAccess(callee) ? this.members.all(keyOf(callee) ?? "") : []);
  }

  private accessLeads(access: Access): boolean {
    const [key, owner, isCalled] = [keyOf(access), access.expression, callOf(access) !== undefined];
    if (key === undefined) return isCalled || this.leads(owner);
    const evident = this.symbols.of(access)?.declarations;
    const members = evident ?? (isCalled ? this.members.all(key) : this.members.declared(key));
    if (evident?.some(this.isHome) && !UNWRAPS.test(key)) return !TESTS.test(key);
    if (this.someLeads(members)) return true;
    const isSettled = evident ? !this.dependsOnOwner(evident) : isCalled && this.isSettledByName(members);
    if (isSettled || TESTS.test(key) || !this.leads(owner)) return false;
    const contents = UNWRAPS.test(key) ? this.contentsOf(owner) : undefined;
    // The first of the contents is the value's.
    return contents?.slice(/^(error|failure)$/.test(key) ? 1 : 0).some(this.leads) ?? true;
  }

  /** Whether a method gives what one of its namesakes says, whatever it is called on. */
  private isSettledByName(namesakes: readonly ts.Node[]): boolean {
    return namesakes.length > 0 && !this.dependsOnOwner(namesakes) && !this.someLeads(this.members.unnamedMethods);
  }

  private readonly dependsOnOwner = memoize((members: readonly ts.Node[]) =>
    members.some((it) => isOpen(it) || this.isHome(it)),
  );

  private callLeads({ expression: callee, typeArguments, arguments: args }: ts.CallExpression): boolean {
    const namesakes = ts.isPropertyAccessExpression(callee) ? this.members.all(callee.name.text) : [];
    // For most calls the method's name settles it.
    const isTest = ts.isPropertyAccessExpression(callee) && TESTS.test(callee.name.text);
    if ((isTest || this.isSettledByName(namesakes)) && !this.someLeads(namesakes)) return false;
    if (this.leads(callee)) return true;
    const candidates = args.length > 0 || typeArguments ? this.candidatesFor(callee) : undefined;
    const isGeneric = candidates && (candidates.length === 0 || candidates.some(mayBeGeneric));
    return isGeneric ? [...(typeArguments ?? []), ...args].some(this.leads) : false;
  }

  /** What is inside, where declarations show that the expression is itself a wrapper, or the promise of one. */
  private contentsOf(expression: ts.Expression, followsName = true): readonly ts.Node[] | undefined {
    const node = withoutParentheses(expression);
    if (ts.isAwaitExpression(node)) return this.contentsOf(node.expression, followsName);
    const call = ts.isCallExpression(node) ? node : undefined;
    const candidates = this.candidatesFor(call?.expression ?? node);
    if (call && candidates.length > 0 && candidates.every(this.isHome))
      return MAKES.test(dottedName(call.expression) ?? "")
        ? [...(call.typeArguments ?? []), ...call.arguments]
        : undefined;
    if (candidates.some(isOpen)) return undefined;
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

  /** A callback's parameters come from the rest of the call. Other contexts are not followed. */
  private contextLeads(fn: ts.SignatureDeclaration): boolean {
    if (!isInlineFunction(fn)) return ts.isObjectLiteralExpression(fn.parent);
    const call = userOf(fn);
    if (!ts.isCallExpression(call) && !ts.isNewExpression(call)) return true;
    const { expression: callee, typeArguments = [], arguments: args = [] } = call;
    const stated = this.candidatesFor(callee)
      .filter((candidate) => !this.isHome(candidate))
      .flatMap((it): readonly ts.Node[] => signatureOf(it)?.parameters.flatMap(({ type }) => type ?? []) ?? [it]);
    const given = [isAccess(callee) ? callee.expression : callee, ...typeArguments, ...args.filter((it) => it !== fn)];
    return this.follow(call, stated) || given.some(this.leads);
  }
}
