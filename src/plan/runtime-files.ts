// Where each package's copy of the runtime goes, and how a file spells the import of it.
import fs from "node:fs";
import path from "node:path";
import type { Analysis } from "../analysis/semantics/analysis.js";
import { firstOf, groupBy, memoize, once } from "../collections.js";
import { importsOf, ts } from "../compiler.js";
import { RUNTIME } from "../edit/code.js";
import type { Modules } from "../edit/imports.js";
import { UserError } from "../errors.js";
import { readText } from "../files/encoding.js";
import * as paths from "../files/paths.js";
import type { Target } from "../targets/target.js";
import { PACKAGE_ROOT } from "../version.js";
import { isRuntimeFile } from "../workspace/file-kinds.js";
import type { Project } from "../workspace/projects.js";

const DEFAULT_NAME = "option-result.ts";

const wholeRuntime = once(() => fs.readFileSync(new URL(`src/runtime/${DEFAULT_NAME}`, PACKAGE_ROOT), "utf8"));

function runtimeText(part: Target["runtime"]): string {
  const dropped = part === "whole" ? /^ *\/\/ #(end)?region.*\n/gm : /^ *\/\/ #region Result\n[^]*?\/\/ #endregion\n/gm;
  return wholeRuntime().replace(dropped, "");
}

const essence = (text: string): string => text.replace(/[\s;,'"()]/g, "");

export class RuntimeFiles {
  private readonly analysis: Analysis;
  private readonly requested: string | undefined;
  private readonly homeOf = (file: string): string => {
    const { workspace } = this.analysis;
    const folder = workspace.packageOf(file)?.folder;
    return folder && paths.isWithin(workspace.layout.root, folder) ? folder : workspace.layout.root;
  };
  private readonly sourcesByHome = once(() =>
    groupBy(this.analysis.index.files, ({ fileName }) => this.homeOf(fileName)),
  );
  private readonly copies = once(() =>
    this.analysis.program
      .getSourceFiles()
      .filter((file) => !paths.isDependency(file.fileName) && !file.isDeclarationFile && isRuntimeFile(file)),
  );

  /** Each package gets its own copy: a relative import across packages would not survive their builds. */
  private readonly locationIn = memoize((home: string): string => {
    if (this.requested) return paths.absolute(home, paths.relative(this.homeOf(this.requested), this.requested));
    const existing = this.copies().find(({ fileName }) => this.homeOf(fileName) === home);
    const { workspace } = this.analysis;
    const names = (this.sourcesByHome().get(home) ?? []).map(({ fileName }) => fileName);
    const listed = names.filter(
      (file) => workspace.loader.isListed(file) && !workspace.isTest(file) && !/\.config\.\w+$/.test(file),
    );
    const folders = (listed.length > 0 ? listed : names).map((file) => paths.absolute(path.dirname(file)));
    const root = folders.some((folder) => paths.isWithin(`${home}/src`, folder))
      ? `${home}/src`
      : paths.commonFolder(folders);
    return existing?.fileName ?? `${root}/${DEFAULT_NAME}`;
  });

  private readonly usualEndingIn = memoize((project: Project) =>
    firstOf(project.fileNames, (name) => endingUsedBy(this.analysis.program.getSourceFile(name))),
  );

  constructor(analysis: Analysis, requested: string | undefined) {
    this.analysis = analysis;
    this.requested = requested;
    if (requested && (!/\.[cm]?ts$/.test(requested) || paths.isDeclarationFile(requested))) {
      throw new UserError(
        `The runtime file ${requested} must be a TypeScript source file, such as src/${DEFAULT_NAME}.`,
      );
    }
  }

  locationFor(file: string): string {
    const location = this.locationIn(this.homeOf(file));
    const project = this.analysis.workspace.loader.projectOf(file);
    const { rootDir, composite, outDir, noEmit } = project.options;
    // A project that emits cannot import from outside its root, unless it refers to the project that owns that place.
    const root =
      rootDir ??
      (composite || (outDir && !noEmit)
        ? paths.commonFolder(project.fileNames.map((name) => paths.absolute(path.dirname(name))))
        : undefined);
    const isReachable =
      !root ||
      paths.isWithin(root, location) ||
      !this.analysis.workspace.loader.isListed(file) ||
      project.references.length > 0;
    return isReachable || this.requested ? location : `${root}/${DEFAULT_NAME}`;
  }

  /** Whether the Options that this file meets have a method. They can come from any copy, so every copy must have it. */
  offers(_file: string, member: string): boolean {
    return this.copies().every(({ text }) => new RegExp(`\\b${member}[<(]`).test(text));
  }

  /** What to write at a location. Undefined keeps the file that is there. */
  textFor(location: string, part: Target["runtime"], names: readonly string[]): string | undefined {
    if (!fs.existsSync(location)) return runtimeText(part);
    const { text } = readText(location);
    const missing = names.find((name) => !new RegExp(`\\bexport\\b[^;]*?\\b${name}\\b`).test(text));
    if (!missing) return undefined;
    if (essence(text) === essence(runtimeText("option"))) return runtimeText("whole");
    throw new UserError(
      `${location} exists and does not export ${missing}. unnull never overwrites it: choose another place with --runtime.`,
    );
  }

  modulesFor(file: ts.SourceFile): Modules {
    const { checker } = this.analysis;
    return {
      specifierOf: (module) => (module === RUNTIME ? this.runtimeSpecifier(file) : module),
      isModule: ({ moduleSpecifier }, module) => {
        if (module !== RUNTIME) return ts.isStringLiteral(moduleSpecifier) && moduleSpecifier.text === module;
        const source = checker.getSymbolAtLocation(moduleSpecifier)?.valueDeclaration;
        return source?.getSourceFile().fileName === this.locationFor(file.fileName);
      },
    };
  }

  private runtimeSpecifier(file: ts.SourceFile): string {
    const location = this.locationFor(file.fileName);
    const project = this.analysis.workspace.loader.projectOf(file.fileName);
    const { module = ts.ModuleKind.ESNext } = project.options;
    const isNode = module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext;
    const isRequired = (isNode && file.impliedNodeFormat === ts.ModuleKind.ESNext) || !location.endsWith(".ts");
    const ending =
      (endingUsedBy(file) ?? this.usualEndingIn(project) ?? (isNode ? "js" : "")) || (isRequired ? "js" : "");
    const inner = paths
      .relative(path.dirname(file.fileName), location)
      .replace(/\.([cm]?)ts$/, ending ? `.$1${ending}` : "");
    return inner.startsWith("../") ? inner : `./${inner}`;
  }
}

function endingUsedBy(file: ts.SourceFile | undefined): string | undefined {
  const relative = (file ? importsOf(file) : []).map(({ text }) => text).filter((text) => /^\.\.?\//.test(text));
  const spelled = firstOf(relative, (text) => /\.[cm]?([jt]s)x?$/.exec(text)?.[1]);
  return spelled ?? (relative.some((text) => !/\.\w+$/.test(text)) ? "" : undefined);
}
