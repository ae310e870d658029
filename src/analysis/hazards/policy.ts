// What stays as it is because of where it stands or who it answers to, whatever its uses are.
import { ts } from "../../compiler.js";
import type { Warn } from "../../errors.js";
import { isWithin } from "../../files/paths.js";
import { blocked, type Blocker } from "../../vocabulary/blocker.js";
import { isInMarkup } from "../../vocabulary/component.js";
import { ignoredAncestor } from "../../workspace/file-kinds.js";
import type { Analysis } from "../semantics/analysis.js";
import { contains } from "../syntax/expressions.js";
import { holderOf, isImplementation } from "../syntax/functions.js";
import { isMember } from "../syntax/members.js";
import { imposedFromOutside, isFrameworkExport } from "./frameworks.js";
import { publicApiOf } from "./public-api.js";
import { travellingAround } from "./travelling-functions.js";

export interface Policy {
  blockerOf(declaration: ts.NamedDeclaration): Blocker | undefined;
  frameworkBlocker(declaration: ts.NamedDeclaration): Blocker | undefined;
  /** Whether it is public API that has to stay. */
  isPublic(declaration: ts.Declaration): boolean;
  /** Whether it is public API that the user has asked to convert. Its callers are then the package's users. */
  isOffered(declaration: ts.Declaration): boolean;
  /** Whether it may have callers besides those in the code. */
  answersToOthers(declaration: ts.NamedDeclaration): boolean;
}

export function createPolicy(analysis: Analysis, includePublic: boolean, warn: Warn): Policy {
  const isPublished = publicApiOf(analysis, includePublic ? () => undefined : warn);
  const isPublic = (declaration: ts.Declaration): boolean => !includePublic && isPublished(declaration);
  return {
    frameworkBlocker: (it) => (isFrameworkExport(analysis, it) ? blocked("framework-export", it) : undefined),
    isPublic,
    isOffered: (declaration) => includePublic && isPublished(declaration),
    answersToOthers: (declaration) =>
      isPublished(declaration) || imposedFromOutside(analysis, declaration) !== undefined,
    blockerOf(declaration) {
      const { fileName } = declaration.getSourceFile();
      const at = declaration.name ?? declaration;
      const imposed = siteBlocker(analysis, declaration) ?? imposedFromOutside(analysis, declaration);
      if (imposed) return imposed;
      if (isPublic(declaration)) return blocked("public-api", at);
      const { unmappedPackages } = analysis.workspace.loader.resolver;
      const unmapped = [...unmappedPackages].find((folder) => isWithin(folder, fileName));
      const isReachable =
        isMember(declaration) ||
        ts.isSourceFile(declaration.parent) ||
        ts.isSourceFile(declaration.parent.parent.parent ?? declaration);
      return unmapped && isReachable
        ? blocked("unresolved-import", at, "another package imports this one through a build with no known source")
        : undefined;
    },
  };
}

/** Whether a declaration or statement is kept from being converted. */
export function siteBlocker(analysis: Analysis, site: ts.Node): Blocker | undefined {
  if (isInMarkup(site)) return blocked("template-reference", site);
  const freeze = analysis.workspace.freezeOf(site.getSourceFile()) ?? (ignoredAncestor(site) && "ignored");
  return freeze ? blocked(freeze, site) : travellingAround(analysis)(site);
}

/** Whether a use may not be edited. Ignoring a function keeps its signature; the calls in it are still updated. */
export function editBlocker(analysis: Analysis, use: ts.Node): Blocker | undefined {
  if (isInMarkup(use)) return blocked("template-reference", use);
  const freeze = analysis.workspace.freezeOf(use.getSourceFile());
  if (freeze) return blocked(freeze, use);
  const travelling = travellingAround(analysis)(use);
  if (travelling) return travelling;
  const ignored = ignoredAncestor(use);
  if (!ignored) return undefined;
  const fn = ts.findAncestor(use, (node) => isImplementation(node) && holderOf(node) !== undefined);
  return fn && contains(ignored, fn) ? undefined : blocked("ignored", use);
}
