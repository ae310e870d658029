import { groupBy } from "../collections.js";
import { ts } from "../compiler.js";
import { readText } from "../files/encoding.js";
import { folderOf, isFile, realPath } from "../files/paths.js";
import { endingsOf } from "../files/source-kinds.js";
import { withDefaultsOf, withKnownValues } from "./compiler-options.js";
import { compilerAt, type CompilerVersion } from "./compiler-version.js";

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
  /** `include` and `exclude` as they stand after `extends` and the defaults, relative to the tsconfig. */
  readonly patterns: Record<"includes" | "excludes", readonly string[]>;
  /** Why the tsconfig cannot be used as it stands. Its options are then a guess, good only for finding callers. */
  readonly problem?: ConfigProblem;
}

export interface ConfigProblem {
  readonly message: string;
  /** It needs a file that is not there, which an install or a framework's generator may yet make. */
  readonly isPending: boolean;
}

// No inputs, an empty `files`, and options that only an older or newer compiler knows.
const HARMLESS_COMPLAINTS = new Set([18002, 18003, 5023, 5025, 5102]);
const MISSING_FILE = new Set([5083, 6053]);
/** With these, `include` lists components, as it does for vue-tsc and svelte-check. */
const COMPONENT_ENDINGS = endingsOf("component").map((extension) => ({
  extension,
  isMixedContent: true,
  scriptKind: ts.ScriptKind.Deferred,
}));
const PENDING_HINT = "If an install or a framework generates it, run that first.";

export function readProject(configFile: string): Project {
  const folder = folderOf(configFile);
  let patterns: Project["patterns"] = { includes: [], excludes: [] };
  const readDirectory: ts.ParseConfigHost["readDirectory"] = (root, endings, excludes = [], includes, depth) => {
    patterns = { includes, excludes };
    return ts.sys.readDirectory(root, endings, excludes, includes, depth);
  };
  const parsed = parseConfig(configFile, { ...ts.sys, readDirectory });
  const references = referencesIn(parsed);
  const complaint = ts.getConfigFileParsingDiagnostics(parsed).find(({ code }) => !HARMLESS_COMPLAINTS.has(code));
  const missing = references.find((reference) => !isFile(reference));
  const compiler = compilerAt(folder);
  const project: Project = {
    configFile,
    folder,
    compiler,
    options: complaint ? { ...defaultOptions(folder), ...parsed.options } : withDefaultsOf(compiler, parsed.options),
    fileNames: parsed.fileNames,
    includedFolders: Object.keys(parsed.wildcardDirectories ?? {}),
    references: references.filter(isFile),
    patterns,
  };
  if (complaint) return { ...project, problem: problemOf(complaint, configFile) };
  const message = `${configFile} refers to ${missing}, which does not exist. ${PENDING_HINT}`;
  return missing ? { ...project, problem: { message, isPending: true } } : project;
}

/** What a tsconfig refers to, without the cost of listing its files. */
export function referencesOf(configFile: string): string[] {
  return referencesIn(parseConfig(configFile, { ...ts.sys, readDirectory: () => [] }));
}

function referencesIn({ projectReferences = [] }: ts.ParsedCommandLine): string[] {
  return projectReferences.map((reference) => realPath(ts.resolveProjectReferencePath(reference)));
}

function parseConfig(
  configFile: string,
  system: ts.ParseConfigHost,
  mended: ReadonlyMap<string, string> = new Map(),
): ts.ParsedCommandLine {
  const readFile = (file: string): string | undefined =>
    mended.get(file) ?? (isFile(file) ? readText(file).text : undefined);
  const source = ts.readJsonConfigFile(configFile, readFile);
  const folder = folderOf(configFile);
  const parsed = ts.parseJsonSourceFileConfigFileContent(
    source,
    { ...system, readFile },
    folder,
    {},
    configFile,
    undefined,
    COMPONENT_ENDINGS,
  );
  const texts = [...groupBy(parsed.errors, ({ file }) => file)].flatMap(([file, complaints]) => {
    const text = file && withKnownValues(file.text, complaints);
    return file && text ? [[file.fileName, text] as const] : [];
  });
  return texts.length > 0 && mended.size === 0 ? parseConfig(configFile, system, new Map(texts)) : parsed;
}

function problemOf({ file, start, code, messageText }: ts.Diagnostic, configFile: string): ConfigProblem {
  const position = file && start !== undefined ? file.getLineAndCharacterOfPosition(start) : undefined;
  const place = position ? `${file?.fileName}:${position.line + 1}:${position.character + 1}` : configFile;
  const message = `Cannot use the tsconfig at ${place}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`;
  const isPending = MISSING_FILE.has(code);
  return { message: isPending ? `${message} ${PENDING_HINT}` : message, isPending };
}

export function defaultProject(folder: string, fileNames: readonly string[]): Project {
  const [compiler, options] = [compilerAt(folder), defaultOptions(folder)];
  const patterns = { includes: ["**/*"], excludes: [] };
  return { folder, compiler, options, fileNames, includedFolders: [folder], references: [], patterns };
}

function defaultOptions(folder: string): ts.CompilerOptions {
  return {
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
}
