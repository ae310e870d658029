// class LocalStrategy extends Strategy { validate() {...} }: if no code in sight calls it, some code out of sight does.
import { ts } from "../../compiler.js";
import { isInSourceTest } from "../../frameworks/vitest.js";
import { blocked, type Blocker } from "../../vocabulary/blocker.js";
import { isOwnCode } from "../../workspace/file-kinds.js";
import type { Analysis } from "../semantics/analysis.js";
import { referencesOf } from "../semantics/references.js";
import { baseClassOf, isMarked, isMember } from "../syntax/members.js";
import type { Connections } from "./connections.js";

export function missingCaller(
  connections: Connections,
  all: readonly ts.NamedDeclaration[],
  signatures: ReadonlySet<ts.Node>,
  uses: readonly ts.Node[],
): Blocker | undefined {
  const { analysis, policy } = connections;
  const isInTest = (node: ts.Node): boolean => analysis.workspace.isInTest(node) || isInSourceTest(node);
  // A recursive call, or `super.find()` in an override, does not count as a caller.
  const isCaller = (use: ts.Node): boolean => !isInTest(use) && !ts.findAncestor(use, (at) => signatures.has(at));
  const isOffered = (one: ts.NamedDeclaration): boolean => !isHook(analysis, one) && policy.isOffered(one);
  // A class that only a library instantiates needs a caller of its own: a call to a lookalike does not count.
  const isStranger = (one: ts.NamedDeclaration): boolean => {
    if (!isMember(one) || !ts.isClassLike(one.parent) || isInTest(one)) return false;
    const kin = connections.declaredKinOf(one);
    const isCalled = kin.uses.some((use) => !isInTest(use) && !ts.findAncestor(use, (at) => at === one));
    return !isCalled && !isMadeByOwnCode(analysis, one.parent) && !kin.declarations.some(isOffered);
  };
  const uncalled = uses.some(isCaller) || all.some(isOffered) ? all.find(isStranger) : all[0];
  return uncalled && blocked("no-known-caller", uncalled.name ?? uncalled);
}

function libraryBaseOf({ types }: Analysis, owner: ts.ClassLikeDeclaration): ts.Expression | undefined {
  const base = baseClassOf(owner);
  const declaration = base && types.of(base).getSymbol()?.declarations?.[0];
  return declaration && isOwnCode(declaration) ? undefined : base?.expression;
}

/** A static member of a class that extends a library's. The library may call it, so being public API is no proof of its callers. */
function isHook(analysis: Analysis, member: ts.NamedDeclaration): boolean {
  const { parent } = member;
  return ts.isClassLike(parent) && libraryBaseOf(analysis, parent) !== undefined && isMarked(member, "Static");
}

function isMadeByOwnCode(analysis: Analysis, owner: ts.ClassLikeDeclaration): boolean {
  if (libraryBaseOf(analysis, owner) || ts.getDecorators(owner)) return false;
  return referencesOf(analysis, owner).some(
    ({ parent }) =>
      (ts.isNewExpression(parent) || ts.isExpressionWithTypeArguments(parent)) && !analysis.workspace.isInTest(parent),
  );
}
