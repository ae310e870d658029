// An object literal with no declared type is followed to wherever it goes.
import { allDefined } from "../../collections.js";
import { ts } from "../../compiler.js";
import { blocked, type Blocker } from "../../vocabulary/blocker.js";
import { isReadByName } from "../hazards/whole-modules.js";
import type { Analysis } from "../semantics/analysis.js";
import { builtinOf } from "../semantics/builtins.js";
import { expressionOf, referenceFinder } from "../semantics/references.js";
import { callOf, isCast, isCondition, isWrapper } from "../syntax/expressions.js";
import { holderOf, returnerOf } from "../syntax/functions.js";
import { isMember, type Member } from "../syntax/members.js";

export interface Destinations {
  /** Members of the declared types that the object is used as. */
  readonly contract: ts.Declaration[];
  /** The variables and functions that hold or return the object. */
  readonly holders: ts.NamedDeclaration[];
  blocker?: Blocker;
}

export function destinationsOf(analysis: Analysis, member: Member, name: string, literal: ts.Expression): Destinations {
  const { types, checker } = analysis;
  const found: Destinations = { contract: [], holders: [] };
  const values = new Set([literal]);

  const mentionsOf = (holder: ts.NamedDeclaration): ts.Expression[] | undefined => {
    const symbol =
      holder.name && ts.isIdentifier(holder.name) && !isMember(holder) ? types.symbolOf(holder.name) : undefined;
    if (!symbol) return undefined;
    found.holders.push(holder);
    return referenceFinder(analysis)(symbol).mentions.map(expressionOf);
  };

  /** The expressions that the value goes on to, or undefined if that is unknown. */
  const stepFrom = (value: ts.Expression): ts.Expression[] | undefined => {
    const { parent } = value;
    if (ts.isTypeQueryNode(parent) || isReadByName(value) || isCondition(value)) return [];
    if (ts.isAwaitExpression(parent) || ts.isConditionalExpression(parent) || (isWrapper(parent) && !isCast(parent)))
      return [parent];
    if (ts.isSpreadAssignment(parent)) return [parent.parent];
    if (ts.isCallExpression(parent) && builtinOf(analysis, parent) === "Object.freeze") return [parent];
    if (ts.isVariableDeclaration(parent) && !parent.type) return mentionsOf(parent);

    const factory = returnerOf(value);
    const holder = factory && !factory.type ? holderOf(factory) : undefined;
    if (holder) {
      const calls = mentionsOf(holder)
        ?.filter((mention) => !ts.isTypeQueryNode(mention.parent))
        .map(callOf);
      return calls && allDefined(calls);
    }
    const expected = checker.getContextualType(value);
    const contract = expected ? types.declarationsOf(expected, name) : [];
    if (contract.length === 0 || (contract.includes(member) && !isDeclaredAs(value))) return undefined;
    found.contract.push(...contract);
    return [];
  };

  // `use(store)` expects the literal's own type if the parameter says `typeof store`, or if it is generic and says nothing.
  const isDeclaredAs = ({ parent }: ts.Expression): boolean =>
    ts.isCallOrNewExpression(parent) && types.calledBy(parent)?.typeParameters === undefined;

  for (const value of values) {
    const next = stepFrom(value);
    if (!next) return { ...found, blocker: blocked("escaping-object", value) };
    for (const expression of next) values.add(expression);
  }
  return found;
}
