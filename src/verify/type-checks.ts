// Runs the right compiler on each unit, and reports only the errors that are new.
import fs from "node:fs";
import type { API } from "typescript/async";
import { groupBy, remember } from "../collections.js";
import type { ts } from "../compiler.js";
import { messageOf } from "../errors.js";
import { readText } from "../files/encoding.js";
import type { Plan } from "../plan/planner.js";
import type { Warn } from "../workspace/layout.js";
import type { Workspace } from "../workspace/workspace.js";
import { ClassicChecker } from "./classic.js";
import { NativeChecker, isNativeReady } from "./native.js";
import { type NewError, newErrors } from "./new-errors.js";
import type { Diagnostic, Texts, TypeChecker, Unit } from "./type-checker.js";
import { unitsOf } from "./units.js";

const CIRCULARITY_CODES = new Set([2310, 2313, 2456, 2502, 2506, 2615, 7022, 7023, 7024]);

export class TypeChecks {
  private readonly workspace: Workspace;
  private readonly program: ts.Program;
  private readonly units: readonly Unit[];
  private readonly classic: TypeChecker;
  private readonly native: NativeChecker | undefined;
  private readonly known = new Map<Unit, Map<string, Diagnostic[]>>();
  private readonly linkedTexts = new WeakMap<Plan, Texts>();

  static async start(workspace: Workspace, program: ts.Program, api: API | undefined, warn: Warn): Promise<TypeChecks> {
    const { texts, oversized, parsed, overlay } = workspace.loader;
    const overrides = new Map(overlay);
    for (const [file, { text, encoding }] of texts) {
      if (oversized.has(file)) overrides.set(file, "export {};");
      else if (encoding.name !== "utf8" || encoding.hasMark) overrides.set(file, text);
    }
    const units = unitsOf(workspace, program);
    const ready = units.filter(isNativeReady);
    const original = (file: string): string | undefined =>
      overlay.get(file) ?? (fs.existsSync(file) ? readText(file).text : undefined);
    const native = !api
      ? undefined
      : await NativeChecker.start(api, ready, overrides, original).catch((error: unknown) => {
          warn(`The native compiler did not start, so verification is slower: ${messageOf(error)}`);
          return undefined;
        });
    return new TypeChecks(workspace, program, units, new ClassicChecker(overrides, parsed), native);
  }

  private constructor(
    workspace: Workspace,
    program: ts.Program,
    units: readonly Unit[],
    classic: TypeChecker,
    native: NativeChecker | undefined,
  ) {
    this.workspace = workspace;
    this.program = program;
    this.units = units;
    this.classic = classic;
    this.native = native;
  }

  /** The projects in scope are nearly sure to be edited, so their present errors are worth learning early. */
  async startBaselines(): Promise<void> {
    await this.native?.startBaselines(
      this.units.filter((unit) => isNativeReady(unit) && unit.roots.some(this.workspace.isInScope)),
    );
  }

  /** The files whose types can depend on these. */
  affectedBy(files: Iterable<string>): Set<string> {
    return this.workspace.loader.dependentsOf(files, this.program);
  }

  async errorsIn(plan: Plan, files: ReadonlySet<string>): Promise<NewError[]> {
    const { links } = this.workspace.loader.resolver;
    const real = (file: string): string => links.get(file) ?? file;
    const texts = remember(this.linkedTexts, plan, () => {
      const viaLinks = [...links].flatMap(([link, file]) =>
        plan.texts.has(file) ? [[link, plan.texts.get(file) ?? ""] as const] : [],
      );
      return new Map([...plan.texts, ...viaLinks]);
    });
    const printed = new Map(plan.files.map((file) => [file.source.fileName, file]));
    const created = [...files].filter((file) => plan.texts.has(file) && !printed.has(file));

    const found: NewError[] = [];
    for (const unit of this.units) {
      const wanted = unit.roots.filter((file) => files.has(real(file)) && !created.includes(file));
      if (wanted.length === 0) continue;
      const checker = (isNativeReady(unit) && this.native) || this.classic;
      const after = groupBy(await checker.after(unit, [...wanted, ...created], texts), ({ file }) => file);
      // Most files have no errors afterwards, and for those it does not matter what they had before.
      const before = remember(this.known, unit, () => new Map<string, Diagnostic[]>());
      const unknown = [...after.keys()].filter((file) => !before.has(file) && !created.includes(file));
      // A circular type is reported or not depending on the order of checking, so there the order is repeated.
      const isOrderBound = unknown.some((file) => after.get(file)?.some(({ code }) => CIRCULARITY_CODES.has(code)));
      const asked = isOrderBound ? wanted : unknown;
      const earlier = groupBy(asked.length > 0 ? await checker.before(unit, asked) : [], ({ file }) => file);
      for (const file of unknown) before.set(file, earlier.get(file) ?? []);
      for (const [file, errors] of after) {
        found.push(
          ...newErrors(before.get(file) ?? [], errors, printed.get(real(file))).map((error) => ({
            ...error,
            file: real(file),
          })),
        );
      }
    }
    return found;
  }
}
