// Whose signature a function has: its own, an interface's, or a library's.
import { imposedFromOutside } from "../analysis/hazards/frameworks.js";
import { callSignaturesOf, presentMembers, statedAbsences } from "../analysis/semantics/types.js";
import { hasModifier } from "../analysis/syntax/expressions.js";
import { holderOf, isAsync, isImplementation, isInlineFunction, nameOf } from "../analysis/syntax/functions.js";
import { isMember } from "../analysis/syntax/members.js";
import { boundSymbol, ts } from "../compiler.js";
import { isMarkupType } from "../frameworks/index.js";
import { wrappersDeclaredIn } from "../libraries/index.js";
import type { Facts } from "./facts.js";

/** The runtime file counts as a library, though the project has a copy of it. */
export function isForeign(facts: Facts, declaration: ts.Node): boolean {
  const file = declaration.getSourceFile();
  return facts.isForeign(file) || wrappersDeclaredIn(file).length > 0;
}

/** Declared by a library or the platform. `Array.push` and `Partial` do not count: they hold the team's own values. */
export function isLibrarys(facts: Facts, declaration: ts.Node): boolean {
  const file = declaration.getSourceFile();
  const isLanguage = facts.program.isSourceFileDefaultLibrary(file) && /\/lib\.es[^/]*$/.test(file.fileName);
  return isForeign(facts, file) && !isLanguage;
}

/** The declaration that a signature is written on, whether or not it has a body. */
export function ownerOf(signature: ts.SignatureDeclaration): ts.NamedDeclaration | undefined {
  if (!ts.isFunctionTypeNode(signature)) return holderOf(signature);
  const owner = ts.findAncestor(
    signature.parent,
    (node) => !ts.isParenthesizedTypeNode(node) && !ts.isUnionTypeNode(node),
  );
  if (!owner) return undefined;
  const isMemberOrVariable =
    ts.isPropertySignature(owner) || ts.isPropertyDeclaration(owner) || ts.isVariableDeclaration(owner);
  return isMemberOrVariable || ts.isTypeAliasDeclaration(owner) ? owner : undefined;
}

/** The signatures that this one implements or overrides. */
export function contractsAbove(facts: Facts, signature: ts.SignatureDeclaration): ts.SignatureDeclaration[] {
  const { types, checker } = facts;
  const owner = ownerOf(signature);
  const signaturesOf = (type: ts.Type | undefined): ts.SignatureDeclaration[] =>
    callSignaturesOf(type).flatMap((found) => found.getDeclaration() ?? []);
  if (isInlineFunction(signature)) {
    const expected = signaturesOf(checker.getContextualType(signature)).filter((found) => found !== signature);
    if (expected.length > 0 || !owner || !ts.isPropertyDeclaration(owner)) return expected;
  }
  const name = owner && isMember(owner) ? nameOf(owner) : undefined;
  if (!owner || name === undefined) return [];
  const container = owner.parent;
  const clauses =
    ts.isClassLike(container) || ts.isInterfaceDeclaration(container) ? (container.heritageClauses ?? []) : [];
  const isStatic = hasModifier(owner, ts.SyntaxKind.StaticKeyword);
  const bases = ts.isObjectLiteralExpression(container)
    ? [checker.getContextualType(container) ?? []].flat()
    : clauses.flatMap((clause) => clause.types.map((node) => types.of(isStatic ? node.expression : node)));
  return bases
    .flatMap((base) => types.declarationsOf(base, name))
    .filter((declaration) => declaration !== owner)
    .flatMap((declaration) => (ts.isFunctionLike(declaration) ? declaration : signaturesOf(types.of(declaration))));
}

/** Whether the team has no say in the signature. */
export function isImposed(facts: Facts, signature: ts.SignatureDeclaration): boolean {
  const owner = ownerOf(signature);
  if (owner && imposedFromOutside(facts, owner)) return true;
  return contractsAbove(facts, signature).some((contract) => isForeign(facts, contract));
}

/** Whether to report this signature: not if an interface above it or an earlier overload has the trait too. */
export function isWrittenHere(
  facts: Facts,
  signature: ts.SignatureDeclaration,
  hasTrait: (signature: ts.SignatureDeclaration) => boolean,
): boolean {
  const overloads = (boundSymbol(signature)?.declarations ?? [])
    .filter(ts.isFunctionLike)
    .filter((other) => other.kind === signature.kind);
  const visible = overloads.length > 1 ? overloads.filter((other) => !isImplementation(other)) : [signature];
  return (
    visible.find(hasTrait) === signature &&
    !isImposed(facts, signature) &&
    !contractsAbove(facts, signature).some(hasTrait)
  );
}

/** Whether the contract names null among what this function may return. */
export function statesNull({ types }: Facts, contract: ts.SignatureDeclaration, fn: ts.Node): boolean {
  return statedAbsences(isAsync(fn) ? types.resultOf(contract) : types.returnTypeOf(contract)).includes("null");
}

const { TypeFlags } = ts;
const JSON_PARTS = [TypeFlags.String, TypeFlags.Number, TypeFlags.BooleanLiteral, TypeFlags.Object];

/** In something to render, and in any JSON value, null is one of the values and not the lack of one. */
export function hasNullAsValue(type: ts.Type): boolean {
  const members = presentMembers(type);
  return members.some(isMarkupType) || JSON_PARTS.every((part) => members.some(({ flags }) => flags & part));
}
