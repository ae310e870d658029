// thing.find(), where `thing` has no type: it blocks the functions named `find` whose object can get there.
import { ts } from "../../compiler.js";
import { mayMeet } from "../hazards/neighbours.js";
import type { Analysis } from "../semantics/analysis.js";
import { type Origin, originsOf, possibleTypesOf } from "../semantics/flow/origins.js";
import { isCalled } from "../semantics/references.js";
import { subtypesOf } from "../semantics/subtypes.js";
import { requiredNamesOf } from "../semantics/types.js";
import { isAccess, isWritten, withoutWrappers } from "../syntax/expressions.js";
import { isMember, isPrivate } from "../syntax/members.js";
import { ownerOf } from "./lookalikes.js";

/** `use` is an access, an element of a pattern, or a member of a destructuring assignment. */
export function canReach(analysis: Analysis, use: ts.Node, declaration: ts.NamedDeclaration, name: string): boolean {
  const { types } = analysis;
  const object = objectOf(use);
  const isNear = mayMeet(analysis, use, declaration);
  if (!object) return isNear;
  const origins = originsOf(analysis, object);
  const hasIt = (type: ts.Type): boolean =>
    isMember(declaration)
      ? types.declarationsOf(type, name).includes(declaration)
      : ((type.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Module) !== 0 && types.propertyOf(type, name) !== undefined;
  // This holds in another program too: `(remote as any).find()`, where `remote` is a proxy of the object's type.
  if (possibleTypesOf(analysis, origins).some(hasIt)) return true;
  if (!isNear) return false;
  if (isPrivate(declaration) && !mayIgnorePrivacy(analysis, use, declaration)) return false;
  return origins.some((origin) => origin.ending === "lost" && admits(analysis, origin, declaration));
}

function objectOf(use: ts.Node): ts.Node | undefined {
  if (ts.isBindingElement(use)) return use.parent.parent;
  return isAccess(use) ? withoutWrappers(use.expression) : undefined;
}

/** Whether `thing.name` may mean a private method. A mere read outside tests is taken for a field of some other object. */
function mayIgnorePrivacy(analysis: Analysis, use: ts.Node, member: ts.Node): boolean {
  const isUsedAsCode = ts.isExpression(use) && (isCalled(analysis, use) || isWritten(use));
  return isUsedAsCode || ts.isGetAccessor(member) || analysis.workspace.isInTest(use);
}

function admits(analysis: Analysis, { type }: Origin, declaration: ts.NamedDeclaration): boolean {
  const { types } = analysis;
  const owner = isMember(declaration) ? ownerOf(analysis, declaration) : undefined;
  // Only a class lists all the members of its objects, so only a class can be ruled out for lacking one.
  if (!owner || !ts.isClassLike(declaration.parent) || types.isLoose(type)) return true;
  const required = requiredNamesOf(type);
  return [owner, ...subtypesOf(analysis, owner)].some((it) => required.every((name) => types.propertyOf(it, name)));
}
