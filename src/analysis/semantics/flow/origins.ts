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

/** A lead with what was found there. Many traces pass through it, and it is examined only once. */
interface Stop extends Lead {
  found: Found | undefined;
}

interface Found {
  readonly origins: readonly Origin[];
  readonly next: readonly Stop[];
}

/** The longest path that is followed. Without a limit, `walk(node.next)` would add a key for ever. */
const DEEPEST = 3;
/** A value is followed this many steps, about two calls, however many callers there are. */
const NEAR = 6;
/** Beyond that, the trail is lost after this many places. In generic code it would go through the whole program. */
const FAR_BUDGET = 200;

const stopsOf = memoizeWeakly((_analysis: Analysis): ((at: Lead) => Stop) => {
  const stopsAt = memoize((_node: ts.Node) => new Map<string, Stop>());
  return ({ node, path }) => remember(stopsAt(node), path.join("."), () => ({ node, path, found: undefined }));
});

export function originsOf(analysis: Analysis, value: ts.Node, path: Path = [], budget: number = FAR_BUDGET): Origin[] {
  // Grows while it is walked, the nearest stops first.
  const distances = new Map([[stopsOf(analysis)(lead(value, path)), 0]]);
  const origins: Origin[] = [];
  let isCut = false;
  distances.forEach((distance, stop) => {
    stop.found ??= visit(analysis, stop);
    origins.push(...stop.found.origins);
    for (const next of stop.found.next) {
      const isNear = distance < NEAR && next.path.length <= path.length;
      if (!isNear && distances.size >= budget) isCut = true;
      else if (!distances.has(next)) distances.set(next, distance + 1);
    }
  });
  const declared = isCut ? typesAt(analysis, analysis.types.of(value), path) : [];
  return origins.concat(declared.map((type) => ({ at: value, type, ending: "lost" })));
}

function visit(analysis: Analysis, { node, path }: Lead): Found {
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
    next: sources
      .filter((source) => typeof source !== "string")
      .filter(isFollowed)
      .map(stopsOf(analysis)),
  };
}

/** Only `new` rules out a subclass. */
export function mayBeSubtype({ at }: Origin): boolean {
  return !ts.isNewExpression(at) && !(ts.isVariableDeclaration(at) && !at.type);
}

/** The types whose members the value can have. */
export function possibleTypesOf(analysis: Analysis, origins: readonly Origin[]): ts.Type[] {
  const general = unique(origins.filter(mayBeSubtype).map(({ type }) => type));
  return unique([
    ...origins.map(({ type }) => type),
    ...general.flatMap((type) => subtypesOf(analysis, analysis.checker.getApparentType(type))),
  ]);
}
