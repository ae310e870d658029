// The vocabulary of following a value back to where it comes from.
import { ts } from "../../../compiler.js";
import { type Access, keyOf } from "../../syntax/expressions.js";

/** Stands for any element of a collection, and for a member whose name is computed. */
export const ANY_KEY = "*";

/** Leads from a class to its instances. */
export const INSTANCE = "new()";

/** The keys that lead from a value to a part of it. */
export type Path = readonly string[];

/** The value may be the part at `path` of this expression, variable, parameter or field. */
export interface Lead {
  readonly node: ts.Node;
  readonly path: Path;
}

/**
 * Why a value cannot be followed further: it comes from code that is not the project's own or that cannot be found
 * (`lost`), from a parser or a copy that keeps no methods (`data`), or from a proxy.
 */
export type Ending = "lost" | "data" | "proxy";

export type Source = Lead | Ending;

export const LOST: readonly Source[] = ["lost"];

export const lead = (node: ts.Node, path: Path): Lead => ({ node, path });

export function keyReadBy(access: Access): string {
  const isIndex = ts.isElementAccessExpression(access) && ts.isNumericLiteral(access.argumentExpression);
  return isIndex ? ANY_KEY : (keyOf(access) ?? ANY_KEY);
}

export function keysMatch(a: string, b: string): boolean {
  return a === b || a === ANY_KEY || b === ANY_KEY;
}

/** An argument, or an element of an array literal. */
export function itemLead(item: ts.Expression, path: Path): Lead {
  return ts.isSpreadElement(item) ? lead(item.expression, [ANY_KEY, ...path]) : lead(item, path);
}
