// Which files of a workspace can be in one running program. Code cannot call into a file that it never meets.
import path from "node:path";
import { append, closureOf, groupBy, memoize, memoizeWeakly, unique } from "../../collections.js";
import { ts } from "../../compiler.js";
import { readText } from "../../files/encoding.js";
import { absolute, isWithin } from "../../files/paths.js";
import type { Place } from "../../vocabulary/blocker.js";
import { moduleNamesIn } from "../../workspace/module-names.js";
import { declaredRange, packageNamedBy } from "../../workspace/packages.js";
import type { Analysis } from "../semantics/analysis.js";
import { unresolvedImports } from "../semantics/unresolved.js";
import { isModuleLoad, isTypeStatement } from "../syntax/module-loads.js";

export const LOADS_MODULES = /^(import|require|glob.*|context|webpackContext)$/;

/** For each file, the project's files that it imports. A folder stands for a whole package. */
const importGraphOf = memoizeWeakly((analysis: Analysis): Map<string, string[]> => {
  const { layout, loader } = analysis.workspace;
  const edges = new Map<string, string[]>();
  for (const [file, importers] of loader.resolver.importers)
    for (const importer of importers) append(edges, importer, file);
  const unread = [
    ...unresolvedImports(analysis).map((node) => [node.getSourceFile().fileName, node.text] as const),
    ...layout.templateFiles.flatMap((file) => moduleNamesIn(readText(file).text).map((name) => [file, name] as const)),
  ];
  for (const [file, name] of unread) {
    const sibling = packageNamedBy(name, layout.members);
    const resolved = name.startsWith(".")
      ? absolute(path.dirname(file), name)
      : loader.resolver.resolveLoosely(name, file, loader.projectOf(file));
    if (sibling ?? resolved) append(edges, file, sibling?.folder ?? homeOf(analysis)(resolved ?? file));
  }
  // A file that loads modules by a computed name or a pattern may load any of its package's.
  for (const call of analysis.index.callsTo(LOADS_MODULES)) {
    const { fileName } = call.getSourceFile();
    if (!isModuleLoad(call) || isComputed(call)) append(edges, fileName, homeOf(analysis)(fileName));
  }
  return edges;
});

const filesByHome = memoizeWeakly((analysis: Analysis) => {
  const files = [...analysis.index.files.map(({ fileName }) => fileName), ...analysis.workspace.layout.templateFiles];
  return groupBy(files, homeOf(analysis));
});

/** These files and all that they load, at any depth. */
export function filesLoadedBy(analysis: Analysis, starts: readonly string[]): Set<string> {
  return closureOf(starts, (file) => filesByHome(analysis).get(file) ?? importGraphOf(analysis).get(file) ?? []);
}

/** For each package, the files that its program can hold. */
const programsOf = memoizeWeakly((analysis: Analysis): ReadonlySet<string>[] => {
  const { members } = analysis.workspace.layout;
  return unique([...filesByHome(analysis).keys(), ...members.map(({ folder }) => folder)]).map((home) => {
    const whole = new Set([home]);
    const loaded = filesLoadedBy(analysis, [home]);
    const imported = new Set(
      [...loaded].map((file) => (filesByHome(analysis).has(file) ? file : homeOf(analysis)(file))),
    );
    // A dependency that no import in sight leads to is loaded in some other way, so all of it may be.
    for (const user of members.filter(({ folder }) => folder === home || imported.has(folder)))
      for (const { folder, manifest } of members)
        if (manifest.name && declaredRange(user, manifest.name) && !imported.has(folder)) whole.add(folder);
    const named = filesLoadedBy(analysis, [...whole]);
    // `import(name)` may load just what an `import type` has named.
    if ([...named].some((file) => loadsOf(analysis).get(file)?.some(isComputed))) return named;
    return closureOf(whole, (file) => filesByHome(analysis).get(file) ?? runningImportsOf(analysis)(file));
  });
});

const loadsOf = memoizeWeakly(({ index }: Analysis) =>
  groupBy(index.callsTo(LOADS_MODULES).filter(isModuleLoad), (call) => call.getSourceFile().fileName),
);

const isComputed = ({ arguments: [name] = [] }: { arguments?: readonly ts.Expression[] }): boolean =>
  !name || !ts.isStringLiteralLike(name);

/** What a file imports, less the modules that it names only in `import type` and `export type`. */
const runningImportsOf = memoizeWeakly((analysis: Analysis) =>
  memoize((fileName: string): string[] => {
    const { program, checker, workspace } = analysis;
    const imports = importGraphOf(analysis).get(fileName) ?? [];
    const file = program.getSourceFile(fileName);
    const loadsOtherwise =
      loadsOf(analysis).has(fileName) ||
      workspace.isTest(fileName) ||
      file?.statements.some(ts.isImportEqualsDeclaration);
    if (!file || file.isDeclarationFile || loadsOtherwise) return imports;
    const statements = groupBy(
      file.statements.filter((it) => ts.isImportDeclaration(it) || ts.isExportDeclaration(it)),
      ({ moduleSpecifier: name }) =>
        name && checker.getSymbolAtLocation(name)?.valueDeclaration?.getSourceFile().fileName,
    );
    return imports.filter((imported) => !statements.get(imported)?.every(isTypeStatement));
  }),
);

const importedFilesOf = memoizeWeakly((analysis: Analysis) => new Set([...importGraphOf(analysis).values()].flat()));

/** Whether only a tool loads this module, and it loads nothing of the project: a lint rule, or a tool's settings. */
export function standsAlone(analysis: Analysis, file: ts.SourceFile): boolean {
  const { fileName, text } = file;
  const isLoaded = [fileName, homeOf(analysis)(fileName)].some((name) => importedFilesOf(analysis).has(name));
  const isModule = ts.isExternalModule(file) || /\bmodule\.exports\b/.test(text);
  return (
    isModule && !isLoaded && !importGraphOf(analysis).has(fileName) && !/\b(globalThis|window|global|self)\b/.test(text)
  );
}

/** The folder of a file's package. */
export const homeOf: (analysis: Analysis) => (file: string) => string = memoizeWeakly(({ workspace }) =>
  memoize((file) => workspace.packageOf(file)?.folder ?? workspace.layout.root),
);

/** A package may load what is inside its folder by any path, as the scripts at a workspace's root do. */
export function mayMeet(analysis: Analysis, one: ts.Node | Place, another: ts.Node | Place): boolean {
  const [file, other] = [fileOf(one), fileOf(another)];
  const [a, b] = [homeOf(analysis)(file), homeOf(analysis)(other)];
  return isWithin(a, b) || isWithin(b, a) || programsOf(analysis).some((files) => files.has(file) && files.has(other));
}

const fileOf = (at: ts.Node | Place): string => ("kind" in at ? at.getSourceFile().fileName : at.file);
