// Types are structural: a member can be reached through any other type of the same shape, with no `implements` in sight.
import { append, memoize, once } from "../../collections.js";
import { boundSymbol, ts } from "../../compiler.js";
import { isOwnCode } from "../../workspace/workspace.js";
import type { Analysis } from "../semantics/analysis.js";
import { callSignaturesOf, isNullable, isUntyped } from "../semantics/types.js";
import { hasModifier } from "../syntax/expressions.js";
import { nameOf } from "../syntax/functions.js";
import type { Member } from "../syntax/members.js";
import type { Heritage } from "./heritage.js";
import type { MemberTable } from "./member-table.js";

export interface Lookalikes {
  readonly contracts: ts.Declaration[][];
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
    return [
      {
        member,
        owner,
        required: requiredNamesOf(owner),
      },
    ];
  };

  const fits = (source: ts.Type, member: Member, shape: Shape): boolean => {
    if (!shape.required.every((name) => types.propertyOf(source, name))) return false;
    // Assignability between uninstantiated generics proves nothing, so there the names decide.
    return isGeneric(member) || isGeneric(shape.member) || checker.isTypeAssignableTo(source, shape.owner);
  };

  return (name, table) => {
    const lookalikes: Lookalikes = { contracts: [], loose: new Map() };
    const members = table.declarations.filter((member) => !table.implementers.has(member));
    const foreign = libraryMembers().get(name) ?? [];
    if (members.length + foreign.length < 2) return lookalikes;
    const shapes = shapesByRarestName([...members, ...foreign].flatMap(shapeOf));
    const groupOf = new Map<Member, Member>();

    for (const member of members) {
      const sources = [ownerOf(analysis, member) ?? [], heritage.heirs.get(member) ?? []].flat();
      for (const source of sources) {
        for (const shape of ["", ...source.getProperties().map((property) => property.name)].flatMap(
          (key) => shapes.get(key) ?? [],
        )) {
          const lookalike = shape.member;
          if (
            lookalike.parent === member.parent ||
            (groupOf.get(lookalike) ?? lookalike) === (groupOf.get(member) ?? member)
          )
            continue;
          if (!fits(source, member, shape)) continue;
          const [ours, theirs] = [resultOf(member), resultOf(lookalike)];
          if (ours.isCall !== theirs.isCall && !isUntyped(theirs.type)) continue;
          const isOwn = isOwnCode(lookalike.getSourceFile());
          const isAlike =
            types.isLoose(ours.type) === types.isLoose(theirs.type) && isUntyped(ours.type) === isUntyped(theirs.type);
          const [isOursNullable, isTheirsNullable] = [isNullable(ours.type), isNullable(theirs.type)];
          if (isOwn && isOursNullable === isTheirsNullable && (isAlike || isOursNullable)) {
            lookalikes.contracts.push([member, lookalike]);
            groupOf.set(lookalike, groupOf.get(member) ?? member);
          } else if (
            types.isLoose(theirs.type) &&
            !ts.isObjectLiteralExpression(lookalike.parent) &&
            (!isOwn || table.accesses.has(lookalike))
          ) {
            append(lookalikes.loose, member, lookalike);
          }
          // Any other lookalike has an exact type: if the member does stand in for it, verification fails.
        }
      }
    }
    return lookalikes;
  };
}

/** The type that has the member. */
export function ownerOf({ types, checker }: Analysis, member: Member): ts.Type | undefined {
  const container = ts.isParameter(member) ? member.parent.parent : member.parent;
  const symbol = boundSymbol(container);
  if (!symbol || ts.isObjectLiteralExpression(container) || ts.isTypeLiteralNode(container)) return types.of(container);
  const merged = checker.getMergedSymbol(symbol);
  return hasModifier(member, ts.SyntaxKind.StaticKeyword)
    ? checker.getTypeOfSymbol(merged)
    : checker.getDeclaredTypeOfSymbol(merged);
}

export function requiredNamesOf(type: ts.Type): string[] {
  return type
    .getProperties()
    .filter(({ flags }) => !(flags & ts.SymbolFlags.Optional))
    .map(({ name }) => name);
}

/** Files each shape under the name that the fewest shapes require, so that a type meets only shapes it might fit. */
function shapesByRarestName(shapes: readonly Shape[]): Map<string, Shape[]> {
  const counts = new Map<string, number>();
  for (const name of shapes.flatMap(({ required }) => required)) counts.set(name, (counts.get(name) ?? 0) + 1);
  const filed = new Map<string, Shape[]>();
  for (const shape of shapes) {
    append(filed, shape.required.toSorted((a, b) => (counts.get(a) ?? 0) - (counts.get(b) ?? 0))[0] ?? "", shape);
  }
  return filed;
}

function isNominal({ valueDeclaration, name }: ts.Symbol): boolean {
  const flags = valueDeclaration ? ts.getCombinedModifierFlags(valueDeclaration) : 0;
  return (flags & ts.ModifierFlags.NonPublicAccessibilityModifier) !== 0 || name.startsWith("#");
}

function isGeneric(member: Member): boolean {
  return (
    ts.findAncestor(member.parent, (node) => "typeParameters" in node && node.typeParameters !== undefined) !==
    undefined
  );
}

/** Required members of the interfaces in packages. What the platform calls is known by name instead. */
function membersOfImportedLibraries({ program }: Analysis): Map<string, Member[]> {
  const members = new Map<string, Member[]>();
  const visit = (node: ts.Node): void => {
    const isCallable =
      ts.isMethodSignature(node) || (ts.isPropertySignature(node) && node.type && ts.isFunctionTypeNode(node.type));
    if (isCallable && !node.questionToken) append(members, nameOf(node) ?? "", node);
    ts.forEachChild(node, visit);
  };
  for (const file of program.getSourceFiles()) {
    const isPlatform = program.isSourceFileDefaultLibrary(file) || file.fileName.includes("/@types/node/");
    if (file.isDeclarationFile && !isPlatform) visit(file);
  }
  return members;
}
