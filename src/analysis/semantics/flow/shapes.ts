// How much a type tells about the value that has it, and so whether the value needs tracing.
import { memoizeWeakly, unique } from "../../../collections.js";
import { ts } from "../../../compiler.js";
import { isAccess } from "../../syntax/expressions.js";
import { declaresFunction } from "../../syntax/members.js";
import type { Analysis } from "../analysis.js";
import { isUntyped, presentMembers } from "../types.js";
import { type Path, ANY_KEY, INSTANCE } from "./leads.js";

const { SymbolFlags, TypeFlags } = ts;
const NOMINAL = SymbolFlags.Class | SymbolFlags.Enum | SymbolFlags.ValueModule | SymbolFlags.Variable;

/** Whether a value of the type is what the type says, or an instance of a subclass. An interface can be anything. */
export function isCertain(type: ts.Type): boolean {
  if (type.isIntersection()) return type.types.some(isCertain);
  if (isUntyped(type) || type.flags & (TypeFlags.NonPrimitive | TypeFlags.InstantiableNonPrimitive))
    return ((type.getSymbol()?.flags ?? 0) & SymbolFlags.Class) !== 0;
  if (!(type.flags & TypeFlags.Object)) return true;
  const symbol = type.getSymbol();
  // A tuple has no symbol.
  if (!symbol) return type.getProperty("length") !== undefined;
  if (symbol.flags & SymbolFlags.ObjectLiteral) return type.getProperties().length > 0;
  return symbol.flags & NOMINAL ? symbol.name !== "Object" : type.getCallSignatures().length > 0;
}

/** The types of the part at `path`, with promises seen through. */
export function typesAt(analysis: Analysis, type: ts.Type, path: Path): ts.Type[] {
  const { types, checker } = analysis;
  const wholes = presentMembers(type).flatMap((member) => presentMembers(types.promisedBy(member) ?? member));
  const [key, ...rest] = path;
  if (key === undefined) return wholes;
  const parts = wholes.flatMap((whole) => partsOf(analysis, whole, key));
  if (parts.length === 0 && !wholes.every(isCertain)) return [checker.getUnknownType()];
  return unique(unique(parts).flatMap((part) => typesAt(analysis, part, rest)));
}

function partsOf({ types, checker }: Analysis, whole: ts.Type, key: string): readonly ts.Type[] {
  if (isUntyped(whole)) return [whole];
  const type = checker.getApparentType(whole);
  if (key === INSTANCE) return type.getConstructSignatures().map((signature) => signature.getReturnType());
  if (key === "constructor" && type.symbol?.flags & SymbolFlags.Class) return [checker.getTypeOfSymbol(type.symbol)];
  const property = key === ANY_KEY ? undefined : types.propertyOf(type, key);
  if (property) return [checker.getTypeOfSymbol(property)];
  const indexed = checker.getIndexInfosOfType(type).map((info) => info.type);
  if (key !== ANY_KEY || indexed.length > 0) return indexed;
  const isReference = (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference;
  if (type.getSymbol()?.declarations?.[0]?.getSourceFile().isDeclarationFile)
    return isReference ? checker.getTypeArguments(type as ts.TypeReference) : [];
  return type
    .getProperties()
    .filter(({ flags }) => !(flags & SymbolFlags.Method))
    .map((member) => checker.getTypeOfSymbol(member));
}

/** A declared shape with no function in it. `Record<string, any>` and `{}` declare nothing. */
const isData = memoizeWeakly((type: ts.Type): boolean => {
  if (type.isIntersection()) return type.types.every(isData);
  if (!(type.flags & TypeFlags.Object) || isCertain(type)) return false;
  const properties = type.getProperties();
  if (properties.length > 0) return !properties.some(({ declarations }) => declarations?.some(declaresFunction));
  const values = type.getStringIndexType();
  const isNamed = ((type.getSymbol()?.flags ?? 0) & SymbolFlags.Interface) !== 0;
  return values !== undefined && (isUntyped(values) ? isNamed : values.getCallSignatures().length === 0);
});

/**
 * Whether a field, a result or a property is declared as data. Most of a program is, and following all of it would cost
 * as much as type-checking it. Variables and parameters are followed whatever they are declared as.
 */
export function isRecordedData(analysis: Analysis, node: ts.Node, path: Path): boolean {
  if (ts.isObjectLiteralExpression(node)) return false;
  const whole = analysis.types.of(node);
  const isStored = isAccess(node) || ts.isCallExpression(node) || ts.isClassElement(node);
  const isDataAt = (depth: number): boolean => {
    const open = typesAt(analysis, whole, path.slice(0, depth)).filter((type) => !isCertain(type));
    const isDeclared = (type: ts.Type): boolean =>
      depth < path.length
        ? isUntyped(type.getStringIndexType() ?? type)
        : isStored || path.some((key) => key !== ANY_KEY);
    return open.length > 0 && open.every((type) => isData(type) && isDeclared(type));
  };
  return [...path.keys(), path.length].some(isDataAt);
}
