// Says in TypeScript 7's options what a project says in those that it dropped, and tells where that cannot be done.
//
//   "baseUrl": "src"             ->  "paths": { "*": ["src/*"] }
//   "moduleResolution": "node"   ->  "bundler", without `exports` and `imports`
//   "target": "es5"              ->  "es2015", with the libraries of ES5
import type { CreateSnapshotProgramParams } from "typescript/proto";
import { ts } from "../compiler.js";

const { ModuleKind, ModuleResolutionKind, ScriptTarget } = ts;

const ES5_LIBRARIES = ["lib.es5.d.ts", "lib.dom.d.ts", "lib.webworker.importscripts.d.ts", "lib.scripthost.d.ts"];

const isEs5 = ({ target = ScriptTarget.ESNext }: ts.CompilerOptions): boolean => target <= ScriptTarget.ES5;

/** `classic` looks for a bare name in every folder above the importer, which no other setting does. */
export function isTranslatable({ module, moduleResolution }: ts.CompilerOptions): boolean {
  return moduleResolution === undefined ? !isOldModule(module) : moduleResolution !== ModuleResolutionKind.Classic;
}

function isOldModule(module: ts.ModuleKind | undefined): boolean {
  return module !== undefined && module !== ModuleKind.CommonJS && module < ModuleKind.ES2015;
}

export function nativeOptions(options: ts.CompilerOptions): CreateSnapshotProgramParams["compilerOptions"] {
  const { baseUrl, paths, module, moduleResolution, lib, noLib } = options;
  const translated: ts.CompilerOptions = { ...options };
  // A name that matches a pattern is never looked for under `baseUrl`, so a `*` of the project's own wins.
  if (baseUrl) translated.paths = { ...paths, "*": paths?.["*"] ?? [`${baseUrl}/*`] };
  if (moduleResolution === ModuleResolutionKind.Node10) {
    translated.moduleResolution = ModuleResolutionKind.Bundler;
    translated.resolvePackageJsonExports = translated.resolvePackageJsonImports = false;
    translated.resolveJsonModule ??= false;
  }
  if (isOldModule(module)) translated.module = module === ModuleKind.System ? ModuleKind.ESNext : ModuleKind.CommonJS;
  if (isEs5(options)) {
    translated.target = ScriptTarget.ES2015;
    translated.lib = noLib ? undefined : (lib ?? ES5_LIBRARIES);
  }
  const dropped = ["baseUrl", "outFile", "esModuleInterop", "allowSyntheticDefaultImports", "downlevelIteration"];
  // TypeScript 7 numbers `newLine` differently.
  for (const name of [...dropped, "alwaysStrict", "configFile", "plugins", "newLine"]) delete translated[name];
  return translated as CreateSnapshotProgramParams["compilerOptions"];
}

/** Under ES5 an arrow has no `arguments` and only arrays can be iterated, which TypeScript 7 no longer checks. */
export function needsEs5Rules(options: ts.CompilerOptions, text: string): boolean {
  return isEs5(options) && /\b(arguments|yield)\b/.test(text);
}

/** `import * as express` and then `express()`: without `esModuleInterop` that has a type, in TypeScript 7 it is `any`. */
export function callsNamespace({ statements, text }: ts.SourceFile): boolean {
  return statements.filter(ts.isImportDeclaration).some(({ importClause }) => {
    const bindings = importClause?.namedBindings;
    if (!bindings || !ts.isNamespaceImport(bindings)) return false;
    const name = bindings.name.text.replaceAll("$", "\\$");
    return new RegExp(`(?<![\\w$.])${name}[(<\`]|(\\bnew|\\bextends|=) ${name}(?![\\w$.])`).test(text);
  });
}
