// Answers what the editing of a file's imports needs to know about other files.
import path from "node:path";
import type { Analysis } from "../../analysis/semantics/analysis.js";
import { TARGET_NAMES } from "../../choices.js";
import { memoize, once } from "../../collections.js";
import { ts } from "../../compiler.js";
import { RUNTIME, UNWRAP } from "../../edit/code.js";
import { type ImportHabit, type ImportKind, habitOf, kindOfName } from "../../edit/imports/habit.js";
import type { Modules, Remainder } from "../../edit/imports/modules.js";
import { isTypeScript } from "../../files/source-kinds.js";
import { isRuntimeFile } from "../../workspace/file-kinds.js";
import { packageNameOf } from "../../workspace/module-names.js";
import type { Project } from "../../workspace/projects.js";
import { type ModuleGraph, type ModuleImport, isTypeStatement, keepsImports, namesOnlyTypes } from "./module-graph.js";
import type { Places } from "./place.js";
import { mayRunCode } from "./side-effects.js";
import { Specifiers } from "./specifier.js";
import { unwrapFileFor } from "./unwrap-file.js";

/** Enough files to show a habit. */
const SAMPLE = 100;

export function modulesIn(analysis: Analysis, graph: ModuleGraph, places: Places): (file: ts.SourceFile) => Modules {
  const { workspace, program } = analysis;
  const specifiers = new Specifiers(analysis, graph);
  const kindIn = (file: ts.SourceFile, name: string): ImportKind =>
    kindOfName(
      name,
      specifiers.localImportsOf(file).some((local) => local.name === name),
    );
  const habitIn = memoize(({ fileNames }: Project): ImportHabit => {
    const files = fileNames.slice(0, SAMPLE).flatMap((name) => program.getSourceFile(name) ?? []);
    return habitOf(files, kindIn);
  });

  return (file) => {
    const project = workspace.loader.projectOf(file.fileName);
    const place = once(() => places.of(file.fileName));
    /** Undefined for a package. */
    const locationOf = (module: string): string | undefined =>
      module === RUNTIME
        ? place().location
        : module === UNWRAP
          ? unwrapFileFor(place(), file)
          : path.isAbsolute(module)
            ? module
            : undefined;
    const isShared = (module: string): boolean => module === RUNTIME && place().sharedAs !== undefined;
    const specifierOf = memoize((module: string): string => {
      const location = locationOf(module);
      return (isShared(module) ? place().sharedAs : location && specifiers.of(file, location)) ?? module;
    });
    const importOf = (declaration: ts.ImportDeclaration): ModuleImport | undefined =>
      graph.importsOf(file).find(({ statement }) => statement === declaration);
    const isOurs = ({ name, source }: ModuleImport): boolean =>
      source ? isRuntimeFile(source) : TARGET_NAMES.some((target) => target === packageNameOf(name));
    const holdsFor =
      (test: (imported: ModuleImport) => boolean) =>
      (declaration: ts.ImportDeclaration): boolean => {
        const imported = importOf(declaration);
        return imported !== undefined && test(imported);
      };
    // Only a function declaration is hoisted, so only that can be called before the file's imports have loaded.
    const hoists = file.statements.some(ts.isFunctionDeclaration);
    return {
      specifierOf,
      kindOf: (module) =>
        locationOf(module) ? kindOfName(specifierOf(module), !isShared(module)) : kindIn(file, module),
      isModule: (declaration, module) =>
        locationOf(module)
          ? importOf(declaration)?.source?.fileName === locationOf(module)
          : importOf(declaration)?.name === module,
      isOurs: holdsFor(isOurs),
      canCallBack: holdsFor((imported) => hoists && graph.leadsBack(imported)),
      remainderOf: (declaration) => {
        const imported = importOf(declaration);
        return !imported || isOurs(imported) ? "nothing" : remainderOf(graph, imported, project);
      },
      usualHabit: () => habitIn(project),
    };
  };
}

function remainderOf(graph: ModuleGraph, imported: ModuleImport, { options }: Project): Remainder {
  if (isTypeStatement(imported.statement)) return "nothing";
  const isKept = keepsImports(options);
  // Node.js keeps `import { type T }` when it strips types, whatever the compiler would do with it.
  const mayBeStripped = namesOnlyTypes(imported.statement) && isTypeScript(imported.name);
  if (!(isKept || mayBeStripped) || !mayRunCode(graph, imported)) return "nothing";
  return isKept ? "bare-import" : "empty-list";
}
