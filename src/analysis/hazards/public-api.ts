// Everything that a user of a published package can get hold of, starting from its entry points.
import { once } from "../../collections.js";
import { ts } from "../../compiler.js";
import type { Warn } from "../../errors.js";
import { isOwnCode } from "../../workspace/file-kinds.js";
import type { Analysis } from "../semantics/analysis.js";
import { isMember, isPrivate } from "../syntax/members.js";
import { entryFilesOf } from "./entry-files.js";

export function publicApiOf(analysis: Analysis, warn: Warn): (declaration: ts.Declaration) => boolean {
  const surface = new Surface(analysis);
  const exported = once(() => {
    for (const entry of entryFilesOf(analysis, warn)) surface.addSymbol(analysis.checker.getSymbolAtLocation(entry));
    return new Set(surface.declarations);
  });
  // Following the types of every export is slow, so it is done only if the list of exports cannot answer.
  const reachable = once(() => surface.close());
  return (declaration) => {
    if (exported().has(declaration)) return true;
    // A function that is not exported can only get out as a value, and that blocks it as `passed-as-value`.
    if (isPrivate(declaration) || ts.isFunctionDeclaration(declaration) || ts.isVariableDeclaration(declaration))
      return false;
    return (isMember(declaration) && exported().has(declaration.parent)) || reachable().has(declaration);
  };
}

class Surface {
  readonly declarations = new Set<ts.Node>();
  private readonly seen = new Set<ts.Node | ts.Symbol>();
  private readonly symbols: ts.Symbol[] = [];
  private readonly types = new Set<ts.Type>();

  constructor(private readonly analysis: Analysis) {}

  addSymbol(exported: ts.Symbol | undefined): void {
    const { checker, types } = this.analysis;
    // A component's plain source exports what its markup reads under such a name, only to keep its type.
    if (exported?.name.startsWith("$$")) return;
    const symbol = exported && types.original(exported);
    if (!symbol || this.seen.has(symbol)) return;
    this.seen.add(symbol);
    const own = (symbol.declarations ?? []).filter((declaration) => isOwnCode(declaration) && !isPrivate(declaration));
    // Each instantiation of a generic has members of its own; the declaration needs reading only once.
    if (own.every((declaration) => this.declarations.has(declaration))) return;
    for (const declaration of own) this.declarations.add(declaration);
    if (symbol.flags & ts.SymbolFlags.Module) {
      for (const member of checker.getExportsOfModule(symbol)) this.addSymbol(member);
      this.addSymbol(symbol.exports?.get(ts.InternalSymbolName.ExportEquals));
    }
    this.symbols.push(symbol);
  }

  close(): Set<ts.Node> {
    this.addTypesOfSymbols();
    for (const type of this.types) {
      for (const part of this.partsOf(type)) if (part) this.types.add(part);
      this.addTypesOfSymbols();
    }
    return this.declarations;
  }

  private addTypesOfSymbols(): void {
    const { checker } = this.analysis;
    for (const symbol of this.symbols.splice(0)) {
      if (symbol.flags & ts.SymbolFlags.Value) this.types.add(checker.getTypeOfSymbol(symbol));
      if (symbol.flags & ts.SymbolFlags.Type) this.types.add(checker.getDeclaredTypeOfSymbol(symbol));
    }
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
    if (!declaration || !isOwnCode(declaration)) return given;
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
