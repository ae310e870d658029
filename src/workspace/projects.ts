import path from "node:path";
import { ts } from "../compiler.js";
import { UserError } from "../errors.js";
import { readText } from "../files/encoding.js";
import { absolute, isFile, realPath } from "../files/paths.js";
import { type CompilerVersion, compilerAt } from "./compiler-version.js";

export interface Project {
  /** Missing where unnull made the project up: for a folder without a tsconfig, or for files outside every one. */
  readonly configFile?: string;
  readonly folder: string;
  readonly compiler: CompilerVersion | undefined;
  readonly options: ts.CompilerOptions;
  readonly fileNames: readonly string[];
  /** The folders in which a new file would be listed too. */
  readonly includedFolders: readonly string[];
  readonly references: readonly string[];
}

// No inputs, an empty `files`, and options that only an older or newer compiler knows.
const HARMLESS_COMPLAINTS = new Set([18002, 18003, 5023, 5025, 5102]);

export function readProject(configFile: string): Project {
  const folder = absolute(path.dirname(configFile));
  const host = { ...ts.sys, readFile: (file: string) => (isFile(file) ? readText(file).text : undefined) };
  const source = ts.readJsonConfigFile(configFile, host.readFile);
  const parsed = ts.parseJsonSourceFileConfigFileContent(source, host, folder, undefined, configFile);
  const complaint = ts.getConfigFileParsingDiagnostics(parsed).find(({ code }) => !HARMLESS_COMPLAINTS.has(code));
  if (complaint) throw new UserError(describe(complaint, configFile));
  const compiler = compilerAt(folder);
  return {
    configFile,
    folder,
    compiler,
    options: withInstalledDefaults(parsed.options, compiler),
    fileNames: parsed.fileNames,
    includedFolders: Object.keys(parsed.wildcardDirectories ?? {}),
    references: (parsed.projectReferences ?? []).map((reference) =>
      realPath(ts.resolveProjectReferencePath(reference)),
    ),
  };
}

function describe({ file, start, messageText }: ts.Diagnostic, configFile: string): string {
  const position = file && start !== undefined ? file.getLineAndCharacterOfPosition(start) : undefined;
  const place = position ? `${file?.fileName}:${position.line + 1}:${position.character + 1}` : configFile;
  return `Cannot use the tsconfig at ${place}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`;
}

export function defaultProject(folder: string, fileNames: readonly string[]): Project {
  const options: ts.CompilerOptions = {
    strict: true,
    target: ts.ScriptTarget.ESNext,
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    moduleDetection: ts.ModuleDetectionKind.Force,
    jsx: ts.JsxEmit.Preserve,
    allowImportingTsExtensions: true,
    skipLibCheck: true,
    types: ["*"],
    configFilePath: `${folder}/tsconfig.json`,
  };
  return { folder, compiler: compilerAt(folder), options, fileNames, includedFolders: [folder], references: [] };
}

/** TypeScript 6 changed these defaults, so a project on 5 or older needs them spelled out. */
function withInstalledDefaults(options: ts.CompilerOptions, compiler: CompilerVersion | undefined): ts.CompilerOptions {
  if (!compiler) return { types: ["*"], ...options };
  if (compiler.major >= 6) return options;

  const { ModuleKind, ModuleResolutionKind, ScriptTarget } = ts;
  const isNode =
    options.module !== undefined && options.module >= ModuleKind.Node16 && options.module < ModuleKind.Preserve;
  const nodeTarget = options.module === ModuleKind.NodeNext ? ScriptTarget.ESNext : ScriptTarget.ES2022;
  const target = options.target ?? (isNode ? nodeTarget : ScriptTarget.ES5);
  const module = options.module ?? (target > ScriptTarget.ES5 ? ModuleKind.ES2015 : ModuleKind.CommonJS);
  const isModern = isNode || module === ModuleKind.Preserve;
  return {
    strict: false,
    types: ["*"],
    noUncheckedSideEffectImports: false,
    target,
    module,
    ...(isModern ? {} : { moduleResolution: ModuleResolutionKind.Node10 }),
    ...options,
  };
}

export function isStrictAbout(
  options: ts.CompilerOptions,
  flag: "strictNullChecks" | "useUnknownInCatchVariables",
): boolean {
  return options[flag] ?? options.strict !== false;
}
