import { getLibFiles } from "@ts-morph/common";
import { once } from "../collections.js";
import { LIB_FOLDER, ts } from "../compiler.js";
import { isDependency } from "../files/paths.js";
import { isComponentFile, isDeclarationFile } from "../files/source-kinds.js";
import { markAsComponent } from "../vocabulary/component.js";
import { compilerAt, isOlderThan } from "./compiler-version.js";
import { plainSourceOf } from "./components/plain-source.js";

const MAX_FILE_CHARACTERS = 5_000_000;
const MAX_NESTING = 1_000;

/** Parses a file of the user's, unless it is past a limit; then says which. */
export function parseWithinLimits(
  fileName: string,
  text: string,
  options: ts.CreateSourceFileOptions,
): ts.SourceFile | string {
  if (text.length > MAX_FILE_CHARACTERS) return `is larger than ${MAX_FILE_CHARACTERS / 1e6} MB`;
  const tooDeep = `nests deeper than ${MAX_NESTING} levels`;
  try {
    const file = isComponentFile(fileName)
      ? parseComponent(fileName, text, options)
      : ts.createSourceFile(fileName, text, options);
    return nestsDeeperThan(file, MAX_NESTING) ? tooDeep : file;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    // The parser keeps state between files and clears it only when one ends well.
    ts.createSourceFile(fileName, "", options);
    return tooDeep;
  }
}

function parseComponent(fileName: string, written: string, options: ts.CreateSourceFileOptions): ts.SourceFile {
  const { text, kind, component } = plainSourceOf(fileName, written);
  return markAsComponent(ts.createSourceFile(fileName, text, options, false, kind), component);
}

function nestsDeeperThan(root: ts.Node, limit: number): boolean {
  let depth = 0;
  const visit = (node: ts.Node): boolean => {
    // Each level takes at least one character, so a short node cannot reach the limit.
    if (depth + node.end - node.pos < limit) return false;
    const isTooDeep = ++depth > limit || ts.forEachChild(node, visit) === true;
    depth--;
    return isTooDeep;
  };
  return visit(root);
}

/** The options that each tree was parsed under. They shape it: a program adds imports for JSX, and binds for its target. */
const readings = new WeakMap<ts.SourceFile, string>();

function readingOf(settings: ts.CreateSourceFileOptions, options: ts.CompilerOptions, own: ts.CompilerOptions): string {
  const runtimeOf = ({ jsx }: ts.CompilerOptions): ts.JsxEmit | false =>
    (jsx === ts.JsxEmit.ReactJSX || jsx === ts.JsxEmit.ReactJSXDev) && jsx;
  const ofProgram = [
    runtimeOf(options),
    options.jsxImportSource,
    !!options.importHelpers,
    !!(options.isolatedModules || options.verbatimModuleSyntax),
    !!options.noFallthroughCasesInSwitch,
  ];
  const ofModuleDetection = [own.moduleDetection, own.module, runtimeOf(own)];
  return [settings.languageVersion, settings.impliedNodeFormat, ...ofProgram, ...ofModuleDetection].join();
}

/** Notes that the tree is for a program with these options. `own` are those that decided whether it is a module. */
export function markReading(
  file: ts.SourceFile,
  settings: ts.CreateSourceFileOptions,
  options: ts.CompilerOptions,
  own: ts.CompilerOptions = options,
): ts.SourceFile {
  readings.set(file, readingOf(settings, options, own));
  return file;
}

/** Whether a program with these options may use a tree that was marked for another. */
export function isReadAlike(
  file: ts.SourceFile,
  settings: ts.CreateSourceFileOptions,
  options: ts.CompilerOptions,
  own: ts.CompilerOptions = options,
): boolean {
  return readings.get(file) === readingOf(settings, options, own);
}

export function settingsOf(version: ts.ScriptTarget | ts.CreateSourceFileOptions): ts.CreateSourceFileOptions {
  return typeof version === "object" ? version : { languageVersion: version };
}

/** Declaration files of packages and of the standard library. Of all options only the target and format reach them. */
const parsedLibraries = new Map<string, ts.SourceFile>();

/** The texts of `lib.dom.d.ts` and the others, which ts-morph ships in place of files. */
const standardLibrary = once(() => new Map(getLibFiles().map(({ fileName, text }) => [fileName, text])));

/** A compiler host that reads the disk, with the standard library of the compiler that the folder is built with. */
export function baseHost(options: ts.CompilerOptions, folder: string): ts.CompilerHost {
  const host = ts.createCompilerHost(options);
  const isLib = (file: string): boolean => file.startsWith(`${LIB_FOLDER}/`);
  const installed = olderLibraryAt(folder);
  const readLib = (name: string): string | undefined =>
    (installed && ts.sys.readFile(`${installed}/${name}`)) ?? standardLibrary().get(name);
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeInfo;
  host.getCurrentDirectory = () => folder;
  host.getDefaultLibLocation = () => LIB_FOLDER;
  host.getDefaultLibFileName = (used) => `${LIB_FOLDER}/${ts.getDefaultLibFileName(used)}`;
  host.readFile = (file) => (isLib(file) ? readLib(file.slice(LIB_FOLDER.length + 1)) : ts.sys.readFile(file));
  const { getSourceFile } = host;
  host.getSourceFile = (file, version) => {
    const settings = settingsOf(version);
    const text = isDependency(file) && isDeclarationFile(file) ? host.readFile(file) : undefined;
    if (text === undefined) {
      const parsed = getSourceFile(file, settings);
      return parsed && markReading(parsed, settings, options);
    }
    const key = [file, settings.languageVersion, settings.impliedNodeFormat, isLib(file) && installed].join();
    const known = parsedLibraries.get(key);
    const parsed = known?.text === text ? known : ts.createSourceFile(file, text, settings);
    parsedLibraries.set(key, parsed);
    return parsed;
  };
  return host;
}

/** An older library says other things: `textContent` is nullable before 5.9, and `dom` brings no ES2015 before 6. */
function olderLibraryAt(folder: string): string | undefined {
  const compiler = compilerAt(folder);
  return compiler?.folder && isOlderThan(compiler, "6.0") ? `${compiler.folder}/lib` : undefined;
}
