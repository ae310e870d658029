// many(this.word.bind(this))      ->  many(() => this.word().toNull())
// const next = this.word.bind(this); next()      `next` is one more name for it
import { ts } from "../../compiler.js";
import type { Analysis } from "../semantics/analysis.js";
import { subtypesOf } from "../semantics/subtypes.js";
import { callSignaturesOf } from "../semantics/types.js";
import { isConst, isMethodCall, type MethodCall, methodCallOn, userOf } from "../syntax/expressions.js";

type Bound =
  | { readonly kind: "callback"; readonly node: ts.Expression }
  | { readonly kind: "alias"; readonly declaration: ts.NamedDeclaration };

/** `object.method.bind(object)`, where `object` is the same whenever it is read. */
export function bindingOf({ types }: Analysis, method: ts.Expression): MethodCall | undefined {
  const call = methodCallOn(method, /^bind$/);
  const [bound, ...fixed] = call?.arguments ?? [];
  if (!bound || fixed.length > 0 || !ts.isPropertyAccessExpression(method) || ts.isOptionalChain(call ?? method))
    return undefined;
  const object = method.expression;
  if (object.kind === ts.SyntaxKind.ThisKeyword) return bound.kind === ts.SyntaxKind.ThisKeyword ? call : undefined;
  const symbol = ts.isIdentifier(object) ? types.symbolOf(object) : undefined;
  const isSame = ts.isIdentifier(bound) && symbol === types.symbolOf(bound);
  return isSame && symbol?.valueDeclaration && isConst(symbol.valueDeclaration) ? call : undefined;
}

/** The declarations of the method that this value is the bound form of. */
export function boundBy(analysis: Analysis, value: ts.Expression): ts.Declaration[] | undefined {
  const method = isMethodCall(value, /^bind$/) ? value.expression.expression : undefined;
  return method && ts.isPropertyAccessExpression(method) && bindingOf(analysis, method) && holderOfBinding(value)
    ? analysis.checker.getSymbolAtLocation(method)?.declarations
    : undefined;
}

function holderOfBinding(binding: ts.Expression): ts.NamedDeclaration | undefined {
  const holder = userOf(binding);
  const isNamed = ts.isPropertyDeclaration(holder) || (ts.isVariableDeclaration(holder) && isConst(holder));
  return isNamed && !holder.type && !ts.isObjectBindingPattern(holder.name) ? holder : undefined;
}

/** How `object.method.bind(object)` is used. Undefined if it can be neither followed nor replaced by an arrow function. */
export function classifyBinding(analysis: Analysis, binding: MethodCall): Bound | undefined {
  const { types, checker } = analysis;
  const holder = holderOfBinding(binding);
  if (holder) return { kind: "alias", declaration: holder };
  const user = userOf(binding);
  // Only an argument is rewritten. In `{ find: this.find.bind(this) }`, the new member may itself be in the family.
  if (!ts.isCallOrNewExpression(user) || user.expression === binding) return undefined;
  const method = binding.expression.expression;
  const signature = fixedSignatureOf(types.of(method));
  if (!signature || signature.typeParameters) return undefined;
  // The arrow passes on the arguments that the method declares, and gets their types from what is expected of it.
  const count = signature.parameters.length;
  const isTyped = callSignaturesOf(checker.getContextualType(binding)).some(
    ({ parameters, declaration: theirs }) => parameters.length >= count && theirs && !ts.hasRestParameter(theirs),
  );
  return isTyped && !hasWiderOverride(analysis, method, count) ? { kind: "callback", node: binding } : undefined;
}

function hasWiderOverride(analysis: Analysis, method: ts.Expression, count: number): boolean {
  const { types, checker } = analysis;
  if (!ts.isPropertyAccessExpression(method)) return false;
  return subtypesOf(analysis, checker.getApparentType(types.of(method.expression)))
    .flatMap((type) => types.declarationsOf(type, method.name.text))
    .flatMap((member) => types.of(member).getCallSignatures())
    .some((override) => override.parameters.length > count || takesAllArguments(override.getDeclaration()));
}

/** The type's signature, if it has only one and that ignores arguments beyond its parameters. */
export function fixedSignatureOf(type: ts.Type): ts.Signature | undefined {
  const [signature, ...overloads] = type.getCallSignatures();
  const declaration = signature?.getDeclaration();
  return declaration && overloads.length === 0 && !takesAllArguments(declaration) ? signature : undefined;
}

function takesAllArguments(declaration: ts.SignatureDeclaration): boolean {
  return ts.hasRestParameter(declaration) || readsArguments(declaration);
}

export function readsArguments(declaration: ts.SignatureDeclaration): boolean {
  return /\barguments\b/.test(declaration.getText());
}
