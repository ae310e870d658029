// Everything in the project that bears one member name, sorted by which declaration it means.
import { append } from "../../collections.js";
import { isUnresolvedType, ts } from "../../compiler.js";
import { blocked, type Blocker } from "../../vocabulary/blocker.js";
import { isInJavaScript } from "../../workspace/file-kinds.js";
import type { Analysis } from "../semantics/analysis.js";
import { declaredTypeFor } from "../semantics/quick-results.js";
import { isDestructuredKey } from "../semantics/references.js";
import { isUntyped, presentMembers } from "../semantics/types.js";
import { type Access, isWritten, withoutWrappers, withWrappers } from "../syntax/expressions.js";
import { isMember, type Member } from "../syntax/members.js";
import { typeQueryOf } from "./type-queries.js";

export interface MemberTable {
  readonly declarations: Member[];
  readonly accesses: Map<ts.Node, (Access | ts.BindingElement)[]>;
  /** Declarations that one access reaches together, or that an object literal implements. */
  readonly contracts: ts.Declaration[][];
  /** Members of object literals that implement a declared type. */
  readonly implementers: Set<ts.Node>;
  readonly blockers: Map<ts.Node, Blocker>;
  /** `typeof store.find` and `Store["find"]`. */
  readonly queries: Map<ts.Node, ts.Node[]>;
  /** Strings that are neither a key nor a declaration's name. */
  readonly strings: ts.StringLiteralLike[];
  /** Uses that may mean any member or export of this name. */
  readonly untyped: (Blocker & { readonly at: ts.Node })[];
  /** Untyped object literals in tests and JavaScript, which may be stand-ins. */
  readonly standIns: Member[];
}

export function memberTable(analysis: Analysis, name: string): MemberTable {
  const table: MemberTable = {
    declarations: [],
    accesses: new Map(),
    contracts: [],
    implementers: new Set(),
    blockers: new Map(),
    queries: new Map(),
    strings: [],
    untyped: [],
    standIns: [],
  };
  for (const node of analysis.index.spelled(name)) {
    const key = ts.isComputedPropertyName(node.parent) && ts.isStringLiteralLike(node) ? node.parent : node;
    const { parent } = key;
    if (ts.isPropertyAccessExpression(parent) && parent.name === key) addAccess(analysis, table, name, parent);
    else if (ts.isElementAccessExpression(parent) && ts.isStringLiteralLike(key))
      addAccess(analysis, table, name, parent);
    else if (isDestructuredKey(key)) addAccess(analysis, table, name, key.parent);
    else if (isMember(parent) && parent.name === key) addDeclaration(analysis, table, name, parent);
    else addTypeQuery(analysis, table, name, node);
  }
  return table;
}

function addAccess(analysis: Analysis, table: MemberTable, name: string, access: Access | ts.BindingElement): void {
  const { types, checker } = analysis;
  const object = ts.isBindingElement(access) ? access.parent : access.expression;
  const isPrivate = ts.isPropertyAccessExpression(access) && ts.isPrivateIdentifier(access.name);
  const declarations = isPrivate
    ? (checker.getSymbolAtLocation(access.name)?.declarations ?? [])
    : types.declarationsOf(types.of(object), name);
  for (const declaration of declarations) append(table.accesses, declaration, access);
  if (declarations.length > 1) table.contracts.push([...declarations]);

  // A cast can hide the real object behind another type, or behind none.
  const uncast = ts.isExpression(object) ? withoutWrappers(object) : object;
  const real = uncast === object ? [] : types.declarationsOf(types.of(uncast), name);
  const hidden = real.filter((found) => !declarations.includes(found));
  if (hidden.length > 0 && declarations.length > 0) table.contracts.push([...hidden, ...declarations]);
  if (declarations.length > 0) return;

  if (!presentMembers(types.of(access)).some(mayBeCalled)) return;
  const reason = isUnresolvedType(types.of(object)) ? "unresolved-import" : "untyped-access";
  table.untyped.push({ reason, at: access });
}

function mayBeCalled(type: ts.Type): boolean {
  return isUntyped(type) || type.getCallSignatures().length > 0 || type.getSymbol()?.name === "Function";
}

function addDeclaration(analysis: Analysis, table: MemberTable, name: string, member: Member): void {
  const { types, checker, workspace } = analysis;
  const literal = member.parent;
  if (!ts.isObjectLiteralExpression(literal)) return void table.declarations.push(member);
  if (isWritten(literal)) {
    const taken = ts.isIdentifier(member.name)
      ? checker.getPropertySymbolOfDestructuringAssignment(member.name)
      : undefined;
    if (!taken) table.untyped.push({ reason: "untyped-access", at: member });
    for (const declaration of taken?.declarations ?? [])
      table.blockers.set(declaration, blocked("passed-as-value", member));
    return;
  }

  table.declarations.push(member);
  const expected = declaredTypeFor(types, literal) ?? checker.getContextualType(literal);
  const contract = expected ? types.declarationsOf(expected, name).filter(({ parent }) => parent !== literal) : [];
  if (contract.some(isMember)) {
    table.contracts.push([member, ...contract]);
    table.implementers.add(member);
    return;
  }
  if (workspace.isInTest(literal) || isInJavaScript(literal)) return void table.standIns.push(member);
  // In TypeScript, a literal that is cast to a type joins that type's family. Only one that ends up as `any` is a stand-in.
  const outer = withWrappers(literal);
  const isLoose = isUntyped(outer === literal ? (expected ?? types.of(literal)) : types.of(outer));
  if (isLoose && mayHoldFunction(member) && presentMembers(types.of(member)).some(mayBeCalled))
    table.standIns.push(member);
}

export function mayHoldFunction(member: ts.Node): boolean {
  if (!ts.isPropertyAssignment(member)) return true;
  const value = withoutWrappers(member.initializer);
  return !ts.isLiteralExpression(value) && !ts.isObjectLiteralExpression(value) && !ts.isArrayLiteralExpression(value);
}

/** `typeof store.find` and `Store["find"]`; any other string is kept for later. */
function addTypeQuery({ types, checker }: Analysis, table: MemberTable, name: string, node: ts.Node): void {
  const { parent } = node;
  let queried: readonly ts.Declaration[] = [];
  if (ts.isQualifiedName(parent) && parent.right === node) {
    queried = checker.getSymbolAtLocation(node)?.declarations ?? [];
  } else if (ts.isLiteralTypeNode(parent)) {
    const lookup = ts.isUnionTypeNode(parent.parent) ? parent.parent.parent : parent.parent;
    if (ts.isIndexedAccessTypeNode(lookup)) queried = types.declarationsOf(types.of(lookup.objectType), name);
  } else if (ts.isStringLiteralLike(node)) {
    table.strings.push(node);
  }
  const query = typeQueryOf(node) ?? (ts.isIndexedAccessTypeNode(parent.parent) ? parent.parent : parent);
  for (const declaration of queried.filter(isMember)) append(table.queries, declaration, query);
}
