// Nulls that a team cannot do without, because of where they go:
//   useRef<HTMLElement | null>(null)      db.user.update({ data: { deletedAt: null } })      open ? <Menu /> : null
import type { Call } from "../analysis/semantics/builtins.js";
import { isUntyped, presentMembers, statedAbsences } from "../analysis/semantics/types.js";
import {
  accessOn,
  calleeOf,
  descendants,
  dottedName,
  isBinary,
  isCallTo,
  isConst,
  isMethodCall,
  isShortCircuit,
  isWritten,
  lastNameOf,
  rootOf,
  userOf,
  withoutWrappers,
  withWrappers,
} from "../analysis/syntax/expressions.js";
import { holderOf, isInlineFunction, nameOf, returnerOf } from "../analysis/syntax/functions.js";
import { firstOf } from "../collections.js";
import { isUnresolvedType, ts } from "../compiler.js";
import { KEEPS_STATE, MEMOISING_HOOK } from "../frameworks/react.js";
import { BUILTIN_OPTION, BUILTIN_RESULT } from "../libraries/builtin.js";
import { libraryCallee, libraryUseAt } from "../libraries/index.js";
import { contractsAbove, hasNullAsValue, isForeign, isImposed, isLibrarys, statesNull } from "./contracts.js";
import type { Facts } from "./facts.js";
import { laterWrites, mentionsOf } from "./mentions.js";

const TAKES_NULL = /^(Object\.(create|setPrototypeOf)|JSON\.stringify)$/;

export function isDictated(facts: Facts, literal: ts.Expression): boolean {
  const value = destinationOf(literal);
  return isRendered(value) || isHandedOver(facts, value) || isAskedFor(facts, value);
}

/** For the null of `a ?? (b ? c : null)`, the whole expression. */
export function destinationOf(node: ts.Expression): ts.Expression {
  const value = withWrappers(node);
  const { parent } = value;
  const isResolved =
    ts.isCallExpression(parent) && calleeOf(parent) === "Promise.resolve" && returnerOf(destinationOf(parent));
  const passesOn =
    (ts.isConditionalExpression(parent) && parent.condition !== value) || isShortCircuit(parent) || isResolved;
  return passesOn && ts.isExpression(parent) ? destinationOf(parent) : value;
}

/** For the null of `{ data: [null] }`, the whole object. A value in no literal is its own. */
function outermostLiteral(value: ts.Expression): ts.Expression {
  const { parent } = value;
  const isPart = ts.isObjectLiteralElement(parent) || ts.isSpreadElement(parent);
  const whole = isPart ? parent.parent : parent;
  const isLiteral = ts.isObjectLiteralExpression(whole) || ts.isArrayLiteralExpression(whole);
  return isLiteral ? outermostLiteral(destinationOf(whole)) : value;
}

function isRendered(value: ts.Expression): boolean {
  if (value.getSourceFile().languageVariant !== ts.LanguageVariant.JSX) return false;
  const { parent } = value;
  if (ts.isJsxExpression(parent) && !ts.isJsxAttribute(parent.parent)) return true;
  const fn = returnerOf(value);
  if (fn && !holderOf(fn))
    return ts.findAncestor(fn, ts.isJsxExpression) !== undefined || /<[A-Za-z>]/.test(fn.body.getText());
  const evolves = ts.isVariableDeclaration(parent) && !parent.type && !isConst(parent);
  return [value, ...(evolves ? laterWrites(parent) : [])]
    .flatMap((part) => descendants(part))
    .some((node) => ts.isJsxOpeningLikeElement(node) || ts.isJsxFragment(node));
}

/** Whether the value, or the literal around it, is passed, returned or assigned to code that is not the team's. */
function isHandedOver(facts: Facts, part: ts.Expression, followsNames = true): boolean {
  const { types, checker } = facts;
  const value = outermostLiteral(destinationOf(part));
  const { parent } = value;
  const wrapped = value === destinationOf(part) ? undefined : runtimeWrapperOf(facts, value);
  if (wrapped) return isHandedOver(facts, wrapped, followsNames);
  const fn = returnerOf(value);
  if (fn) return (holderOf(fn) && isImposed(facts, fn)) || isLibrarysCallback(facts, fn, followsNames);
  if (ts.isCallOrNewExpression(parent)) return callsLibrary(facts, parent, parent.expression);
  if (ts.isTemplateSpan(parent) && ts.isTaggedTemplateExpression(parent.parent.parent))
    return callsLibrary(facts, parent.parent.parent, parent.parent.parent.tag);
  if (ts.isJsxExpression(parent) && ts.isJsxAttribute(parent.parent)) {
    const props = checker.getContextualType(parent.parent.parent);
    const declared = props ? types.declarationsOf(props, parent.parent.name.getText()) : [];
    return declared.some((member) => isLibrarys(facts, member));
  }
  if (isBinary(parent, ts.SyntaxKind.EqualsToken) && ts.isPropertyAccessExpression(parent.left)) {
    const declared = checker.getSymbolAtLocation(parent.left.name)?.declarations ?? [];
    if (declared.some((member) => isManaged(facts, member))) return true;
    const owner = followsNames ? types.declarationOf(rootOf(parent.left)) : undefined;
    return owner !== undefined && (isDraft(facts, owner) || isOnlyHandedOver(facts, owner));
  }
  if (ts.isPropertyDeclaration(parent)) {
    const bases = parent.parent.heritageClauses?.flatMap((clause) => clause.types) ?? [];
    const inherited = bases.flatMap((base) => types.declarationsOf(types.of(base), nameOf(parent) ?? ""));
    return [parent, ...inherited].some((member) => isManaged(facts, member));
  }
  return followsNames && isOnlyHandedOver(facts, parent);
}

/** The `Option.some(value)` or `Result.ok(value)` of the runtime. A null in that value is still the team's own. */
function runtimeWrapperOf(facts: Facts, value: ts.Expression): ts.CallExpression | undefined {
  const call = userOf(value);
  if (!ts.isCallExpression(call)) return undefined;
  const wrapper = libraryUseAt(facts.checker, call, "from", "make")?.wrapper;
  return wrapper === BUILTIN_OPTION || wrapper === BUILTIN_RESULT ? call : undefined;
}

/** The contextual type, which for the literal in `return Option.some({ ... })` is the `T` of the function's `Option<T>`. */
function expectedTypeOf(facts: Facts, value: ts.Expression): ts.Type | undefined {
  const { checker } = facts;
  const memberOf = (owner: ts.Expression, name: string): ts.Type | undefined => {
    const expected = expectedTypeOf(facts, destinationOf(owner));
    const members = expected ? presentMembers(checker.getAwaitedType(expected) ?? expected) : [];
    const member = firstOf(members, (type) => type.getProperty(name));
    return member && checker.getTypeOfSymbol(member);
  };
  const { parent } = value;
  const wrapped = runtimeWrapperOf(facts, outermostLiteral(value));
  if (wrapped === parent) return memberOf(wrapped, lastNameOf(wrapped.expression) === "err" ? "error" : "value");
  if (wrapped && ts.isPropertyAssignment(parent)) return memberOf(parent.parent, nameOf(parent) ?? "");
  if (wrapped && ts.isArrayLiteralExpression(parent))
    return expectedTypeOf(facts, destinationOf(parent))?.getNonNullableType().getNumberIndexType();
  return checker.getContextualType(withoutWrappers(value));
}

function isManaged(facts: Facts, member: ts.Declaration): boolean {
  const isDecorated = ts.canHaveDecorators(member) && ts.getDecorators(member) !== undefined;
  return isDecorated || isLibrarys(facts, member) || asksForNull(facts, member);
}

/** `useMemo` gives the result back to the team, and an array's `map` passes it on. */
function isLibrarysCallback(facts: Facts, fn: ts.SignatureDeclaration, followsNames: boolean): boolean {
  const callback = isInlineFunction(fn) ? fn : fn.parent;
  if (!isInlineFunction(callback) && !ts.isObjectLiteralExpression(callback)) return false;
  const call = userOf(callback);
  if (isCallTo(call, MEMOISING_HOOK)) return false;
  const passed = isMethodCall(call, /^(map|flatMap)$/) && !libraryCallee(facts.checker, call) ? call : callback;
  // In `const pick = () => null` and `<List pick={() => null} />`, the caller may be the team's own code.
  const { parent } = outermostLiteral(passed);
  if (passed === callback && (ts.isVariableDeclaration(parent) || ts.isJsxExpression(parent))) return false;
  return isHandedOver(facts, passed, followsNames);
}

/** The `draft` of `produce(state, (draft) => { draft.user = null })`. */
function isDraft(facts: Facts, declaration: ts.Node): boolean {
  return ts.isParameter(declaration) && !declaration.type && isLibrarysCallback(facts, declaration.parent, false);
}

/** The `data` of `const data = { a: null }; data.b = null; db.update(data)`, if it has no other use. */
function isOnlyHandedOver(facts: Facts, declaration: ts.Node): boolean {
  if (!ts.isVariableDeclaration(declaration) || !isConst(declaration)) return false;
  const { name } = declaration;
  if (!ts.isIdentifier(name)) return false;
  const uses = mentionsOf(declaration).filter(
    (use) => use !== name && !isWritten(accessOn(use) ?? use) && facts.types.declarationOf(use) === declaration,
  );
  return uses.length > 0 && uses.every((use) => isHandedOver(facts, use, false));
}

function callsLibrary(facts: Facts, call: ts.Node, callee: ts.Expression): boolean {
  const name = dottedName(callee) ?? "";
  if (TAKES_NULL.test(name) || KEEPS_STATE.test(name)) return true;
  const type = facts.types.of(callee);
  if (isUntyped(type)) return isUnresolvedType(type) && isImported(facts, rootOf(callee));
  return declaredSignatures(type, call).some((signature) => isLibrarys(facts, signature));
}

function isImported({ types }: Facts, name: ts.Expression): boolean {
  return ts.isIdentifier(name) && ((types.symbolOf(name)?.flags ?? 0) & ts.SymbolFlags.Alias) !== 0;
}

/** Every overload. Choosing among them would mean checking all the arguments. */
function declaredSignatures(callee: ts.Type, call: ts.Node): ts.SignatureDeclaration[] {
  const constructs =
    ts.isNewExpression(call) || (ts.isCallExpression(call) && call.expression.kind === ts.SyntaxKind.SuperKeyword);
  return presentMembers(callee)
    .flatMap((member) => (constructs ? member.getConstructSignatures() : member.getCallSignatures()))
    .flatMap((signature) => signature.getDeclaration() ?? []);
}

/** Whether the null fills a parameter, property or result that a library declares, or whose type is JSON or markup. */
function isAskedFor(facts: Facts, value: ts.Expression): boolean {
  const { types } = facts;
  const { parent } = value;
  const fn = returnerOf(value);
  // A callback's null is a library's only where its signature says so: `map` takes anything.
  if (fn && isInlineFunction(fn) && !holderOf(fn))
    return contractsAbove(facts, fn).some((above) => isForeign(facts, above) && statesNull(facts, above, fn));
  if (ts.isCallOrNewExpression(parent)) return isAskedArgument(facts, parent, value);
  if (ts.isPropertyAssignment(parent)) {
    if (nameOf(parent) === "__proto__") return true;
    const expected = expectedTypeOf(facts, destinationOf(parent.parent));
    const declarations = [
      ...(expected ? types.declarationsOf(expected, nameOf(parent) ?? "") : []),
      ...(expected ? presentMembers(expected) : []).flatMap((member) => member.getSymbol()?.declarations ?? []),
    ];
    if (declarations.some((it) => isLibrarys(facts, it) || asksForNull(facts, it))) return true;
  }
  const expected = expectedTypeOf(facts, value);
  return expected !== undefined && hasNullAsValue(expected);
}

function isAskedArgument(facts: Facts, call: Call, value: ts.Expression): boolean {
  const { types } = facts;
  const at = call.arguments?.indexOf(value) ?? -1;
  if (at === 0 && isMethodCall(call, /^(call|apply|bind)$/)) return true;
  return declaredSignatures(types.of(call.expression), call).some(({ parameters }) => {
    const parameter = parameters[Math.min(at, parameters.length - 1)];
    return parameter !== undefined && (asksForNull(facts, parameter) || hasNullAsValue(types.of(parameter)));
  });
}

function asksForNull(facts: Facts, declaration: ts.Declaration): boolean {
  return isForeign(facts, declaration) && statedAbsences(facts.types.of(declaration)).includes("null");
}
