import { LIB_FOLDER, libFiles, ts } from "../compiler.js";
import { isDeclarationFile, isDependency } from "../files/paths.js";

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
    const file = ts.createSourceFile(fileName, text, options);
    return nestsDeeperThan(file, MAX_NESTING) ? tooDeep : file;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    // The parser keeps state between files and clears it only when one ends well.
    ts.createSourceFile(fileName, "", options);
    return tooDeep;
  }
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

/** Declaration files of packages and of the standard library, shared by every program that reads them alike. */
const parsedLibraries = new Map<string, ts.SourceFile>();

/** A compiler host that reads the standard library from ts-morph and everything else from disk. */
export function baseHost(options: ts.CompilerOptions, folder: string): ts.CompilerHost {
  const host = ts.createCompilerHost(options);
  const isLib = (file: string): boolean => file.startsWith(`${LIB_FOLDER}/`);
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeInfo;
  host.getCurrentDirectory = () => folder;
  host.getDefaultLibLocation = () => LIB_FOLDER;
  host.getDefaultLibFileName = (used) => `${LIB_FOLDER}/${ts.getDefaultLibFileName(used)}`;
  host.readFile = (file) => (isLib(file) ? libFiles().readFile(file) : ts.sys.readFile(file));
  const { getSourceFile } = host;
  host.getSourceFile = (file, version) => {
    const isDeclared = isDependency(file) && isDeclarationFile(file);
    const text = isDeclared ? host.readFile(file) : undefined;
    if (text === undefined) return getSourceFile(file, version);
    const settings = typeof version === "object" ? version : { languageVersion: version };
    const key = [file, settings.languageVersion, settings.impliedNodeFormat].join();
    const known = parsedLibraries.get(key);
    const parsed = known?.text === text ? known : ts.createSourceFile(file, text, settings);
    parsedLibraries.set(key, parsed);
    return parsed;
  };
  return host;
}
