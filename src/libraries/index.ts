// Whether something is an Option, a Result or a bridge. The answer comes from where it is declared, so a user's own
// `interface Success` or `query.isSuccess` is none of them.
import path from "node:path";
import { absenceOf, isBinary, isNegation, userOf, withoutWrappers } from "../analysis/syntax/expressions.js";
import { isInlineFunction, nameOf } from "../analysis/syntax/functions.js";
import { firstOf, memoizeWeakly } from "../collections.js";
import { ts } from "../compiler.js";
import { folderOf } from "../files/paths.js";
import { nearestPackage } from "../workspace/packages.js";
import { BUILTIN_OPTION, BUILTIN_RESULT, runtimeModule } from "./builtin.js";
import { EFFECT_MODULES } from "./effect.js";
import { type LibraryModule, memberFor, type Operation, type Wrapper } from "./library.js";
import { NEVERTHROW_MODULES } from "./neverthrow.js";
import { TRUE_MYTH_MODULES } from "./true-myth.js";

/** By package, then by the name of the file without its extension. */
const PACKAGES = Object.entries({
  neverthrow: NEVERTHROW_MODULES,
  "true-myth": TRUE_MYTH_MODULES,
  effect: EFFECT_MODULES,
}).map(([name, modules]) => ({ name, modules: new Map(Object.entries(modules)) }));

export const ALL_WRAPPERS: readonly Wrapper[] = [
  BUILTIN_OPTION,
  BUILTIN_RESULT,
  ...PACKAGES.flatMap(({ modules }) => [...modules.values()].flatMap(({ wrappers }) => wrappers)),
];

/** Every name that a library has for one of the operations. A member of another name needs no question to the checker. */
export function namesFor(...operations: Operation[]): ReadonlySet<string> {
  const all = ALL_WRAPPERS.flatMap(({ members }) => [...members]);
  return new Set(all.filter(([, operation]) => operations.includes(operation)).map(([name]) => name));
}

const moduleOf = memoizeWeakly((file: ts.SourceFile): LibraryModule | undefined => {
  const name = path.basename(file.fileName).replace(/(\.d)?\.[cm]?ts$/, "");
  const candidates = PACKAGES.filter(({ modules }) => modules.has(name));
  // The manifest, and not the folder, names a package that is installed under an alias.
  const owner = candidates.length > 0 && nearestPackage(folderOf(file.fileName))?.manifest.name;
  return candidates.find((library) => library.name === owner)?.modules.get(name) ?? runtimeModule(file);
});

export function wrappersDeclaredIn(file: ts.SourceFile): readonly Wrapper[] {
  return moduleOf(file)?.wrappers ?? [];
}

export function filesDeclaringWrappers(program: ts.Program): Set<ts.SourceFile> {
  const files = program.getSourceFiles().filter((file) => !program.isSourceFileDefaultLibrary(file));
  return new Set(files.filter((file) => wrappersDeclaredIn(file).length > 0));
}

/** The wrapper that the type is a variant of. For a union, ask about each member. */
export function wrapperOf(type: ts.Type): Wrapper | undefined {
  if (type.isIntersection()) return firstOf(type.types, wrapperOf);
  const symbol = type.getSymbol();
  const file = symbol?.declarations?.[0]?.getSourceFile();
  const declared = file ? wrappersDeclaredIn(file) : [];
  if (!symbol || declared.length === 0) return undefined;
  if (symbol.flags & ts.SymbolFlags.Class && type.getProperty("prototype")) return undefined;
  // A user may rename the variants in a copy of the runtime.
  const hasTest = (wrapper: Wrapper): boolean =>
    wrapper.style === "methods" && type.getProperty(memberFor(wrapper, "isPresent")) !== undefined;
  return declared.find((wrapper) => wrapper.variants.includes(symbol.name) || hasTest(wrapper));
}

/** The wrapper that a member or a function belongs to. */
function wrapperDeclaring(declaration: ts.Declaration): Wrapper | undefined {
  const declared = wrappersDeclaredIn(declaration.getSourceFile());
  if (declared.length < 2) return declared[0];
  // The runtime has both in one file: `OptionMethods`, `Some`, `ResultFactory`.
  const owner = nameOf(declaration.parent as ts.NamedDeclaration) ?? "";
  return declared.find(({ name, variants }) => owner.startsWith(name) || variants.includes(owner));
}

/** A use of a library: `user.toNull()`, `user.value`, `Option.getOrNull(user)` or `user.pipe(Option.getOrNull)`. */
export interface LibraryUse {
  readonly wrapper: Wrapper;
  readonly operation: Operation;
  readonly name: ts.MemberName;
  /** The arguments, after the Option or the Result that the operation works on, if there is one. */
  readonly operands: readonly ts.Expression[];
}

/** The node is a call, or the read of a property. */
export function libraryUseAt(checker: ts.TypeChecker, node: ts.Node, ...wanted: Operation[]): LibraryUse | undefined {
  const args = ts.isCallExpression(node) ? node.arguments : [];
  const access = ts.isCallExpression(node) ? node.expression : node;
  if (!ts.isPropertyAccessExpression(access)) return undefined;
  const [first] = args;
  const isPiped = access.name.text === "pipe" && args.length === 1;
  const { name } = isPiped && first && ts.isPropertyAccessExpression(first) ? first : access;
  const operationIn = (wrapper: Wrapper): Operation | undefined =>
    wanted.find((operation) => wrapper.members.get(name.text) === operation);
  if (!ALL_WRAPPERS.some(operationIn)) return undefined;

  return firstOf(checker.getSymbolAtLocation(name)?.declarations ?? [], (declaration) => {
    const wrapper = wrapperDeclaring(declaration);
    const operation = wrapper && operationIn(wrapper);
    if (!wrapper || !operation) return undefined;
    const use = (...operands: ts.Expression[]): LibraryUse => ({ wrapper, operation, name, operands });
    if (isPiped) return use(access.expression);
    if (operation === "from" || operation === "none" || operation === "make") return use(...args);
    if (ts.isClassElement(declaration) || ts.isTypeElement(declaration)) return use(access.expression, ...args);
    // true-myth's functions take the wrapper last, and effect's `Either.right(x)` is not the read `either.right`.
    return wrapper.style === "functions" && operation !== "value" && operation !== "error" ? use(...args) : undefined;
  });
}

/** Whether the node turns an Option or a Result into a nullable: `user.toNull()`, `user.isSome() ? user.value : null`. */
export function isBridge(checker: ts.TypeChecker, node: ts.Node): boolean {
  if (ts.isConditionalExpression(node)) return testsWrapper(checker, node.condition);
  const use = libraryUseAt(checker, node, "toNull", "toUndefined", "unwrapOr", "unwrapOrElse");
  if (!use || !ts.isCallExpression(node)) return false;
  if (use.operation === "toNull" || use.operation === "toUndefined") return true;
  const fallback = node.arguments.at(-1);
  const value = fallback && ts.isArrowFunction(fallback) && use.operation === "unwrapOrElse" ? fallback.body : fallback;
  return value !== undefined && !ts.isBlock(value) && absenceOf(value) !== undefined;
}

function testsWrapper(checker: ts.TypeChecker, condition: ts.Expression): boolean {
  const node = withoutWrappers(condition);
  if (isNegation(node)) return testsWrapper(checker, node.operand);
  if (isBinary(node, ts.SyntaxKind.AmpersandAmpersandToken, ts.SyntaxKind.BarBarToken))
    return testsWrapper(checker, node.left) || testsWrapper(checker, node.right);
  return libraryUseAt(checker, node, "isPresent", "isAbsent") !== undefined;
}

/** The library's file that declares what is called, and its name there. */
export function libraryCallee(
  checker: ts.TypeChecker,
  call: ts.CallExpression,
): { module: LibraryModule; name: string } | undefined {
  const found = checker.getSymbolAtLocation(call.expression);
  const callee = found && found.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(found) : found;
  const file = callee?.declarations?.[0]?.getSourceFile();
  const module = file && moduleOf(file);
  return callee && module && { module, name: callee.name };
}

/** The `Try.run(fn)`, or another library's call of that kind, which gives what the function throws as a Result. */
export function runnerOf(checker: ts.TypeChecker, fn: ts.Node): ts.CallExpression | undefined {
  if (!isInlineFunction(fn)) return undefined;
  const user = userOf(fn);
  // effect takes `{ try: fn, catch: ... }` too.
  const call = ts.isPropertyAssignment(user) && nameOf(user) === "try" ? userOf(user.parent) : user;
  if (!ts.isCallExpression(call)) return undefined;
  const { module, name = "" } = libraryCallee(checker, call) ?? {};
  if (!module?.runners.includes(name)) return undefined;
  return call !== user || call.arguments.at(module.takesActionLast ? -1 : 0) === fn ? call : undefined;
}
