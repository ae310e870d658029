// What code in a template can get at, where the compiler does not resolve it.
import { unique } from "../../collections.js";
import { ts } from "../../compiler.js";
import { isOwnCode } from "../../workspace/file-kinds.js";
import { presentMembers } from "../semantics/types.js";
import { isMember, isPrivate } from "../syntax/members.js";
import type { Cause, IndirectUses } from "./indirect-uses.js";
import { mayMeet } from "./neighbours.js";
import { declarationsExportedAs } from "./whole-modules.js";

/** `thing.find()`, where nothing is known of `thing`: every public member of that name. */
export function blockMembersNamed(indirect: IndirectUses, name: string, at: Cause): void {
  const members = indirect.analysis.index.named(name).flatMap((node) => {
    const { parent } = node;
    return isMember(parent) && parent.name === node && !isPrivate(parent) ? parent : [];
  });
  blockNear(indirect, members, at);
}

/** `find()`, where nothing declares `find`: a bundler may import it from any module. */
export function blockExportsNamed(indirect: IndirectUses, name: string, at: Cause): void {
  const files = unique(indirect.analysis.index.named(name).map((node) => node.getSourceFile()));
  const exported = files.flatMap((file) => declarationsExportedAs(indirect.analysis, file, name));
  blockNear(indirect, exported, at);
}

function blockNear(indirect: IndirectUses, declarations: readonly ts.Node[], at: Cause): void {
  const near = declarations.filter((it) => mayMeet(indirect.analysis, at, it));
  indirect.block(near, "template-reference", at);
}

/** The members of these types, and the public ones of all that those hold or return, at any depth. */
export function membersReachedFrom(indirect: IndirectUses, starts: readonly ts.Type[]): ts.Declaration[] {
  const { checker } = indirect.analysis;
  const reached = new Set<ts.Declaration>();
  const seen = new Set(starts);
  const add = (types: readonly ts.Type[] = []): void => types.forEach((type) => seen.add(type));
  for (const type of seen) {
    if (type.isUnionOrIntersection()) add(presentMembers(type).concat(type.isIntersection() ? type.types : []));
    if (type.isTypeParameter()) add([checker.getApparentType(type)]);
    if (!(type.flags & ts.TypeFlags.Object)) continue;
    // A library's type leads to the project's only through its arguments: `Signal<User>`, `User[]`.
    const isReference = (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference;
    add(isReference ? checker.getTypeArguments(type as ts.TypeReference) : type.aliasTypeArguments);
    const isNew = (declaration: ts.Declaration | undefined): declaration is ts.Declaration =>
      declaration !== undefined && isOwnCode(declaration) && !reached.has(declaration);
    for (const signature of type.getCallSignatures()) {
      if (!isNew(signature.declaration)) continue;
      reached.add(signature.declaration);
      add([signature.getReturnType()]);
    }
    add(checker.getIndexInfosOfType(type).map((info) => info.type));
    for (const property of type.getProperties()) {
      const own = property.declarations?.filter((it) => isNew(it) && (starts.includes(type) || !isPrivate(it))) ?? [];
      if (own.length === 0) continue;
      const held = checker.getTypeOfSymbol(property);
      add([held, ...held.getCallSignatures().map((signature) => signature.getReturnType())]);
      for (const declaration of own) reached.add(declaration);
    }
  }
  return [...reached];
}
