// Answers what the editing of a file's imports needs to know about other files.
import path from "node:path";
import type { Analysis } from "../../analysis/semantics/analysis.js";
import { isLiteral, withoutWrappers } from "../../analysis/syntax/expressions.js";
import { isInlineFunction, isNamedType } from "../../analysis/syntax/functions.js";
import { isTypeStatement } from "../../analysis/syntax/module-loads.js";
import { TARGET_NAMES } from "../../choices.js";
import { closureOf, memoize, once } from "../../collections.js";
import { ts } from "../../compiler.js";
import { RUNTIME, UNWRAP } from "../../edit/code.js";
import { type ImportHabit, type ImportKind, habitOf, kindOfName } from "../../edit/imports/habit.js";
import type { Modules, Remainder } from "../../edit/imports/modules.js";
import { isTypeScript } from "../../files/source-kinds.js";
import { isRuntimeFile } from "../../workspace/file-kinds.js";
import { packageNameOf } from "../../workspace/module-names.js";
import type { Project } from "../../workspace/projects.js";
import { keepsImports, type ModuleGraph, type ModuleImport, namesOnlyTypes } from "./module-graph.js";
import { type Places, unwrapFileFor } from "./place.js";
import { Specifiers } from "./specifier.js";

/** Enough files to show a habit. */
const SAMPLE = 100;

export function modulesIn(analysis: Analysis, graph: ModuleGraph, places: Places): (file: ts.SourceFile) => Modules {
  const { workspace, program } = analysis;
  const specifiers = new Specifiers(analysis, graph);
  const kindIn = (file: ts.SourceFile, name: string): ImportKind => {
    const isLocal = specifiers.localImportsOf(file).some((local) => local.name === name);
    return kindOfName(name, isLocal);
  };
  const habitIn = memoize(({ fileNames }: Project): ImportHabit => {
    const files = fileNames.slice(0, SAMPLE).flatMap((name) => program.getSourceFile(name) ?? []);
    return habitOf(files, kindIn);
  });

  return (file) => {
    const project = workspace.loader.projectOf(file.fileName);
    const place = once(() => places.of(file.fileName));
    /** Undefined for a package. */
    const locationOf = (module: string): string | undefined => {
      if (module === RUNTIME) return place().location;
      return module === UNWRAP ? unwrapFileFor(place(), file) : path.isAbsolute(module) ? module : undefined;
    };
    const isShared = (module: string): boolean => module === RUNTIME && place().sharedAs !== undefined;
    const specifierOf = memoize((module: string): string => {
      const location = locationOf(module);
      return (isShared(module) ? place().sharedAs : location && specifiers.of(file, location)) ?? module;
    });
    const importOf = (declaration: ts.ImportDeclaration): ModuleImport | undefined =>
      graph.importsOf(file).find(({ statement }) => statement === declaration);
    const holds = (declaration: ts.ImportDeclaration, test: (imported: ModuleImport) => boolean): boolean =>
      graph.importsOf(file).some((imported) => imported.statement === declaration && test(imported));
    const isOurs = ({ name, source }: ModuleImport): boolean =>
      source ? isRuntimeFile(source) : TARGET_NAMES.some((target) => target === packageNameOf(name));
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
      isOurs: (declaration) => holds(declaration, isOurs),
      canCallBack: (declaration) => hoists && holds(declaration, (imported) => graph.leadsBack(imported)),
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

/** Whether anyone could tell that the module is no longer loaded: not if it, and all that it loads, only declares things. */
function mayRunCode(graph: ModuleGraph, { source }: ModuleImport): boolean {
  if (!source) return true;
  return [...closureOf([source], graph.loadedBy)].some(
    (file) =>
      !file.statements.every(onlyDeclares) || graph.importsOf(file).some((inner) => inner.isLoaded && !inner.source),
  );
}

function onlyDeclares(statement: ts.Statement): boolean {
  if (ts.isVariableStatement(statement)) {
    return statement.declarationList.declarations.every(
      ({ name, initializer }) => ts.isIdentifier(name) && (!initializer || isPlainValue(withoutWrappers(initializer))),
    );
  }
  const isModuleStatement = ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement);
  return isModuleStatement || isNamedType(statement) || ts.isFunctionDeclaration(statement);
}

const isPlainValue = (value: ts.Expression): boolean => isLiteral(value) || isInlineFunction(value);
