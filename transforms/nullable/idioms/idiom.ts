import type { ts } from "../../../src/compiler.js";
import type { Change } from "../../../src/vocabulary/change.js";
import type { OptionTracker, OptionValue } from "../tracker.js";

/** An expression that is, or can be had as, an Option. */
export interface IdiomSite {
  readonly tracker: OptionTracker;
  readonly node: ts.Expression;
  /** What stands around it, parentheses aside. */
  readonly user: ts.Node;
  readonly owners: readonly Change[];
}

/** Registers a better way to write the code around a site, if it has one. An edit that renders nothing leaves the bridge. */
export type Idiom = (site: IdiomSite) => void;

/** The site's Option, unless it is `constructed`. Call it while rendering, when all Option variables are known. */
export function readyOption({ tracker, node }: IdiomSite): OptionValue | undefined {
  const value = tracker.at(node);
  return value?.kind === "constructed" ? undefined : value;
}
