// Answers what the editing of a file's imports needs to know about other files.
import type { Analysis } from "../../analysis/semantics/analysis.js";
import { TARGET_NAMES } from "../../choices.js";
import { memoize, once } from "../../collections.js";
import { ts } from "../../compiler.js";
import { RUNTIME } from "../../edit/code.js";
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
    const specifier = once(() => place().sharedAs ?? specifiers.of(file, place().location));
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
    // Nothing else of a file can be used before its imports have loaded.
    const hoists = file.statements.some(ts.isFunctionDeclaration);
    return {
      specifierOf: (module) => (module === RUNTIME ? specifier() : module),
      kindOf: (module) =>
        module === RUNTIME ? kindOfName(specifier(), place().sharedAs === undefined) : kindIn(file, module),
      isModule: (declaration, module) =>
        module === RUNTIME
          ? importOf(declaration)?.source?.fileName === place().location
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
