// The copies of the runtime that are there already: what each has, and which may be replaced.
import type { Analysis } from "../../analysis/semantics/analysis.js";
import { descendants } from "../../analysis/syntax/expressions.js";
import { nameOf } from "../../analysis/syntax/functions.js";
import { memoize, memoizeWeakly, once } from "../../collections.js";
import { ts } from "../../compiler.js";
import { readText } from "../../files/encoding.js";
import { isDependency, isFile } from "../../files/paths.js";
import { isRuntimeFile } from "../../workspace/file-kinds.js";
import { fingerprintOf, parseRuntime } from "./fingerprint.js";
import { LATER_METHODS, PARTS, type RuntimePart, runtimeText } from "./text.js";

/** The fingerprints of what earlier releases wrote. */
const RELEASED = new Set([
  "476c923993aa83aeeaee5237bb028469", // 0.1.0
  "57a5f632a3bc0b22d6e27ed124475ab0", // 0.1.0, Option only
  // The second release, with and without each of its parts.
  "3622294cb479993c2ba1837712d05f89",
  "8b599a04e6d9bc342e97b2a9ffe22551",
  "2f26f4a50994496200e50f1700b4ef25",
  "31a9672cc580385ca2b48fadae74c2b3",
  "5cf4ec4a276b6393aa8131528137dd39",
  "a9bb453719fc90078d79f3880a21ee02",
  "59b2c335c879f5ba90dd685f077a6fd3",
  "8f58c77dd4446891e822945363b7cfee",
]);

interface RuntimeCopy {
  readonly parts: readonly RuntimePart[];
  readonly state: "current" | "outdated" | "edited";
}

const currentFingerprint = memoize((text: string) => fingerprintOf(parseRuntime(text)));

export const copyOf: (file: ts.SourceFile) => RuntimeCopy = memoizeWeakly((file) => {
  const parts = PARTS.filter((part) => (part === "Result" ? exportsName(file, "Try") : declares(file, part)));
  const fingerprint = fingerprintOf(file);
  if (fingerprint === currentFingerprint(runtimeText(parts))) return { parts, state: "current" };
  if (RELEASED.has(fingerprint)) return { parts, state: "outdated" };
  // A method of the user's own may have the name of ours and mean something else.
  const isOurs = (part: RuntimePart): boolean =>
    part === "Result" || methodIn(file, part) === methodIn(parseRuntime(runtimeText([part])), part);
  return { parts: parts.filter(isOurs), state: "edited" };
});

export function exportsName({ text }: ts.SourceFile, name: string): boolean {
  const declared = `(declare\\s+)?(const|let|var|function|class|namespace)\\s+${name}\\b`;
  return new RegExp(`\\bexport\\s*(\\{[^}]*\\b${name}\\b|\\*|${declared})`).test(text);
}

function declares(file: ts.SourceFile, method: string): boolean {
  return file.statements
    .filter(ts.isInterfaceDeclaration)
    .some(({ name, members }) => name.text === "OptionMethods" && members.some((member) => nameOf(member) === method));
}

function methodIn(file: ts.SourceFile, name: string): string | undefined {
  const method = descendants(file).find((node) => ts.isMethodDeclaration(node) && nameOf(node) === name);
  return method && fingerprintOf(method);
}

export class Copies {
  /** The copies in the user's own source. */
  readonly own: () => ts.SourceFile[] = once(() =>
    this.analysis.program
      .getSourceFiles()
      .filter((file) => !isDependency(file.fileName) && !file.isDeclarationFile && isRuntimeFile(file)),
  );

  /** Whatever file is at a location, be it a copy or not. */
  readonly at: (location: string) => ts.SourceFile | undefined = memoize(
    (location) =>
      this.analysis.program.getSourceFile(location) ??
      (isFile(location) ? parseRuntime(readText(location).text, location) : undefined),
  );

  /** Options pass from copy to copy, so a copy gets only the methods that all of them will have. */
  readonly commonMethods: () => RuntimePart[] = once(() => {
    const { program, index } = this.analysis;
    const built = program
      .getSourceFiles()
      .filter(({ isDeclarationFile, text }) => isDeclarationFile && isBuiltRuntime(text));
    const staying = this.own().filter((file) => !this.isUpgradable(file));
    // A class of the user's that implements Option would lack a new method, so then no copy gains one.
    const isImplemented = ({ parent }: ts.Node): boolean =>
      ts.isClassElement(parent) || ts.isObjectLiteralElement(parent);
    const isImitated = (): boolean => this.own().length > 0 && index.named("toUndefined").some(isImplemented);
    const keeping = isImitated() ? this.own() : staying;
    return LATER_METHODS.filter(
      (method) =>
        built.every((file) => declares(file, method)) && keeping.every((file) => copyOf(file).parts.includes(method)),
    );
  });

  /** `isInReach` says whether this run is about the package of a file. */
  constructor(
    private readonly analysis: Analysis,
    private readonly isInReach: (file: string) => boolean,
  ) {}

  isReplaceable(file: ts.SourceFile): boolean {
    return isRuntimeFile(file) && !this.analysis.workspace.freezeOf(file) && copyOf(file).state !== "edited";
  }

  isUpgradable(file: ts.SourceFile): boolean {
    return this.isInReach(file.fileName) && this.isReplaceable(file);
  }
}

function isBuiltRuntime(text: string): boolean {
  return text.includes("interface OptionMethods<T>") && text.includes("toUndefined(");
}
