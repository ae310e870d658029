// What a value can be, whatever its type says. It is followed back through the project's own variables, parameters,
// results, fields and collections, until a type leaves no doubt or the trail ends.
//   function fill(values: any) { values[key]; }  fill(new Customer());      `values` can be a Customer
import { memoize, memoizeWeakly, remember, unique } from "../../../collections.js";
import { ts } from "../../../compiler.js";
import type { Analysis } from "../analysis.js";
import { subtypesOf } from "../subtypes.js";
import { type Ending, type Lead, type Path, LOST, lead } from "./leads.js";
import { isClaimed } from "./results.js";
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
/** A value is followed this many steps, about two calls, however many callers there are. */
const NEAR = 6;
/** Beyond that, the trail is lost after this many places. In generic code it would go through the whole program. */
const FAR_BUDGET = 200;

const stopsOf = memoizeWeakly<Analysis, (node: ts.Node) => Map<string, Stop>>(() => memoize(() => new Map()));

export function originsOf(analysis: Analysis, value: ts.Node, path: Path = [], budget: number = FAR_BUDGET): Origin[] {
  const known = stopsOf(analysis);
  const stopAt = (next: Lead): Stop => remember(known(next.node), next.path.join("."), () => visit(analysis, next));
  const stops = new Set([stopAt(lead(value, path))]);
  let isCut = false;
  for (let [steps, reached] = [1, [...stops]]; reached.length > 0; steps++) {
    const leads = reached.flatMap((stop) => stop.leads);
    reached = [];
    for (const next of leads) {
      const isNear = steps <= NEAR && next.path.length <= path.length;
      const stop = isNear || stops.size < budget ? stopAt(next) : undefined;
      isCut ||= !stop;
      if (stop && !stops.has(stop)) reached.push(stop);
      if (stop) stops.add(stop);
    }
  }
  const declared = isCut ? typesAt(analysis, analysis.types.of(value), path) : [];
  return [
    ...[...stops].flatMap(({ origins }) => origins),
    ...declared.map((type): Origin => ({ at: value, type, ending: "lost" })),
  ];
}

function visit(analysis: Analysis, { node, path }: Lead): Stop {
  const passedOn = passedOnBy(analysis, node, path);
  const types = passedOn ? [] : typesAt(analysis, analysis.types.of(node), path);
  // An inferred type can be the common supertype of several, and a literal can hold a spread.
  const isInferred = (ts.isVariableDeclaration(node) && !node.type) || ts.isObjectLiteralExpression(node);
  const isDoubtful = !passedOn && isClaimed(analysis, node);
  const isOpen = isInferred || isDoubtful || !types.every(isCertain);
  const sources =
    passedOn ?? (!isOpen ? [] : isRecordedData(analysis, node, path) ? LOST : sourcesOf(analysis, node, path));
  const isFollowed = (source: Lead): boolean => source.path.length <= DEEPEST;
  const endings = sources.flatMap((source) => (typeof source === "string" ? source : isFollowed(source) ? [] : "lost"));
  return {
    origins: types.flatMap((type) => [
      ...(type.flags & (ts.TypeFlags.StructuredType | ts.TypeFlags.Instantiable) ? [{ at: node, type }] : []),
      ...unique(endings)
        .filter((ending) => ending !== "lost" || isDoubtful || !isCertain(type))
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
