// Checks files under the options of their units, and reports only the errors that are new.
import { groupBy, memoize, memoizeWeakly } from "../collections.js";
import type { ts } from "../compiler.js";
import type { Plan } from "../plan/planner.js";
import type { Warn } from "../workspace/layout.js";
import type { Workspace } from "../workspace/workspace.js";
import { Compilers } from "./compilers.js";
import { Coverage } from "./coverage.js";
import type { NativeProcess } from "./native-process.js";
import { type NewError, newErrors } from "./new-errors.js";
import type { Diagnostic, Texts, TypeChecker, Unit } from "./type-checker.js";
import { unitsOf } from "./units.js";

const CIRCULARITY_CODES = new Set([2310, 2313, 2456, 2502, 2506, 2615, 7022, 7023, 7024]);

export class TypeChecks {
  readonly coverage: Coverage;
  private readonly links: ReadonlyMap<string, string>;
  private readonly units: readonly Unit[];
  private readonly compilers: Compilers;
  /** A plan's texts, under the names of links too. */
  private readonly textsOf = memoizeWeakly(({ texts }: Plan): Texts => {
    const viaLinks = [...this.links].flatMap(([link, file]) =>
      texts.has(file) ? [[link, texts.get(file) ?? ""] as const] : [],
    );
    return new Map([...texts, ...viaLinks]);
  });
  private readonly oldErrorsOf = memoize((_checker: TypeChecker) =>
    memoize((_unit: Unit) => new Map<string, Diagnostic[]>()),
  );

  constructor(workspace: Workspace, program: ts.Program, compiler: NativeProcess, warn: Warn) {
    this.links = workspace.loader.resolver.links;
    this.units = unitsOf(workspace, program);
    this.compilers = new Compilers(workspace, program, this.units, compiler, warn);
    this.coverage = new Coverage(workspace, program);
  }

  /** Lets the native compiler parse a plan's texts while this thread works out which files to check. */
  prepare(plan: Plan): Promise<void> {
    return this.compilers.prepare(this.textsOf(plan));
  }

  async errorsIn(plan: Plan, files: ReadonlySet<string>): Promise<NewError[]> {
    try {
      return await this.check(plan, files);
    } catch (error) {
      this.compilers.fallBack(error);
      return this.check(plan, files);
    }
  }

  private async check(plan: Plan, files: ReadonlySet<string>): Promise<NewError[]> {
    const real = (file: string): string => this.links.get(file) ?? file;
    const texts = this.textsOf(plan);
    const printed = new Map(plan.files.map((file) => [file.source.fileName, file]));
    const runtimes = [...files].filter((file) => plan.texts.has(file) && !printed.has(file));

    const batches = this.units.flatMap((unit) => {
      const wanted = unit.checked.filter((file) => files.has(real(file)) && !runtimes.includes(file));
      const byChecker = groupBy(wanted.length > 0 ? [...wanted, ...runtimes] : [], (file) =>
        this.compilers.checkerFor(unit, file, texts),
      );
      return [...byChecker].map(async ([checker, batch]) => {
        const after = groupBy(await checker.after(unit, batch, texts), ({ file }) => file);
        const before = await this.oldErrors(checker, unit, batch, after);
        return [...after].flatMap(([file, errors]) => {
          const old = before.get(file) ?? [];
          const found = newErrors(old, errors, printed.get(real(file))).map((error) => ({
            ...error,
            file: real(file),
          }));
          // A runtime copy is rewritten whole, so its old errors have no place to be known by.
          return runtimes.includes(file)
            ? found.filter((error) => !old.some(({ message }) => message === error.message))
            : found;
        });
      });
    });
    return (await Promise.all(batches)).flat();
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
    // A circular type is reported or not depending on the order of checking, so there the order is repeated.
    const isOrderBound = unknown.some((file) => after.get(file)?.some(({ code }) => CIRCULARITY_CODES.has(code)));
    const earlier = groupBy(
      await checker.before(unit, isOrderBound ? batch.filter(existed) : unknown),
      ({ file }) => file,
    );
    for (const file of unknown) known.set(file, earlier.get(file) ?? []);
    return known;
  }
}
