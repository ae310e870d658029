// Analysis reads all projects as one. Verification takes them apart again, each under its own options.
import { compareText, groupBy, unique } from "../collections.js";
import { ts } from "../compiler.js";
import { absolute, isFile, isFolder } from "../files/paths.js";
import { isComponentFile, isDeclarationFile } from "../files/source-kinds.js";
import { componentOf } from "../vocabulary/component.js";
import { compilerAt } from "../workspace/compiler-version.js";
import { isInJavaScript, isOwnCode } from "../workspace/file-kinds.js";
import type { Project } from "../workspace/projects.js";
import { type Workspace } from "../workspace/workspace.js";
import type { Unit } from "./type-checker.js";

/** Options that decide what is emitted or where the tsconfig is, and never what is an error. */
const OUTPUT_OPTIONS =
  /^(configFile(Path)?|pathsBasePath|noEmit(OnError)?|emitDeclarationOnly|(source|declaration|inlineSource)Map|inlineSources|(source|map)Root|removeComments|newLine|pretty|plugins|skipLibCheck)$/;

/**
 * A compiler takes a component with TypeScript in it under such a name as `Card.vue.ts`, which an import of `./Card.vue`
 * finds. Svelte projects can have a real file of that name.
 */
export function standInsOf(program: ts.Program): Map<string, string> {
  const typed = program.getSourceFiles().filter((file) => componentOf(file) && !isInJavaScript(file));
  return new Map(
    typed.map(({ fileName, languageVariant }) => {
      const ending = languageVariant === ts.LanguageVariant.JSX ? "tsx" : "ts";
      return [fileName, isFile(`${fileName}.${ending}`) ? `${fileName}.component.${ending}` : `${fileName}.${ending}`];
    }),
  );
}

export function unitsOf(
  { layout, loader }: Workspace,
  program: ts.Program,
  standIns: ReadonlyMap<string, string>,
): Unit[] {
  const named = (files: readonly string[]): string[] =>
    files.flatMap((file) => (isComponentFile(file) ? (standIns.get(loader.resolver.canonical(file)) ?? []) : file));
  const linked = new Set(loader.resolver.links.values());
  const unlisted = program
    .getSourceFiles()
    .filter((file) => isOwnCode(file) && !isInJavaScript(file) && !loader.isListed(file.fileName))
    .map(({ fileName }) => fileName);
  const isLoose = new Set(layout.looseFiles);
  const extras = groupBy(unlisted, (file) => loader.projectOf(file));
  // A sibling package is checked through its source, because its build does not have the edits.
  const siblings = Object.fromEntries(
    [...loader.resolver.redirects.values(), loader.resolver.expected]
      .flatMap((names) => [...names])
      .filter(([name]) => !name.startsWith("."))
      .map(([name, source]) => [name, [source]]),
  );

  const units = layout.projects.flatMap((project) => {
    const options = optionsOf(project, siblings);
    const extra = extras.get(project) ?? [];
    const outside = extra.filter((file) => isLoose.has(file) && !linked.has(file));
    const declarations = project.fileNames.filter(isDeclarationFile);
    return [
      {
        folder: project.folder,
        options,
        roots: unique(named([...project.fileNames, ...extra.filter((file) => !outside.includes(file))])),
      },
      {
        folder: project.folder,
        options: { ...options, types: ["*"] },
        roots: outside.length > 0 ? [...named(outside), ...declarations] : [],
      },
    ];
  });
  return withoutRepeats(units).filter(({ checked }) => checked.length > 0);
}

/** A file in two units is checked only in the larger, if both have equivalent options and the larger has the same globals. */
function withoutRepeats(units: readonly Omit<Unit, "checked">[]): Unit[] {
  const listed = units.filter(({ roots }) => roots.length > 0);
  return [...groupBy(listed, rulesOf).values()].flatMap((alike) => {
    const bySize = alike.toSorted((a, b) => b.roots.length - a.roots.length);
    const rootSets = bySize.map(({ roots }) => new Set(roots));
    return bySize.map((unit, at) => {
      const globals = unit.roots.filter(isDeclarationFile);
      const covering = rootSets.slice(0, at).filter((roots) => globals.every((file) => roots.has(file)));
      return { ...unit, checked: unit.roots.filter((file) => !covering.some((roots) => roots.has(file))) };
    });
  });
}

function rulesOf({ options, folder }: Omit<Unit, "checked">): string {
  const typeRoots = ts.getEffectiveTypeRoots(options, { getCurrentDirectory: () => folder })?.filter(isFolder);
  const rules = Object.entries(options).filter(([name, value]) => value !== undefined && !OUTPUT_OPTIONS.test(name));
  return JSON.stringify([typeRoots, compilerAt(folder), rules.sort(([a], [b]) => compareText(a, b))]);
}

function optionsOf({ options, folder }: Project, siblings: Record<string, string[]>): ts.CompilerOptions {
  const base = options.baseUrl ?? (typeof options["pathsBasePath"] === "string" ? options["pathsBasePath"] : folder);
  const own = Object.entries(options.paths ?? {}).map(([name, targets]) => [
    name,
    targets.map((target) => absolute(base, target)),
  ]);
  const paths = { ...Object.fromEntries(own), ...siblings };
  return {
    ...options,
    paths: Object.keys(paths).length > 0 ? paths : undefined,
    declaration: options.declaration || options.composite,
    composite: undefined,
    incremental: undefined,
    tsBuildInfoFile: undefined,
    rootDir: undefined,
    outDir: undefined,
    declarationDir: undefined,
  };
}
