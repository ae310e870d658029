// Which expressions are Options or Results.
import type { ProjectFacts } from "../../analysis/semantics/facts.js";
import { isAbsent, presentMembers } from "../../analysis/semantics/types.js";
import { firstOf, once } from "../../collections.js";
import { ts } from "../../compiler.js";
import { filesDeclaringWrappers, wrapperOf, wrappersDeclaredIn } from "../../libraries/index.js";
import type { Wrapper } from "../../libraries/library.js";

const DEEPEST_PROPERTY = 4;

export class Wrappers {
  private readonly areInUse = once(() => filesDeclaringWrappers(this.facts.program).size > 0);

  /** `mayCarry` can spare the checker the expressions that surely have nothing to do with a wrapper. */
  constructor(
    private readonly facts: ProjectFacts,
    private readonly mayCarry: (expression: ts.Expression) => boolean = () => true,
  ) {}

  /** Whether there is anything to look for in the node's file. A library may treat its own wrappers as it likes. */
  concern(node: ts.Node): boolean {
    return this.areInUse() && wrappersDeclaredIn(node.getSourceFile()).length === 0;
  }

  /** The expression's type, unless it surely has nothing to do with an Option or a Result. */
  typeOf(node: ts.Expression): ts.Type | undefined {
    return this.mayCarry(node) ? this.facts.types.of(node) : undefined;
  }

  /** The wrapper that a value of the type is, if it is not null or undefined. */
  whenPresent(type: ts.Type | undefined): Wrapper | undefined {
    const present = type ? this.facts.types.bounds(type).filter((member) => !isAbsent(member)) : [];
    const found = present.map(wrapperOf);
    return found.includes(undefined) ? undefined : found[0];
  }

  /** The wrapper that a value of the type always is. */
  always(type: ts.Type | undefined): Wrapper | undefined {
    return type && !this.facts.types.bounds(type).some(isAbsent) ? this.whenPresent(type) : undefined;
  }

  /** A wrapper that a value of the type may be. */
  among(type: ts.Type | undefined): Wrapper | undefined {
    return type && firstOf(this.facts.types.bounds(type), wrapperOf);
  }

  /** The types of an array's or a tuple's elements. */
  elementsOf(type: ts.Type | undefined): readonly ts.Type[] {
    const { checker } = this.facts;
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
    const { checker, program } = this.facts;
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
}
