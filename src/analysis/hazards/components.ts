// <Chart :source="feed" />, bind:this={card}: how a framework reaches code through a component, beyond the calls that
// its plain source shows.
import { groupBy } from "../../collections.js";
import { ts } from "../../compiler.js";
import { isComponentFile } from "../../files/source-kinds.js";
import { PROPS_RUNE } from "../../frameworks/svelte.js";
import { INSTANCE_IN_TEST, MACRO, MEMBER_OPTIONS, PROPS_MACRO, RETURNING_OPTIONS } from "../../frameworks/vue.js";
import { placeAt } from "../../vocabulary/blocker.js";
import { type Component, componentOf, isInMarkup, statementsWithin } from "../../vocabulary/component.js";
import { bindingsOf } from "../../workspace/components/bindings.js";
import { FROM_INSTANCE, GIVES_PROP } from "../../workspace/components/markup.js";
import type { Analysis } from "../semantics/analysis.js";
import { isScopeReference, localReferences } from "../semantics/references.js";
import { isUntyped } from "../semantics/types.js";
import { accessOn, calleeOf, descendants, withoutWrappers } from "../syntax/expressions.js";
import { flowOwnerOf, nameOf } from "../syntax/functions.js";
import { isMarked, isMember } from "../syntax/members.js";
import type { IndirectUses } from "./indirect-uses.js";
import { blockExportsNamed, blockMembersNamed, membersReachedFrom } from "./template-reach.js";
import { blockAllWithin } from "./templates.js";

export function components(indirect: IndirectUses): void {
  for (const file of indirect.analysis.index.files) {
    const component = componentOf(file);
    if (!component) continue;
    const nodes = descendants(file);
    blockUnresolved(indirect, component, nodes.filter(ts.isIdentifier));
    for (const call of nodes.filter(ts.isCallExpression)) blockHandedOver(indirect, call);
    for (const script of component.scripts.filter(({ isModule }) => !isModule))
      for (const statement of statementsWithin(file, script)) blockInstanceMembers(indirect, statement);

    const { members = [], missingAt } = component.unparsed ?? {};
    for (const { text, start } of members) blockMembersNamed(indirect, text, placeAt(file, start));
    if (missingAt !== undefined) blockAllWithin(indirect, file, placeAt(file, missingAt));
  }
}

/** A name that nothing declares is imported by the bundler, or else is a member of the instance. */
function blockUnresolved(
  indirect: IndirectUses,
  { namesMembers, unparsed }: Component,
  identifiers: readonly ts.Identifier[],
): void {
  for (const [text, names] of groupBy(identifiers, (name) => name.text)) {
    const free = text.startsWith("$$") ? undefined : names.find((name) => isFree(indirect.analysis, name));
    if (!free) continue;
    const isOfMarkup = isInMarkup(free);
    const declared = isOfMarkup ? names.filter(namesInstanceMember).map(({ parent }) => parent) : [];
    indirect.block(declared, "template-reference", free);
    if (declared.length > 0) continue;
    blockExportsNamed(indirect, text, free);
    if (isOfMarkup && (namesMembers || unparsed)) blockMembersNamed(indirect, text, free);
  }
}

/** The name of a prop, of a member of the class, of one in `methods` or `computed`, or of one that `setup` returns. */
function namesInstanceMember(name: ts.Identifier): boolean {
  const member = name.parent;
  if (!isMember(member) || member.name !== name || isInMarkup(member)) return false;
  const holder = member.parent;
  if (ts.isClassLike(holder)) return isMarked(holder, "Default");
  const { parent } = holder;
  if (ts.isCallExpression(parent)) return calleeOf(parent) === PROPS_MACRO;
  if (ts.isReturnStatement(parent)) {
    const fn = flowOwnerOf(parent);
    return ts.isMethodDeclaration(fn) && RETURNING_OPTIONS.test(nameOf(fn) ?? "");
  }
  return ts.isPropertyAssignment(parent) && MEMBER_OPTIONS.test(nameOf(parent) ?? "");
}

function isFree({ checker, types }: Analysis, name: ts.Identifier): boolean {
  const { parent } = name;
  const type = ts.isVariableDeclaration(parent) && parent.name === name ? parent.type : undefined;
  if (type && ts.isTypeReferenceNode(type) && type.typeName.getText() === FROM_INSTANCE)
    return isUntyped(types.of(type));
  const { Value, Type, Namespace, Alias } = ts.SymbolFlags;
  return isScopeReference(name) && !checker.resolveName(name.text, name, Value | Type | Namespace | Alias, false);
}

/** Props, events and exposed members meet their other side in markup or in the framework, where no type ties the two. */
function blockHandedOver(indirect: IndirectUses, call: ts.CallExpression): void {
  const { types } = indirect.analysis;
  const callee = calleeOf(call);
  const [first, second] = call.arguments;
  if (callee === GIVES_PROP && first && second && !isOwnComponent(indirect.analysis, first)) {
    const value = withoutWrappers(second);
    indirect.block(membersReachedFrom(indirect, [types.of(value)]).filter(isCallable), "template-reference", value);
  }
  const annotation = callee === PROPS_RUNE && ts.isVariableDeclaration(call.parent) ? call.parent.type : undefined;
  const declared = MACRO.test(callee) ? [...(call.typeArguments ?? []), ...call.arguments] : [annotation ?? []].flat();
  for (const node of declared) indirect.block(indirect.ownMembersOf(types.of(node)), "framework-export", call);
}

/** A private member is in no library's contract, even where its object is the one that is handed over. */
function isCallable(member: ts.Declaration): boolean {
  return isMember(member) && !isMarked(member, "NonPublicAccessibilityModifier");
}

/** What such a component does with a prop is in sight. */
function isOwnComponent({ types }: Analysis, tag: ts.Expression): boolean {
  const file = tag.getSourceFile();
  const name = ts.isIdentifier(tag) ? tag.text : undefined;
  const imported = file.statements.flatMap(bindingsOf).find((binding) => binding.name.text === name);
  const home = imported && types.originalOf(imported.name)?.declarations?.[0]?.getSourceFile();
  return home !== undefined && home !== file && isComponentFile(home.fileName);
}

/** An instance script's exports are props or members of the instance, and a test can reach all its functions there. */
function blockInstanceMembers(indirect: IndirectUses, statement: ts.Statement): void {
  const { index, workspace } = indirect.analysis;
  for (const { name, kind } of ts.isImportDeclaration(statement) ? [] : bindingsOf(statement)) {
    const declaration = name.parent as ts.Declaration;
    const mentions = index.named(name.text);
    const isExported =
      isMarked(declaration, "Export") ||
      index.namedWithin(statement.getSourceFile(), name.text).some(isExportedByScript);
    if (isExported) indirect.block([declaration], "framework-export", name);
    const inTest = mentions.find((it) => isReadFromInstance(it) && workspace.isInTest(it));
    if (inTest) indirect.block([declaration], "untyped-access", inTest);
    if (kind === "let" && ts.isVariableDeclaration(declaration)) blockBehindNarrowing(indirect, declaration);
  }
}

const isExportedByScript = ({ parent }: ts.Node): boolean =>
  ts.isExportSpecifier(parent) && !parent.name.text.startsWith("$$");

/** `wrapper.vm.find`, also through a variable or a cast. */
function isReadFromInstance(name: ts.Node): boolean {
  const { parent } = name;
  if (!ts.isPropertyAccessExpression(parent) || parent.name !== name) return false;
  return INSTANCE_IN_TEST.test(name.getSourceFile().text);
}

/** After `export let shape: Circle | Square = new Circle()` the compiler sees a circle, and `$: shape.find()` either. */
function blockBehindNarrowing(indirect: IndirectUses, variable: ts.VariableDeclaration): void {
  if (!variable.type || !variable.initializer) return;
  const { types } = indirect.analysis;
  const declared = types.of(variable.type);
  for (const reference of declared.isUnion() ? localReferences(indirect.analysis, variable) : []) {
    const access = accessOn(reference);
    if (!access || !ts.isPropertyAccessExpression(access) || !ts.isSourceFile(flowOwnerOf(access))) continue;
    const seen = types.declarationsOf(types.of(reference), access.name.text);
    const possible = types.declarationsOf(declared, access.name.text);
    if (possible.some((member) => !seen.includes(member))) indirect.block(possible, "untyped-access", access);
  }
}
