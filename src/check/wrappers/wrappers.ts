// Which expressions are Options or Results.
import type { Analysis } from "../../analysis/semantics/analysis.js";
import { isAbsent, presentMembers } from "../../analysis/semantics/types.js";
import { firstOf, once } from "../../collections.js";
import { ts } from "../../compiler.js";
import { Carriers } from "./carriers.js";
import { type Wrapper, wrappersDeclaredIn } from "./libraries.js";

const DEEPEST_PROPERTY = 4;

export class Wrappers {
  private readonly analysis: Analysis;
  /** The files that declare an Option or a Result. */
  private readonly homes = once(() => {
    const { program, workspace } = this.analysis;
    const files = program.getSourceFiles().filter((file) => !program.isSourceFileDefaultLibrary(file));
    const entries = files.map((file) => [file, wrappersDeclaredIn(workspace, file)] as const);
    return new Map(entries.filter(([, declared]) => declared.length > 0));
  });
  private readonly carriers = once(() => new Carriers(this.analysis, new Set(this.homes().keys())));

  constructor(analysis: Analysis) {
    this.analysis = analysis;
  }

  /** Whether there is anything to look for in the file. Their own implementation may treat them as it likes. */
  concern(node: ts.Node): boolean {
    return this.homes().size > 0 && !this.homes().has(node.getSourceFile());
  }

  /** The expression's type, unless it surely has nothing to do with an Option or a Result. */
  typeOf(node: ts.Expression): ts.Type | undefined {
    return this.carriers().mayCarry(node) ? this.analysis.types.of(node) : undefined;
  }

  /** The wrapper that a value of the type is, if it is not null or undefined. */
  whenPresent(type: ts.Type | undefined): Wrapper | undefined {
    const present = type ? this.analysis.types.bounds(type).filter((member) => !isAbsent(member)) : [];
    const found = present.map((member) => this.variantOf(member));
    return found.includes(undefined) ? undefined : found[0];
  }

  /** The wrapper that a value of the type always is. */
  always(type: ts.Type | undefined): Wrapper | undefined {
    return type && !this.analysis.types.bounds(type).some(isAbsent) ? this.whenPresent(type) : undefined;
  }

  /** A wrapper that a value of the type may be. */
  among(type: ts.Type | undefined): Wrapper | undefined {
    return type && firstOf(this.analysis.types.bounds(type), (member) => this.variantOf(member));
  }

  /** The types of an array's or a tuple's elements. */
  elementsOf(type: ts.Type | undefined): readonly ts.Type[] {
    const { checker } = this.analysis;
    const lists = type ? presentMembers(type).filter((it) => checker.isArrayType(it) || checker.isTupleType(it)) : [];
    return lists.flatMap((list) => checker.getTypeArguments(list as ts.TypeReference));
  }

  /** A wrapper that would be met in serialising a value of the type. */
  inside(type: ts.Type, depth = DEEPEST_PROPERTY): Wrapper | undefined {
    if (depth === 0) return this.among(type);
    const parts = (): ts.Type[] => presentMembers(type).flatMap((member) => this.serialisedParts(member));
    return this.among(type) ?? firstOf(parts(), (part) => this.inside(part, depth - 1));
  }

  private serialisedParts(type: ts.Type): readonly ts.Type[] {
    const { checker, program } = this.analysis;
    if (checker.isArrayType(type) || checker.isTupleType(type)) return this.elementsOf(type);
    if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) || type.getProperty("toJSON")) return [];
    const isData = ({ flags, name, valueDeclaration: declared }: ts.Symbol): boolean =>
      (flags & ts.SymbolFlags.Property) !== 0 &&
      !name.startsWith("#") &&
      !(declared && program.isSourceFileDefaultLibrary(declared.getSourceFile()));
    const properties = type.getProperties().filter(isData);
    return [
      ...properties.map((property) => checker.getTypeOfSymbol(property)),
      ...checker.getIndexInfosOfType(type).map((info) => info.type),
    ];
  }

  private variantOf(type: ts.Type): Wrapper | undefined {
    if (type.isIntersection()) return firstOf(type.types, (part) => this.variantOf(part));
    const symbol = type.getSymbol();
    const file = symbol?.declarations?.[0]?.getSourceFile();
    const isInstance = ((symbol?.flags ?? 0) & ts.SymbolFlags.Class) === 0 || !type.getProperty("prototype");
    return (file && isInstance ? this.homes().get(file) : undefined)?.find(
      ({ variants, mark }) => variants.includes(symbol?.name ?? "") || (mark !== undefined && type.getProperty(mark)),
    );
  }
}
