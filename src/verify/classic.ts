// Checks with the compiler inside ts-morph, where TypeScript 7 is missing or would judge by other rules.
import { memoize } from "../collections.js";
import { ts } from "../compiler.js";
import { isDependency } from "../files/paths.js";
import { withOverlay } from "../workspace/overlay.js";
import { baseHost, isReadAlike, markReading, settingsOf } from "../workspace/parser.js";
import { type Diagnostic, type Texts, type TypeChecker, type Unit, emitsDeclarations } from "./type-checker.js";

const TREES_PER_FILE = 3;

export class ClassicChecker implements TypeChecker {
  private readonly baseOf = memoize((unit: Unit) => this.programOf(unit, new Map()));
  private readonly reparsed = new Map<string, ts.SourceFile[]>();
  private latest: { unit: Unit; texts: Texts; program: ts.Program } | undefined;

  /** `parsed` holds the files that analysis has parsed and bound already. */
  constructor(
    private readonly overrides: Texts,
    private readonly parsed: ReadonlyMap<string, ts.SourceFile | undefined>,
  ) {}

  async before(unit: Unit, files: readonly string[]): Promise<Diagnostic[]> {
    return diagnose(this.baseOf(unit), files, () => true);
  }

  async after(unit: Unit, files: readonly string[], texts: Texts): Promise<Diagnostic[]> {
    if (this.latest?.unit !== unit || this.latest.texts !== texts)
      this.latest = { unit, texts, program: this.programOf(unit, texts) };
    return diagnose(this.latest.program, files, (file) => texts.has(file));
  }

  private programOf({ folder, options, roots }: Unit, texts: Texts): ts.Program {
    const host = withOverlay(baseHost(options, folder), new Map([...this.overrides, ...texts]));
    const { getSourceFile } = host;
    host.getSourceFile = (file, version) => {
      const settings = settingsOf(version);
      if (isDependency(file)) return getSourceFile(file, settings);
      const text = texts.get(file) ?? this.overrides.get(file) ?? this.parsed.get(file)?.text ?? host.readFile(file);
      if (text === undefined) return undefined;
      const fits = (tree: ts.SourceFile | undefined): boolean =>
        tree?.text === text && isReadAlike(tree, settings, options);
      const known = [this.parsed.get(file), ...(this.reparsed.get(file) ?? [])].find(fits);
      if (known) return known;
      const tree = markReading(ts.createSourceFile(file, text, settings), settings, options);
      this.reparsed.set(file, [tree, ...(this.reparsed.get(file) ?? []).slice(0, TREES_PER_FILE - 1)]);
      return tree;
    };
    return ts.createProgram({ rootNames: roots, options, host });
  }
}

function diagnose(program: ts.Program, files: readonly string[], isEdited: (file: string) => boolean): Diagnostic[] {
  return files.flatMap((file) => {
    const source = program.getSourceFile(file);
    if (!source) return [];
    const declarations =
      emitsDeclarations(program.getCompilerOptions()) && isEdited(file)
        ? program.getDeclarationDiagnostics(source)
        : [];
    return [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source), ...declarations]
      .filter(({ category }) => category === ts.DiagnosticCategory.Error)
      .map(({ start = 0, length = 0, code, messageText }) => ({
        file,
        start,
        end: start + length,
        code,
        message: ts.flattenDiagnosticMessageText(messageText, " ").replace(/\s+/g, " "),
      }));
  });
}
