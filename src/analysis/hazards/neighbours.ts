// Which packages of a workspace can be in one running program. Code in one package cannot call into a package that it never meets.
import path from "node:path";
import { memoize, memoizeWeakly, remember } from "../../collections.js";
import { readText } from "../../files/encoding.js";
import { absolute, isWithin } from "../../files/paths.js";
import { declaredRange } from "../../workspace/packages.js";
import type { Analysis } from "../semantics/analysis.js";
import { unresolvedImports } from "../semantics/unresolved.js";

export const MODULE_NAME = /\b(?:from|import|require)[\s(]*["']([^"']{1,300})["']/g;

/** For each package's folder, the folders of all the packages that it loads, itself included. */
const loadedBy = memoizeWeakly((analysis: Analysis): ReadonlySet<string>[] => {
  const { layout, loader } = analysis.workspace;
  const edges = new Map<string, Set<string>>();
  const connect = (from: string, to: string): unknown => remember(edges, from, () => new Set([from])).add(to);
  const connectFiles = (from: string, to: string): unknown => connect(homeOf(analysis)(from), homeOf(analysis)(to));
  for (const [file, importers] of loader.resolver.importers)
    for (const importer of importers) connectFiles(importer, file);
  for (const member of layout.members) {
    for (const { folder, manifest } of layout.members)
      if (manifest.name && declaredRange(member, manifest.name)) connect(member.folder, folder);
  }
  const unread = [
    ...unresolvedImports(analysis).map((node) => [node.getSourceFile().fileName, node.text] as const),
    ...layout.templateFiles.flatMap((file) =>
      [...readText(file).text.matchAll(MODULE_NAME)].map(([, name = ""]) => [file, name] as const),
    ),
  ];
  for (const [file, name] of unread) {
    const sibling = layout.members.find(({ manifest }) => manifest.name && isWithin(manifest.name, name));
    const resolved = name.startsWith(".")
      ? absolute(path.dirname(file), name)
      : loader.resolver.resolveLoosely(name, file, loader.projectOf(file));
    if (sibling) connect(homeOf(analysis)(file), sibling.folder);
    else if (resolved) connectFiles(file, resolved);
  }
  return [...edges.keys()].map((start) => {
    const loaded = new Set([start]);
    for (const folder of loaded) for (const next of edges.get(folder) ?? []) loaded.add(next);
    return loaded;
  });
});

const homeOf = memoizeWeakly(({ workspace }: Analysis) =>
  memoize((file: string) => workspace.packageOf(file)?.folder ?? workspace.layout.root),
);

/** A package may load what is inside its folder by any path, as the scripts at a workspace's root do. */
export function mayMeet(analysis: Analysis, file: string, other: string): boolean {
  const [a, b] = [homeOf(analysis)(file), homeOf(analysis)(other)];
  return isWithin(a, b) || isWithin(b, a) || loadedBy(analysis).some((loaded) => loaded.has(a) && loaded.has(b));
}
