// Which error classes a `throw` gives, and which of them are failures that a caller is expected to deal with.
import { memoizeWeakly, unique } from "../../collections.js";
import { ts } from "../../compiler.js";
import { isDependency } from "../../files/paths.js";
import { known } from "../../frameworks/index.js";
import type { ProjectFacts } from "../semantics/facts.js";
import { membersOf } from "../semantics/types.js";
import { lastNameOf, withoutWrappers } from "../syntax/expressions.js";

/** The type of an instance of `Error`, or of a class that extends it. */
export type ErrorClass = ts.Type;

export function nameOfClass(errorClass: ErrorClass): string {
  const symbol = errorClass.getSymbol();
  const { name } = (symbol?.valueDeclaration ?? {}) as Partial<ts.NamedDeclaration>;
  return name && ts.isIdentifier(name) ? name.text : (symbol?.name ?? "");
}

/** The class and all that it extends, nearest first. */
export const ancestryOf: (type: ts.Type) => readonly ts.Symbol[] = memoizeWeakly((type) => {
  if (type.isIntersection()) return type.types.flatMap(ancestryOf);
  const declared = (type as Partial<ts.TypeReference>).target ?? type;
  const symbol = declared.getSymbol();
  return symbol ? [symbol, ...(declared.getBaseTypes() ?? []).flatMap(ancestryOf)] : [];
});

export function extendsClass(type: ts.Type, base: ts.Type): boolean {
  const symbol = base.getSymbol();
  return symbol !== undefined && ancestryOf(type).includes(symbol);
}

/** `Error`, `TypeError`, `DOMException` and the others that the platform throws too. */
export function isStandardClass({ program }: ProjectFacts, symbol: ts.Symbol | undefined): boolean {
  return (symbol?.declarations ?? []).some((found) => program.isSourceFileDefaultLibrary(found.getSourceFile()));
}

/** Undefined unless every value of the type is an error. */
export function errorClassesOf(facts: ProjectFacts, type: ts.Type): ErrorClass[] | undefined {
  const isError = (member: ts.Type): boolean => {
    const symbol = member.getSymbol();
    const isClass = ((symbol?.flags ?? 0) & ts.SymbolFlags.Class) !== 0 || isStandardClass(facts, symbol);
    const isInstance = member.getProperty("message") !== undefined && !member.isTypeParameter();
    return (
      isClass && isInstance && ancestryOf(member).some((base) => base.name === "Error" && isStandardClass(facts, base))
    );
  };
  const members = unique(membersOf(type));
  return members.every(isError) ? members : undefined;
}

/** The classes that a `throw` gives. A `Response`, a promise or a framework's `redirect()` steers, and has none. */
export function classesThrownBy(facts: ProjectFacts, { expression }: ts.ThrowStatement): ErrorClass[] | undefined {
  return isSignal(facts, withoutWrappers(expression)) ? undefined : errorClassesOf(facts, facts.types.of(expression));
}

function isSignal({ types }: ProjectFacts, thrown: ts.Expression): boolean {
  if (!ts.isCallOrNewExpression(thrown) || !known("signals").test(lastNameOf(thrown.expression))) return false;
  const declaration = ts.isIdentifier(thrown.expression) ? types.calledBy(thrown) : undefined;
  return declaration !== undefined && isDependency(declaration.getSourceFile().fileName);
}

/** By default any class but the standard ones. `chosen` names classes in its place, and takes in their subclasses. */
export function isExpected(
  facts: ProjectFacts,
  errorClass: ErrorClass,
  chosen: readonly string[] | undefined,
): boolean {
  if (!chosen) return !isStandardClass(facts, errorClass.getSymbol());
  return chosen.includes(nameOfClass(errorClass)) || ancestryOf(errorClass).some(({ name }) => chosen.includes(name));
}
