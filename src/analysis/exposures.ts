// Places that reach members without naming them: computed keys, reflection, casts, mocks and whole modules.
import { append } from "../collections.js";
import { ts } from "../compiler.js";
import { type Blocker, blocked } from "../plan/blocker.js";
import type { Reason } from "../plan/reasons.js";
import { isOwnCode } from "../workspace/workspace.js";
import type { Analysis } from "./analysis.js";
import { isInlineFunction } from "./functions.js";
import { isCalled, valuesOf } from "./origins.js";
import { isImportOrExport, isScopeReference, targetOf } from "./references.js";
import {
  accessOn,
  dottedName,
  isConst,
  methodCallOn,
  rootOf,
  userOf,
  withWrappers,
  withoutWrappers,
} from "./syntax.js";
import { isUntyped, presentMembers } from "./types.js";
import { isUnresolvedImport } from "./unresolved.js";

export interface Exposures {
  readonly blockers: Map<ts.Node, Blocker>;
  /** By member name: declarations that a cast or a call into a library lets stand in for each other. */
  readonly contracts: Map<string, ts.Declaration[][]>;
}

const READS_OWN_MEMBERS = /^Object\.(values|entries|getOwnPropertyDescriptors?)$/;
const READS_EVERY_MEMBER = /^(Proxy|Reflect\.(get|set|ownKeys)|Object\.(getOwnPropertyNames|getPrototypeOf))$/;
const TAKES_ONLY_DATA =
  /^(Object|JSON|Math|Array|Promise|String|Number|Boolean|Date|Map|Set|Buffer|console|\w*Error|\w+\d+Array)\b/;
const MOCKS_MODULE =
  /^(vi|vitest|jest|mock|t\.mock)\.(mock|doMock|unstable_mockModule|setMock|module|importMock|createMockFromModule)$/;
const MOCKS_OBJECT = /^(vi\.mockObject|sinon\.(stub|mock|createStubInstance)|(mock|mockDeep|createMock))$/;

export function exposuresOf(analysis: Analysis): Exposures {
  const finder = new ExposureFinder(analysis);
  const { index } = analysis;
  for (const access of index.computedAccesses) finder.computedKey(access.expression, access.argumentExpression);
  for (const pattern of index.patterns) finder.pattern(pattern);
  for (const cast of index.casts) finder.cast(cast);
  for (const call of index.calls) finder.call(call);
  finder.namespaces();
  return finder;
}

class ExposureFinder implements Exposures {
  readonly blockers = new Map<ts.Node, Blocker>();
  readonly contracts = new Map<string, ts.Declaration[][]>();
  private readonly analysis: Analysis;
  private readonly fullyExposed = new Set<ts.Type>();

  constructor(analysis: Analysis) {
    this.analysis = analysis;
  }

  computedKey(object: ts.Expression | ts.BindingPattern, key: ts.Expression): void {
    const { types } = this.analysis;
    if (this.isCounter(key)) return;
    const type = types.of(ts.isExpression(object) ? withoutWrappers(object) : object);
    if (this.ownMembersOf(type).length === 0) {
      const sources =
        ts.isExpression(object) && isCalled(this.analysis, key.parent)
          ? valuesOf(this.analysis, withoutWrappers(object))
          : [];
      for (const source of sources) this.expose(types.of(withoutWrappers(source)), "dynamic-access", key);
      return;
    }
    const listed = this.keysListedFor(key);
    if (listed)
      return this.block(
        listed.flatMap((name) => types.declarationsOf(type, name)),
        "dynamic-access",
        key,
      );
    for (const keyType of types.bounds(types.of(withoutWrappers(key)))) {
      if (keyType.isStringLiteral()) this.block(types.declarationsOf(type, keyType.value), "dynamic-access", key);
      else if (!(keyType.flags & (ts.TypeFlags.NumberLike | ts.TypeFlags.ESSymbolLike)))
        this.expose(type, "dynamic-access", key);
    }
  }

  /** A number by its syntax, which spares finding the object's type. */
  private isCounter(key: ts.Expression): boolean {
    if (ts.isBinaryExpression(key)) return /^[-*/%&|>]$|^>>/.test(key.operatorToken.getText());
    const declaration = ts.isIdentifier(key) ? this.analysis.types.symbolOf(key)?.valueDeclaration : undefined;
    const start =
      declaration && ts.isVariableDeclaration(declaration) && !declaration.type ? declaration.initializer : undefined;
    return ts.isPostfixUnaryExpression(key) || (start !== undefined && ts.isNumericLiteral(start));
  }

  /** The names that the variable of a loop over an object's own keys can have. Methods on a prototype are not among them. */
  private keysListedFor(key: ts.Expression): string[] | undefined {
    const { types, checker } = this.analysis;
    const name = withoutWrappers(key);
    const declaration = ts.isIdentifier(name) ? types.symbolOf(name)?.valueDeclaration : undefined;
    const source = declaration && isConst(declaration) ? enumeratedBy(declaration) : undefined;
    const members = source ? presentMembers(checker.getApparentType(types.of(withoutWrappers(source)))) : [];
    if (members.length === 0 || members.some((member) => types.isLoose(member) || member.getStringIndexType()))
      return undefined;
    return members
      .flatMap((member) => member.getProperties())
      .filter(({ declarations }) => !declarations?.every(isOnPrototype))
      .map((property) => property.name);
  }

  pattern(pattern: ts.BindingPattern): void {
    if (!ts.isObjectBindingPattern(pattern)) return;
    for (const { propertyName } of pattern.elements) {
      if (propertyName && ts.isComputedPropertyName(propertyName)) this.computedKey(pattern, propertyName.expression);
    }
  }

  /** A cast through `any` or `unknown` hides from the compiler that one type is used as another. */
  cast(cast: ts.AssertionExpression): void {
    const { types, checker } = this.analysis;
    const { kind } = cast.type;
    if (
      kind !== ts.SyntaxKind.AnyKeyword &&
      kind !== ts.SyntaxKind.UnknownKeyword &&
      kind !== ts.SyntaxKind.NeverKeyword
    )
      return;
    const source = types.of(withoutWrappers(cast));
    if (this.ownMembersOf(source).length === 0) return;
    const outer = withWrappers(cast);
    const result = types.of(outer);
    const target = isUntyped(result) || kind === ts.SyntaxKind.NeverKeyword ? checker.getContextualType(outer) : result;
    if (target) this.link(source, target);
  }

  call(call: ts.CallExpression | ts.NewExpression): void {
    const { types, checker } = this.analysis;
    const [first, ...rest] = call.arguments ?? [];
    if (!first) return;
    if (call.expression.kind === ts.SyntaxKind.ImportKeyword) return this.dynamicImport(call, first);
    const callee = dottedName(call.expression) ?? "";
    const typeOf = (argument: ts.Expression): ts.Type => types.of(withoutWrappers(argument));
    if (callee === "require") return this.dynamicImport(call, first);
    if (MOCKS_MODULE.test(callee)) return this.mockedModule(first);
    if (MOCKS_OBJECT.test(callee) && rest.length === 0) return this.expose(typeOf(first), "mocked", call);
    if (callee === "Proxy") {
      // The handler answers for every member of whatever the proxy is used as.
      const outer = withWrappers(call);
      for (const type of [types.of(outer), checker.getContextualType(outer)])
        if (type) this.expose(type, "dynamic-access", call);
      if (rest[0]) this.expose(typeOf(rest[0]), "external-contract", call);
    }
    if (READS_EVERY_MEMBER.test(callee)) return this.expose(typeOf(first), "dynamic-access", call);
    if (READS_OWN_MEMBERS.test(callee)) {
      return this.block(
        this.ownMembersOf(typeOf(first)).filter((member) => !isOnPrototype(member)),
        "dynamic-access",
        call,
      );
    }
    if (callee === "Object.assign" || callee === "Object.defineProperties") {
      const replaced = rest.flatMap((source) => typeOf(source).getProperties());
      return this.block(
        replaced.flatMap(({ name }) => types.declarationsOf(typeOf(first), name)),
        "reassigned",
        call,
      );
    }

    const origin = this.originOf(call.expression);
    const instances = origin === "own" ? [] : [first, ...rest].filter(mayBeInstance);
    if (instances.length === 0 || (origin === "library" && !this.mayCallMembers(call, callee))) return;
    for (const argument of instances) {
      const type = typeOf(argument);
      if (this.ownMembersOf(type).length === 0) continue;
      if (origin === "unresolved") this.expose(type, "unresolved-import", argument);
      else this.link(type, checker.getContextualType(argument) ?? type);
    }
  }

  /** Whether a library function has a parameter whose type names a member to call. Cheaper to learn than the arguments' types. */
  private mayCallMembers(call: ts.CallExpression | ts.NewExpression, callee: string): boolean {
    const { types, checker } = this.analysis;
    if (callee === "" || TAKES_ONLY_DATA.test(callee)) return false;
    const type = types.of(call.expression);
    const signatures = ts.isNewExpression(call) ? type.getConstructSignatures() : type.getCallSignatures();
    const parameters = signatures.flatMap((signature) =>
      signature.parameters.flatMap((parameter) => types.bounds(checker.getTypeOfSymbol(parameter))),
    );
    return parameters.some((member) => member.flags & ts.TypeFlags.StructuredType && member.getProperties().length > 0);
  }

  /** Blocks the exports of each module or namespace that is used as a value. */
  namespaces(): void {
    const { index } = this.analysis;
    const names = new Set(
      [...index.namespaces, ...index.defaultImports].filter((name) => this.moduleAt(name)).map(({ text }) => text),
    );
    for (const text of names) {
      for (const name of index.named(text)) {
        const { parent } = name;
        const isMember = ts.isPropertyAccessExpression(parent) && parent.name === name;
        const use = isMember ? parent : name;
        if (
          ts.isQualifiedName(parent) ||
          (!isImportOrExport(parent) && (!(isMember || isScopeReference(name)) || isReadByName(use)))
        )
          continue;
        const module = this.moduleAt(name);
        if (!module) continue;
        if (ts.isImportOrExportSpecifier(parent)) names.add(parent.name.text);
        else if (!isImportOrExport(parent))
          this.exposeModule(module, ts.isTypeQueryNode(parent) ? "type-query" : "escaping-object", name);
      }
    }
  }

  private moduleAt(name: ts.Identifier | ts.PrivateIdentifier): ts.Symbol | undefined {
    const symbol = ts.isModuleDeclaration(name.parent)
      ? this.analysis.checker.getSymbolAtLocation(name)
      : targetOf(this.analysis, name);
    return symbol && symbol.flags & ts.SymbolFlags.ValueModule ? symbol : undefined;
  }

  private dynamicImport(call: ts.CallExpression | ts.NewExpression, specifier: ts.Expression): void {
    const module = this.analysis.checker.getSymbolAtLocation(specifier);
    if (module && !this.isImportReadByName(call)) this.exposeModule(module, "escaping-object", call);
  }

  private isImportReadByName(call: ts.CallExpression | ts.NewExpression): boolean {
    const { index } = this.analysis;
    const isPromise = call.expression.kind === ts.SyntaxKind.ImportKeyword;
    const user = userOf(call);
    const callback = isPromise ? methodCallOn(call, /^then$/)?.arguments[0] : undefined;
    const module = !isPromise ? call : ts.isAwaitExpression(user) ? user : undefined;
    if (ts.isExpressionStatement(user) || (module && isReadByName(module))) return true;
    if (callback && isInlineFunction(callback) && callback.parameters.length === 0) return true;
    const holder = module
      ? userOf(module)
      : callback && isInlineFunction(callback)
        ? callback.parameters[0]
        : undefined;
    if (!holder || (!ts.isVariableDeclaration(holder) && !ts.isParameter(holder)) || holder.type) return false;
    if (!ts.isIdentifier(holder.name)) return takesByName(holder.name);
    return index.namedWithin(holder.getSourceFile(), holder.name.text).filter(isScopeReference).every(isReadByName);
  }

  private mockedModule(argument: ts.Expression): void {
    const { workspace, program, checker } = this.analysis;
    const specifier = ts.isCallExpression(argument) ? argument.arguments[0] : argument;
    if (!specifier || !ts.isStringLiteralLike(specifier)) return;
    const from = specifier.getSourceFile();
    // Test runners resolve more freely than the compiler, so an extension is optional.
    const resolved = workspace.loader.resolver.resolveLoosely(
      specifier.text,
      from.fileName,
      workspace.loader.projectOf(from.fileName),
    );
    const file = resolved === undefined ? undefined : program.getSourceFile(resolved);
    const module = file && checker.getSymbolAtLocation(file);
    if (module) this.exposeModule(module, "mocked", specifier);
  }

  private exposeModule(module: ts.Symbol, reason: Reason, at: ts.Node, seen = new Set<ts.Symbol>()): void {
    const { checker, types } = this.analysis;
    if (seen.has(module)) return;
    seen.add(module);
    for (const exported of checker.getExportsOfModule(module).map((symbol) => types.original(symbol))) {
      const declarations = (exported.declarations ?? []).filter((declaration) =>
        isOwnCode(declaration.getSourceFile()),
      );
      if (declarations.length === 0) continue;
      this.block(declarations, reason, at);
      if (exported.flags & ts.SymbolFlags.ValueModule) this.exposeModule(exported, reason, at, seen);
      if (reason !== "mocked" || !(exported.flags & ts.SymbolFlags.Value)) continue;
      // An automatic mock also stubs the methods of the classes and objects that the module exports.
      this.expose(checker.getTypeOfSymbol(exported), reason, at);
      if (exported.flags & ts.SymbolFlags.Class) this.expose(checker.getDeclaredTypeOfSymbol(exported), reason, at);
    }
  }

  private originOf(callee: ts.Expression): "own" | "library" | "unresolved" {
    const { types } = this.analysis;
    const root = rootOf(callee);
    const symbol = ts.isIdentifier(root) ? types.symbolOf(root) : undefined;
    if (!symbol) return "own";
    if (isUnresolvedImport(this.analysis, symbol)) return "unresolved";
    const declaration = types.original(symbol).declarations?.[0];
    return declaration && !isOwnCode(declaration.getSourceFile()) ? "library" : "own";
  }

  private link(source: ts.Type, target: ts.Type): void {
    const { types, checker } = this.analysis;
    if (source === target) return;
    for (const { name } of presentMembers(target).flatMap((member) =>
      checker.getApparentType(member).getProperties(),
    )) {
      const own = types.declarationsOf(source, name);
      if (own.length > 0) append(this.contracts, name, [...own, ...types.declarationsOf(target, name)]);
    }
  }

  private ownMembersOf(type: ts.Type): ts.Declaration[] {
    const { checker, types } = this.analysis;
    const objects = presentMembers(checker.getApparentType(type)).filter((member) => !checker.isArrayType(member));
    const members = objects
      .flatMap((object) => object.getProperties())
      .flatMap((symbol) => types.original(symbol).declarations ?? []);
    return members.filter((member) => isOwnCode(member.getSourceFile()));
  }

  private expose(type: ts.Type, reason: Reason, at: ts.Node): void {
    if (this.fullyExposed.has(type)) return;
    this.fullyExposed.add(type);
    this.block(this.ownMembersOf(type), reason, at);
  }

  private block(declarations: readonly ts.Node[], reason: Reason, at: ts.Node): void {
    for (const declaration of declarations)
      if (!this.blockers.has(declaration)) this.blockers.set(declaration, blocked(reason, at));
  }
}

function isOnPrototype(member: ts.Declaration): boolean {
  return ts.isClassLike(member.parent) && !ts.isPropertyDeclaration(member);
}

/** The `x` of `for (const key in x)`, `for (const key of Object.keys(x))` or `for (const [key] of Object.entries(x))`. */
function enumeratedBy(declaration: ts.Declaration): ts.Expression | undefined {
  const isEntry =
    ts.isBindingElement(declaration) &&
    ts.isArrayBindingPattern(declaration.parent) &&
    declaration.parent.elements[0] === declaration;
  const loop = (isEntry ? declaration.parent.parent : declaration).parent.parent;
  if (ts.isForInStatement(loop) && !isEntry) return loop.expression;
  const list = ts.isForOfStatement(loop) ? withoutWrappers(loop.expression) : undefined;
  return list &&
    ts.isCallExpression(list) &&
    dottedName(list.expression) === (isEntry ? "Object.entries" : "Object.keys")
    ? list.arguments[0]
    : undefined;
}

function mayBeInstance(argument: ts.Expression): boolean {
  const node = withoutWrappers(argument);
  return (
    dottedName(node) !== undefined ||
    ts.isNewExpression(node) ||
    ts.isCallExpression(node) ||
    ts.isAwaitExpression(node)
  );
}

function takesByName(name: ts.BindingName): boolean {
  return ts.isObjectBindingPattern(name) && name.elements.every((element) => !element.dotDotDotToken);
}

/** Whether the value is only taken apart by member name, so that each use of a member is a reference of its own. */
export function isReadByName(value: ts.Expression): boolean {
  const access = accessOn(value);
  const user = userOf(value);
  // A computed key is judged by its own type.
  if (access) return true;
  if (ts.isVariableDeclaration(user)) return !user.type && takesByName(user.name);
  // The name after the object says which member is watched, and is judged as a string.
  const isSpiedOn = ts.isCallExpression(user) && /(^|\.)spyOn$/.test(dottedName(user.expression) ?? "");
  return isSpiedOn || ts.isExpressionStatement(user) || ts.isTypeOfExpression(user);
}
