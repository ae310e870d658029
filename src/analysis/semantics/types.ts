import { memoize } from "../../collections.js";
import { ts } from "../../compiler.js";
import type { Absence } from "../syntax/expressions.js";

const { TypeFlags } = ts;
const UNDEFINED = TypeFlags.Undefined | TypeFlags.Void;
const ABSENT = TypeFlags.Null | UNDEFINED;
const UNTYPED = TypeFlags.Any | TypeFlags.Unknown;

export const BOTH_ABSENCES: readonly Absence[] = ["null", "undefined"];

export function membersOf(type: ts.Type): readonly ts.Type[] {
  return type.isUnion() ? type.types : [type];
}

/** Narrowing a type parameter leaves intersections such as `T & null`, which counts as `null`. */
function flagsOf(type: ts.Type): ts.TypeFlags {
  return type.isIntersection() ? type.types.reduce<number>((all, part) => all | part.flags, 0) : type.flags;
}

export function isAbsent(type: ts.Type): boolean {
  return (flagsOf(type) & ABSENT) !== 0;
}

export function isUntyped(type: ts.Type): boolean {
  return (type.flags & UNTYPED) !== 0;
}

export function isNever(type: ts.Type): boolean {
  return (type.flags & TypeFlags.Never) !== 0;
}

export function presentMembers(type: ts.Type): ts.Type[] {
  return membersOf(type).filter(isPresent);
}

function isPresent(type: ts.Type): boolean {
  return !isAbsent(type) && !isNever(type);
}

/** Over every part of a union. */
export function callSignaturesOf(type: ts.Type | undefined): ts.Signature[] {
  return (type ? membersOf(type) : []).flatMap((member) => member.getCallSignatures());
}

/** Which of `null` and `undefined` are members of the union. `any` has neither. */
export function statedAbsences(type: ts.Type): Absence[] {
  const flags = membersOf(type).reduce((all, member) => all | flagsOf(member), 0);
  return BOTH_ABSENCES.filter((absence) => flags & (absence === "null" ? TypeFlags.Null : UNDEFINED));
}

/** A union of something with null or undefined. */
export function isNullable(type: ts.Type): boolean {
  return type.isUnion() && type.types.some(isAbsent) && !type.types.every(isAbsent);
}

/** The language's own Promise, and not a namesake from some module. */
function isPromise(type: ts.Type): boolean {
  const symbol = type.getSymbol();
  const isGlobal = (declaration: ts.Node): boolean => !ts.isExternalModule(declaration.getSourceFile());
  return symbol?.name === "Promise" && (symbol.declarations ?? []).some(isGlobal);
}

/** Questions for the checker, which does not remember the type of most expressions by itself. */
export class Types {
  readonly of: (node: ts.Node) => ts.Type = memoize((node) => this.checker.getTypeAtLocation(node));

  constructor(readonly checker: ts.TypeChecker) {}

  returnTypeOf(signature: ts.SignatureDeclaration): ts.Type {
    // In `list.map((item) => ...)`, typing `item` needs the callback's return type. If that is asked for first, the checker
    // runs in a circle and takes an exhaustive `switch` for an open one. So a parameter's type is asked for first.
    const inferred = signature.type ? undefined : signature.parameters.find(({ type }) => !type);
    if (inferred) this.of(inferred);
    return this.checker.getSignatureFromDeclaration(signature)?.getReturnType() ?? this.checker.getAnyType();
  }

  /** The declaration of the signature that a call uses. Only overloads need the arguments to be checked for that. */
  calledBy(call: ts.CallLikeExpression): ts.SignatureDeclaration | ts.JSDocSignature | undefined {
    const [callee, ...others] = ts.isCallExpression(call) ? presentMembers(this.of(call.expression)) : [];
    const signatures = (others.length === 0 && callee?.getCallSignatures()) || [];
    return (signatures.length === 1 ? signatures[0] : this.checker.getResolvedSignature(call))?.declaration;
  }

  /** What a caller ends up with: the return type, awaited if it is a promise. */
  resultOf(signature: ts.SignatureDeclaration): ts.Type {
    const returned = this.returnTypeOf(signature);
    return this.promisedBy(returned) ?? returned;
  }

  /** The `T` of a plain `Promise<T>`, or of a union of them. */
  promisedBy(type: ts.Type): ts.Type | undefined {
    if (!membersOf(type).every(isPromise)) return undefined;
    return type.isUnion()
      ? this.checker.getAwaitedType(type)
      : this.checker.getTypeArguments(type as ts.TypeReference)[0];
  }

  isThenable(type: ts.Type): boolean {
    return membersOf(type).some((member) => this.propertyOf(member, "then") !== undefined);
  }

  /** Which of null and undefined a value of the type could be, counting `any` and open type parameters. */
  possibleAbsences(type: ts.Type): readonly Absence[] {
    const bounds = this.bounds(type);
    return bounds.some(isUntyped)
      ? BOTH_ABSENCES
      : BOTH_ABSENCES.filter((absence) => bounds.some((bound) => statedAbsences(bound).includes(absence)));
  }

  /** Whether a member is a type parameter that admits null or undefined. */
  isOpen(type: ts.Type): boolean {
    return presentMembers(type).some((member) => !isUntyped(member) && this.possibleAbsences(member).length > 0);
  }

  /** Whether a value that is present can still be `0`, `""`, `false` or `NaN`. */
  canBeFalsy(type: ts.Type): boolean {
    return this.bounds(type).some((bound) => isPresent(bound) && this.memberCanBeFalsy(bound));
  }

  private memberCanBeFalsy(type: ts.Type): boolean {
    if (type.isIntersection())
      return type.types.some((part) => !(part.flags & TypeFlags.Object) && this.canBeFalsy(part));
    if (type.isLiteral()) return typeof type.value === "object" ? type.value.base10Value === "0" : !type.value;
    if (type.flags & TypeFlags.BooleanLiteral) return this.checker.typeToString(type) === "false";
    if (type.flags & (TypeFlags.NonPrimitive | TypeFlags.ESSymbolLike)) return false;
    if (!(type.flags & TypeFlags.Object)) return true;
    return this.admitsPrimitive(type);
  }

  /** `{}` and `{ length: number }` also describe strings. */
  private readonly admitsPrimitive = memoize((type: ts.Type): boolean => {
    const { checker } = this;
    const primitives = [
      checker.getStringType(),
      checker.getNumberType(),
      checker.getBooleanType(),
      checker.getBigIntType(),
    ];
    return primitives.some((primitive) => checker.isTypeAssignableTo(primitive, type));
  });

  /** Whether an Option or a Result would pass for this type without a complaint from the compiler. */
  isLoose(type: ts.Type): boolean {
    const members = membersOf(type);
    return (
      members.every((member) => member.flags & TypeFlags.Void) ||
      members.some((member) => {
        if (member.flags & (UNTYPED | TypeFlags.NonPrimitive | TypeFlags.InstantiableNonPrimitive)) return true;
        const isObject = member.flags & TypeFlags.Object && member.getCallSignatures().length === 0;
        const isDictionary = this.checker
          .getIndexInfosOfType(member)
          .some((info) => !(info.type.flags & TypeFlags.Any));
        return (
          isObject && !isDictionary && (member.getProperties().length === 0 || member.getSymbol()?.name === "Object")
        );
      })
    );
  }

  propertyOf(type: ts.Type, name: string): ts.Symbol | undefined {
    return this.checker.getPropertyOfType(this.checker.getApparentType(type), name);
  }

  /** The declarations of a member, over every part of a union. */
  declarationsOf(type: ts.Type, name: string): ts.Declaration[] {
    return presentMembers(this.checker.getApparentType(type)).flatMap(
      (member) => this.propertyOf(member, name)?.declarations ?? [],
    );
  }

  /** The members of a union, with each type parameter replaced by its constraint. */
  bounds(type: ts.Type): readonly ts.Type[] {
    return membersOf(type).flatMap((member) => {
      if (!(member.flags & TypeFlags.InstantiableNonPrimitive)) return member;
      return membersOf(this.checker.getBaseConstraintOfType(member) ?? this.checker.getUnknownType());
    });
  }

  /** The type without null and undefined, in as few parts as keep its names. */
  presentParts(type: ts.Type): ts.Type[] {
    const members = presentMembers(type);
    const isOpen =
      members.some((member) => member.flags & (TypeFlags.InstantiableNonPrimitive | UNTYPED)) ||
      membersOf(type).some((member) => member.flags & TypeFlags.Void);
    return isOpen || members.length < 2 ? members : [this.checker.getNonNullableType(type)];
  }

  isSame(a: ts.Type, b: ts.Type): boolean {
    return (
      a === b ||
      (isUntyped(a) === isUntyped(b) && this.checker.isTypeAssignableTo(a, b) && this.checker.isTypeAssignableTo(b, a))
    );
  }

  /** The variable, function or import that an identifier stands for. */
  readonly symbolOf: (name: ts.Identifier) => ts.Symbol | undefined = memoize((name) => {
    const { parent } = name;
    const isShorthand = ts.isShorthandPropertyAssignment(parent) && parent.name === name;
    const symbol = isShorthand
      ? this.checker.getShorthandAssignmentValueSymbol(parent)
      : this.checker.getSymbolAtLocation(name);
    return symbol && this.checker.getExportSymbolOfSymbol(symbol);
  });

  /** Follows imports and re-exports to the thing itself. */
  original(symbol: ts.Symbol): ts.Symbol {
    return symbol.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
  }

  /** What a name stands for, behind any imports. Undefined for a node that is no name. */
  originalOf(node: ts.Node): ts.Symbol | undefined {
    const symbol = ts.isIdentifier(node) ? this.symbolOf(node) : undefined;
    return symbol && this.original(symbol);
  }

  /** The declaration of the value that a name stands for. Undefined for an import, and for a node that is no name. */
  declarationOf(node: ts.Node): ts.Declaration | undefined {
    return ts.isIdentifier(node) ? this.symbolOf(node)?.valueDeclaration : undefined;
  }

  /** Like `declarationOf`, but it follows an import into the other file. */
  definitionOf(node: ts.Node): ts.Declaration | undefined {
    return this.originalOf(node)?.valueDeclaration;
  }

  /** The initial value of the constant that an expression names. */
  constantBehind(node: ts.Expression): ts.Expression | undefined {
    const declaration = this.declarationOf(node);
    const isConstant =
      declaration && ts.isVariableDeclaration(declaration) && ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const;
    return isConstant ? declaration.initializer : undefined;
  }
}

export function requiredNamesOf(type: ts.Type): string[] {
  return type
    .getProperties()
    .filter(({ flags }) => !(flags & ts.SymbolFlags.Optional))
    .map(({ name }) => name);
}
