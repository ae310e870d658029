// Checks files under the options of their units, and reports only the errors that are new.
import { groupBy, memoize, memoizeWeakly } from "../collections.js";
import type { ts } from "../compiler.js";
import type { Warn } from "../errors.js";
import { isComponentFile } from "../files/source-kinds.js";
import type { Plan } from "../plan/planner.js";
import { plainSourceOf } from "../workspace/components/plain-source.js";
import { isRuntimeFile } from "../workspace/file-kinds.js";
import type { Workspace } from "../workspace/workspace.js";
import { Compilers } from "./compilers.js";
import { Coverage } from "./coverage.js";
import type { NativeProcess } from "./native-process.js";
import { type NewError, newErrors } from "./new-errors.js";
import type { Diagnostic, Texts, TypeChecker, Unit } from "./type-checker.js";
import { standInsOf, unitsOf } from "./units.js";

const CIRCULARITY_CODES = new Set([2310, 2313, 2456, 2502, 2506, 2615, 7022, 7023, 7024]);

const plainTextsOf = memoizeWeakly(
  ({ texts, files }: Plan): Texts =>
    new Map([...texts, ...files.map((file) => [file.source.fileName, file.plainText] as const)]),
);

export class TypeChecks {
  readonly coverage: Coverage;
  /** Other names of files, each with the real one: links, and the stand-ins of components. */
  private readonly links: ReadonlyMap<string, string>;
  private readonly units: readonly Unit[];
  private readonly compilers: Compilers;
  /** The texts, under the names of links too. */
  private readonly withLinks = memoizeWeakly((texts: Texts): Texts => {
    const viaLinks = [...this.links].flatMap(([link, file]) =>
      texts.has(file) ? [[link, texts.get(file) ?? ""] as const] : [],
    );
    return new Map([...texts, ...viaLinks]);
  });
  private readonly oldErrorsOf = memoize((_checker: TypeChecker) =>
    memoize((_unit: Unit) => new Map<string, Diagnostic[]>()),
  );

  constructor(workspace: Workspace, program: ts.Program, compiler: NativeProcess, warn: Warn) {
    const standIns = standInsOf(program);
    this.links = new Map([
      ...workspace.loader.resolver.links,
      ...[...standIns].map(([file, name]) => [name, file] as const),
    ]);
    this.units = unitsOf(workspace, program, standIns);
    this.compilers = new Compilers(workspace, program, this.units, standIns, compiler, warn);
    this.coverage = new Coverage(workspace, program);
  }

  /** Lets the native compiler parse a plan's texts while this thread works out which files to check. */
  prepare(plan: Plan): Promise<void> {
    return this.compilers.prepare(this.withLinks(plainTextsOf(plan)));
  }

  /** The errors that the plan adds to these files. */
  errorsIn(plan: Plan, files: ReadonlySet<string>): Promise<NewError[]> {
    const printed = new Map(plan.files.map((file) => [file.source.fileName, file]));
    const runtimes = [...files].filter((file) => plan.texts.has(file) && !printed.has(file));
    return this.check(plainTextsOf(plan), files, runtimes, async (checker, unit, batch, found) => {
      const after = groupBy(found, ({ file }) => file);
      const before = await this.oldErrors(checker, unit, batch, after);
      return [...after].flatMap(([file, errors]) => {
        const old = before.get(file) ?? [];
        const fresh = newErrors(old, errors, printed.get(this.realName(file)));
        // A runtime copy is rewritten whole, so its old errors are matched by message and not by position.
        return runtimes.includes(file)
          ? fresh.filter((error) => !old.some((it) => it.message === error.message))
          : fresh;
      });
    });
  }

  /** Every error, old or new, that these files have with `texts` written. */
  allErrorsIn(texts: Texts, files: ReadonlySet<string>): Promise<Diagnostic[]> {
    const runtimes = [...files].filter((file) => isRuntimeFile({ text: texts.get(file) ?? "" }));
    const plain = [...texts].map(
      ([file, text]) => [file, isComponentFile(file) ? plainSourceOf(file, text).text : text] as const,
    );
    return this.check(new Map(plain), files, runtimes, async (_checker, _unit, _batch, found) => found);
  }

  /** `runtimes` may be new, and so in no unit: each is checked along with the files that could import it. */
  private async check<Found extends Diagnostic>(
    written: Texts,
    files: ReadonlySet<string>,
    runtimes: readonly string[],
    sift: (checker: TypeChecker, unit: Unit, batch: readonly string[], found: Diagnostic[]) => Promise<Found[]>,
  ): Promise<Found[]> {
    const texts = this.withLinks(written);
    const inUnit = (unit: Unit): Promise<Found[]>[] => {
      const wanted = unit.checked.filter((file) => files.has(this.realName(file)) && !runtimes.includes(file));
      const byChecker = groupBy(wanted.length > 0 ? [...wanted, ...runtimes] : [], (file) =>
        this.compilers.checkerFor(unit, file, texts),
      );
      return [...byChecker].map(async ([checker, batch]) =>
        sift(checker, unit, batch, await checker.after(unit, batch, texts)),
      );
    };
    const inAll = (): Promise<Found[][]> => Promise.all(this.units.flatMap(inUnit));
    const found = await inAll().catch((error: unknown) => {
      this.compilers.fallBack(error);
      return inAll();
    });
    return found.flat().map((error) => ({ ...error, file: this.realName(error.file) }));
  }

  private realName(file: string): string {
    return this.links.get(file) ?? file;
  }

  /** Most files have no errors afterwards, and for those it does not matter what they had before. */
  private async oldErrors(
    checker: TypeChecker,
    unit: Unit,
    batch: readonly string[],
    after: ReadonlyMap<string, readonly Diagnostic[]>,
  ): Promise<ReadonlyMap<string, Diagnostic[]>> {
    const known = this.oldErrorsOf(checker)(unit);
    const roots = new Set(unit.roots);
    const existed = (file: string): boolean => roots.has(file);
    const unknown = [...after.keys()].filter((file) => !known.has(file) && existed(file));
    if (unknown.length === 0) return known;
    // Whether a circular type is reported depends on the order of checking, so the old files are checked in the same order.
    const isOrderBound = unknown.some((file) => after.get(file)?.some(({ code }) => CIRCULARITY_CODES.has(code)));
    const earlier = groupBy(
      await checker.before(unit, isOrderBound ? batch.filter(existed) : unknown),
      ({ file }) => file,
    );
    for (const file of unknown) known.set(file, earlier.get(file) ?? []);
    return known;
  }
}
