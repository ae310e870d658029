// Tells the errors that edits caused from those that were there before and have only moved.
import { partitionPoint } from "../collections.js";
import type { Printed } from "../edit/printer.js";
import { ALL_WRAPPERS } from "../libraries/index.js";
import type { Span } from "../vocabulary/span.js";
import type { Diagnostic } from "./type-checker.js";

const WRAPPER_NAMES = ALL_WRAPPERS.flatMap(({ name, variants }) => [name, ...variants]);
const WRAPPER_TYPE = new RegExp(`\\b(${WRAPPER_NAMES.join("|")})<`, "g");

export interface NewError extends Diagnostic {
  /** Where it would be in the file as it was. */
  readonly origin: number;
}

/** The innermost edit that wrote this offset, as the source that it replaced. */
function replacedAt({ edits }: Printed, offset: number): Span | undefined {
  return edits.find(({ start, end }) => start <= offset && offset < end)?.origin;
}

/** Where an offset of the printed text was in the source. */
export function originOf(printed: Printed | undefined, offset: number): number {
  if (!printed) return offset;
  const kept = printed.kept[partitionPoint(printed.kept, ({ start }) => start > offset) - 1];
  if (kept && offset < kept.end) return kept.origin + offset - kept.start;
  return replacedAt(printed, offset)?.start ?? (kept ? kept.origin + kept.end - kept.start : 0);
}

/** Each old error excuses one new error: the same code in the same place, or the same message within the same edit. */
export function newErrors(
  before: readonly Diagnostic[],
  after: readonly Diagnostic[],
  printed: Printed | undefined,
): NewError[] {
  const unclaimed = new Set(before);
  const claim = (matches: (old: Diagnostic) => boolean): boolean => {
    for (const old of unclaimed) if (matches(old)) return unclaimed.delete(old);
    return false;
  };
  // An old error about one thing must not hide a new one about an Option in the same place.
  const wrappers = (message: string): number => message.match(WRAPPER_TYPE)?.length ?? 0;
  const isSamePlace = (old: Diagnostic, error: NewError): boolean =>
    old.code === error.code && old.start === error.origin && wrappers(error.message) <= wrappers(old.message);
  return after
    .map((error) => ({ ...error, origin: originOf(printed, error.start) }))
    .filter((error) => !claim((old) => isSamePlace(old, error)))
    .filter((error) => {
      const around = printed?.edits.filter(({ start, end }) => start <= error.start && error.start < end) ?? [];
      const isNear = (old: Diagnostic): boolean =>
        around.some(({ origin }) => origin.start <= old.start && old.start < origin.end);
      return !claim((old) => old.code === error.code && old.message === error.message && isNear(old));
    });
}
