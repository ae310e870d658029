// Types are structural: a member can be reached through any other type of the same shape, with no `implements` in sight.
import { append, groupBy, memoize, once } from "../../collections.js";
import { boundSymbol, ts } from "../../compiler.js";
import { isOwnCode } from "../../workspace/file-kinds.js";
import type { Analysis } from "../semantics/analysis.js";
import { callSignaturesOf, isNullable, isUntyped, requiredNamesOf } from "../semantics/types.js";
import { hasModifier } from "../syntax/expressions.js";
import { nameOf } from "../syntax/functions.js";
import { containerOf, isMarked, type Member } from "../syntax/members.js";
import type { Heritage } from "./heritage.js";
import type { MemberTable } from "./member-table.js";
import { Ties } from "./ties.js";

export interface Lookalikes {
  readonly ties: Ties<ts.Declaration>;
  /** The loosely typed members that each member may stand in for. */
  readonly loose: Map<ts.Node, Member[]>;
}

interface Shape {
  readonly member: Member;
  readonly owner: ts.Type;
  readonly required: readonly string[];
}

export function lookalikeFinder(
  analysis: Analysis,
  heritage: Heritage,
): (name: string, table: MemberTable) => Lookalikes {
  const { types, checker } = analysis;
  const libraryMembers = once(() => membersOfImportedLibraries(analysis));

  /** What a use of the member yields: a getter's value, or the result of a call. */
  const resultOf = memoize((member: Member): { type: ts.Type; isCall: boolean } => {
    const type = types.of(member);
    const signature = callSignaturesOf(type)[0];
    if (ts.isGetAccessor(member) || !signature)
      return { type: type.getSymbol()?.name === "Function" ? checker.getAnyType() : type, isCall: false };
    const returned = signature.getReturnType();
    return { type: types.promisedBy(returned) ?? returned, isCall: true };
  });

  const shapeOf = (member: Member): Shape[] => {
    const owner = ownerOf(analysis, member);
    const properties = owner?.getProperties() ?? [];
    if (!owner || properties.some(isNominal)) return [];
    return [{ member, owner, required: requiredNamesOf(owner) }];
  };

  const fits = (source: ts.Type, member: Member, shape: Shape): boolean => {
    if (!shape.required.every((name) => types.propertyOf(source, name))) return false;
    // Assignability between uninstantiated generics proves nothing, so there the names decide.
    return isGeneric(member) || isGeneric(shape.member) || checker.isTypeAssignableTo(source, shape.owner);
  };

  /** A twin changes together with the member. A loose lookalike would accept an Option without a type error. */
  const likenessOf = (member: Member, lookalike: Member, table: MemberTable): "twin" | "loose" | undefined => {
    const [ours, theirs] = [resultOf(member), resultOf(lookalike)];
    if (ours.isCall !== theirs.isCall && !isUntyped(theirs.type)) return undefined;
    const isOwn = isOwnCode(lookalike);
    const isAlike =
      types.isLoose(ours.type) === types.isLoose(theirs.type) && isUntyped(ours.type) === isUntyped(theirs.type);
    const isOursNullable = isNullable(ours.type);
    if (isOwn && isOursNullable === isNullable(theirs.type) && (isAlike || isOursNullable)) return "twin";
    // A lookalike with an exact result type is harmless: if our member is used as it, the type check fails.
    const isLoose = types.isLoose(theirs.type) && !ts.isObjectLiteralExpression(lookalike.parent);
    return isLoose && (!isOwn || table.accesses.has(lookalike)) ? "loose" : undefined;
  };

  return (name, table) => {
    const lookalikes: Lookalikes = { ties: new Ties(), loose: new Map() };
    const { ties } = lookalikes;
    const members = table.declarations.filter((member) => !table.implementers.has(member));
    const foreign = libraryMembers().get(name) ?? [];
    if (members.length + foreign.length < 2) return lookalikes;
    const filed = shapesByRarestName([...members, ...foreign].flatMap(shapeOf));
    // Shapes that are tied already share one list, so that a member of the same group can skip them all at once.
    const lists = new Map([...filed].map(([key, shapes]) => [key, shapes.map((shape) => [shape])]));
    const groupOf = ([shape]: readonly Shape[]): unknown => shape && ties.groupOf(shape.member);

    for (const member of members) {
      for (const source of [ownerOf(analysis, member) ?? [], heritage.heirs.get(member) ?? []].flat()) {
        for (const key of ["", ...source.getProperties().map((property) => property.name)]) {
          const own = lists.get(key) ?? [];
          const before = ties.groupOf(member).length;
          for (const shape of own.filter((list) => groupOf(list) !== ties.groupOf(member)).flat()) {
            const lookalike = shape.member;
            const isKin = lookalike.parent === member.parent || ties.groupOf(lookalike) === ties.groupOf(member);
            const likeness = !isKin && fits(source, member, shape) ? likenessOf(member, lookalike, table) : undefined;
            if (likeness === "twin") ties.tie([member, lookalike]);
            else if (likeness === "loose") append(lookalikes.loose, member, lookalike);
          }
          if (ties.groupOf(member).length === before) continue;
          const merged = [...groupBy(own, groupOf).values()].map((same) => same.flat());
          lists.set(key, merged);
        }
      }
    }
    return lookalikes;
  };
}

/** The type that has the member. */
export function ownerOf({ types, checker }: Analysis, member: Member): ts.Type | undefined {
  const container = containerOf(member);
  const symbol = boundSymbol(container);
  if (!symbol || ts.isObjectLiteralExpression(container) || ts.isTypeLiteralNode(container)) return types.of(container);
  const merged = checker.getMergedSymbol(symbol);
  return hasModifier(member, ts.SyntaxKind.StaticKeyword)
    ? checker.getTypeOfSymbol(merged)
    : checker.getDeclaredTypeOfSymbol(merged);
}

/** Files each shape under the name that the fewest shapes require, so that a type meets only shapes it might fit. */
function shapesByRarestName(shapes: readonly Shape[]): Map<string, Shape[]> {
  const counts = new Map<string, number>();
  for (const name of shapes.flatMap(({ required }) => required)) counts.set(name, (counts.get(name) ?? 0) + 1);
  const countOf = (name: string): number => counts.get(name) ?? 0;
  return groupBy(shapes, ({ required }) => required.toSorted((a, b) => countOf(a) - countOf(b))[0] ?? "");
}

function isNominal({ valueDeclaration, name }: ts.Symbol): boolean {
  return name.startsWith("#") || (!!valueDeclaration && isMarked(valueDeclaration, "NonPublicAccessibilityModifier"));
}

function isGeneric(member: Member): boolean {
  return !!ts.findAncestor(member.parent, (node) => "typeParameters" in node && node.typeParameters !== undefined);
}

/** The required methods of the types that dependencies declare. Those of the platform are listed by name in hazards/frameworks.ts. */
function membersOfImportedLibraries({ program }: Analysis): Map<string, Member[]> {
  const members = new Map<string, Member[]>();
  const visit = (node: ts.Node): void => {
    const isCallable =
      ts.isMethodSignature(node) || (ts.isPropertySignature(node) && node.type && ts.isFunctionTypeNode(node.type));
    if (isCallable && !node.questionToken) append(members, nameOf(node) ?? "", node);
    // No value has the type of a pattern such as `T extends { get(): infer V }`, so nothing is called through it.
    const parts = ts.isConditionalTypeNode(node) ? [node.trueType, node.falseType] : undefined;
    if (parts) parts.forEach(visit);
    else ts.forEachChild(node, visit);
  };
  for (const file of program.getSourceFiles()) {
    const isPlatform = program.isSourceFileDefaultLibrary(file) || file.fileName.includes("/@types/node/");
    if (file.isDeclarationFile && !isPlatform) visit(file);
  }
  return members;
}
