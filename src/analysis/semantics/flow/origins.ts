// What a value can be, whatever its type says. It is followed back through the project's own variables, parameters,
// results, fields and collections, until a type leaves no doubt or the trail ends.
//   function fill(values: any) { values[key]; }  fill(new Customer());      `values` can be a Customer
import { memoize, memoizeWeakly, remember, unique } from "../../../collections.js";
import { ts } from "../../../compiler.js";
import type { Analysis } from "../analysis.js";
import { builtinOf } from "../builtins.js";
import { subtypesOf } from "../subtypes.js";
import { type Ending, type Lead, type Path, LOST, lead } from "./leads.js";
import { isConjuring } from "./results.js";
import { isCertain, isRecordedData, typesAt } from "./shapes.js";
import { passedOnBy, sourcesOf } from "./sources.js";

export interface Origin {
  readonly at: ts.Node;
  readonly type: ts.Type;
  /** Set where the trail ends with doubt left: the value is then anything that the type admits. */
  readonly ending?: Ending;
}

interface Stop {
  readonly origins: readonly Origin[];
  readonly leads: readonly Lead[];
}

/** A function that walks an object recursively would otherwise be followed for ever. */
const DEEPEST = 3;

const stopsOf = memoizeWeakly<Analysis, (node: ts.Node) => Map<string, Stop>>(() => memoize(() => new Map()));

export function originsOf(analysis: Analysis, value: ts.Node, path: Path = []): Origin[] {
  const known = stopsOf(analysis);
  const stopAt = (next: Lead): Stop => remember(known(next.node), next.path.join("."), () => visit(analysis, next));
  const stops = new Set([stopAt(lead(value, path))]);
  for (const { leads } of stops) for (const next of leads) stops.add(stopAt(next));
  return [...stops].flatMap(({ origins }) => origins);
}

function visit(analysis: Analysis, { node, path }: Lead): Stop {
  const passedOn = passedOnBy(analysis, node, path);
  const types = passedOn ? [] : typesAt(analysis, analysis.types.of(node), path);
  // An inferred type can be the common supertype of several, and a literal can hold a spread.
  const isInferred = (ts.isVariableDeclaration(node) && !node.type) || ts.isObjectLiteralExpression(node);
  const isClaimed = !passedOn && (isConjuring(analysis, node) || builtinOf(analysis, node) === "structuredClone");
  const isOpen = isInferred || isClaimed || !types.every(isCertain);
  const sources =
    passedOn ?? (!isOpen ? [] : isRecordedData(analysis, node, path) ? LOST : sourcesOf(analysis, node, path));
  const isFollowed = (source: Lead): boolean => source.path.length <= DEEPEST;
  const endings = sources.flatMap((source) => (typeof source === "string" ? source : isFollowed(source) ? [] : "lost"));
  return {
    origins: types.flatMap((type) => [
      ...(type.flags & (ts.TypeFlags.StructuredType | ts.TypeFlags.Instantiable) ? [{ at: node, type }] : []),
      ...unique(endings)
        .filter((ending) => ending !== "lost" || isClaimed || !isCertain(type))
        .map((ending) => ({ at: node, type, ending })),
    ]),
    leads: sources.filter((source) => typeof source !== "string").filter(isFollowed),
  };
}

/** The types whose members the value can have. Only `new` rules out a subclass. */
export function possibleTypesOf(analysis: Analysis, origins: readonly Origin[]): ts.Type[] {
  const isExact = ({ at }: Origin): boolean => ts.isNewExpression(at) || (ts.isVariableDeclaration(at) && !at.type);
  const general = unique(origins.filter((origin) => !isExact(origin)).map(({ type }) => type));
  return unique([
    ...origins.map(({ type }) => type),
    ...general.flatMap((type) => subtypesOf(analysis, analysis.checker.getApparentType(type))),
  ]);
}
