import { holderOf, qualifiedName } from "../analysis/syntax/functions.js";
import { ts } from "../compiler.js";
import { type Place, placeAt } from "../vocabulary/blocker.js";
import type { Site } from "./migration.js";

/** Where an offset stands in the files on disk. A later pass reads other texts. */
export type Locate = (file: ts.SourceFile, offset: number) => Place;

export function located(at: ts.Node | Place, locate: Locate): Place {
  return "kind" in at ? locate(at.getSourceFile(), at.getStart()) : at;
}

export function siteOf(node: ts.Node, locate: Locate = placeAt): Site {
  const name = ts.isFunctionLike(node) ? holderOf(node)?.name : undefined;
  return { ...located(name ?? node, locate), name: qualifiedName(node) || "(top level)" };
}

export const keyOf = ({ file, line, column }: Place): string => `${file}:${line}:${column}`;
