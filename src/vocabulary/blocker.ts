import { compareText } from "../collections.js";
import type { ts } from "../compiler.js";
import { componentOf, writtenOffsetOf } from "./component.js";
import type { Reason } from "./reasons/index.js";

/** Lines and columns count from 1. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** Why a site stays as it is, and the code that is the cause. */
export interface Blocker {
  readonly reason: Reason;
  readonly at: ts.Node | Place;
  readonly detail?: string;
}

export function blocked(reason: Reason, at: ts.Node | Place, detail?: string): Blocker {
  return detail === undefined ? { reason, at } : { reason, at, detail };
}

export function isBlocker(outcome: object | undefined): outcome is Blocker {
  return outcome !== undefined && "reason" in outcome && "at" in outcome;
}

export function placeAt(file: ts.SourceFile, offset: number): Place {
  const component = componentOf(file);
  if (component) return placeInText(file.fileName, component.text, writtenOffsetOf(file, offset));
  const { line, character } = file.getLineAndCharacterOfPosition(offset);
  return { file: file.fileName, line: line + 1, column: character + 1 };
}

export function placeInText(file: string, text: string, offset: number): Place {
  const lines = text.slice(0, offset).split("\n");
  return { file, line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
}

export function placeOf(at: ts.Node | Place): Place {
  return "kind" in at ? placeAt(at.getSourceFile(), at.getStart()) : at;
}

export function byPlace(a: Place, b: Place): number {
  return compareText(a.file, b.file) || a.line - b.line || a.column - b.column;
}
