// Everything that a user of a published package can get hold of, starting from its entry points.
import picomatch from "picomatch";
import { groupBy } from "../../collections.js";
import { ts } from "../../compiler.js";
import { absolute, relative, withoutExtension } from "../../files/paths.js";
import type { Warn } from "../../workspace/layout.js";
import { type Package, entryPoints } from "../../workspace/packages.js";
import { sourceOfBuilt } from "../../workspace/sources-of-builds.js";
import { isOwnCode } from "../../workspace/workspace.js";
import type { Analysis } from "../semantics/analysis.js";

export function publicDeclarations(analysis: Analysis, warn: Warn): Set<ts.Node> {
  const { index, workspace, checker } = analysis;
  const surface = new Surface(analysis);
  const sources = index.files.filter(({ fileName }) => !workspace.isTest(fileName));
  const owners = groupBy(sources, ({ fileName }) => workspace.packageOf(fileName)?.folder);
  for (const files of owners.values()) {
    const owner = files[0] && workspace.packageOf(files[0].fileName);
    if (!owner || owner.manifest.private) continue;
    for (const entry of entryFiles(analysis, owner, files, warn)) surface.addSymbol(checker.getSymbolAtLocation(entry));
  }
  return surface.close();
}

function entryFiles({ workspace }: Analysis, owner: Package, files: ts.SourceFile[], warn: Warn): ts.SourceFile[] {
  const entries = new Set<ts.SourceFile>();
  for (const offered of entryPoints(owner.manifest).values()) {
    const code = offered.filter((file) => /(\.[cm]?[jt]sx?|\/[^./]*)$|^[^./]+$/.test(file));
    const found = code.flatMap((file) => {
      if (file.includes("*")) return filesMatching(file, owner, files);
      const source = sourceOfBuilt(absolute(owner.folder, file), owner, workspace.layout);
      return files.filter(({ fileName }) => fileName === source);
    });
    if (code.length > 0 && found.length === 0) {
      const name = owner.manifest.name ?? owner.folder;
      warn(`Cannot tell which source ${code[0]} is built from, so every export of ${name} counts as public.`);
      return files;
    }
    for (const file of found) entries.add(file);
  }
  return [...entries];
}

/** `./dist/utils/*.js` offers the sources in any `utils` folder; erring wide keeps more as it is. */
function filesMatching(pattern: string, owner: Package, files: readonly ts.SourceFile[]): ts.SourceFile[] {
  const inner = withoutExtension(pattern)
    .replace(/^\.\//, "")
    .replace(/^((dist|lib|build|out|esm|cjs|types)\/)+/, "");
  const matches = picomatch([`**/${inner}`, `**/${inner.replace("*", "**/*")}`]);
  return files.filter(({ fileName }) => matches(withoutExtension(relative(owner.folder, fileName))));
}

class Surface {
  private readonly analysis: Analysis;
  private readonly declarations = new Set<ts.Node>();
  private readonly seen = new Set<ts.Node | ts.Symbol>();
  private readonly types = new Set<ts.Type>();

  constructor(analysis: Analysis) {
    this.analysis = analysis;
  }

  addSymbol(exported: ts.Symbol | undefined): void {
    const { checker, types } = this.analysis;
    const symbol = exported && types.original(exported);
    if (!symbol || this.seen.has(symbol)) return;
    this.seen.add(symbol);
    const own = (symbol.declarations ?? []).filter(
      (declaration) => isOwnCode(declaration.getSourceFile()) && !isPrivate(declaration),
    );
    // Each instantiation of a generic has members of its own; the declaration needs reading only once.
    if (own.every((declaration) => this.declarations.has(declaration))) return;
    for (const declaration of own) this.declarations.add(declaration);
    if (symbol.flags & ts.SymbolFlags.Module) {
      for (const member of [
        ...checker.getExportsOfModule(symbol),
        symbol.exports?.get(ts.InternalSymbolName.ExportEquals),
      ])
        this.addSymbol(member);
    }
    if (symbol.flags & ts.SymbolFlags.Value) this.types.add(checker.getTypeOfSymbol(symbol));
    if (symbol.flags & ts.SymbolFlags.Type) this.types.add(checker.getDeclaredTypeOfSymbol(symbol));
  }

  close(): Set<ts.Node> {
    for (const type of this.types) for (const part of this.partsOf(type)) if (part) this.types.add(part);
    return this.declarations;
  }

  private partsOf(type: ts.Type): readonly (ts.Type | undefined)[] {
    const { checker } = this.analysis;
    this.addSymbol(type.aliasSymbol);
    const aliased = type.aliasTypeArguments ?? [];
    if (type.isUnionOrIntersection()) return [...aliased, ...type.types];
    if (type.flags & ts.TypeFlags.TypeParameter) return [type.getConstraint()];
    if (!(type.flags & ts.TypeFlags.Object)) return aliased;

    const { objectFlags } = type as ts.ObjectType;
    const reference = objectFlags & ts.ObjectFlags.Reference ? (type as ts.TypeReference) : undefined;
    const given = [...aliased, ...(reference ? checker.getTypeArguments(reference) : [])];
    const declaration = type.getSymbol()?.declarations?.[0];
    if (reference && reference.target !== type) return [...given, reference.target];
    if (!declaration || !isOwnCode(declaration.getSourceFile())) return given;
    if (objectFlags & ts.ObjectFlags.Instantiated && this.seen.has(declaration)) return given;
    this.seen.add(declaration);

    this.addSymbol(type.getSymbol());
    for (const property of type.getProperties()) this.addSymbol(property);
    const signatures = [...type.getCallSignatures(), ...type.getConstructSignatures()];
    return [
      ...given,
      ...checker.getIndexInfosOfType(type).map((info) => info.type),
      ...signatures.flatMap((signature) => [
        signature.getReturnType(),
        ...signature.parameters.map((parameter) => checker.getTypeOfSymbol(parameter)),
      ]),
    ];
  }
}

function isPrivate(declaration: ts.Declaration): boolean {
  const name = ts.getNameOfDeclaration(declaration);
  return (
    (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Private) !== 0 ||
    (name !== undefined && ts.isPrivateIdentifier(name))
  );
}
