// Finds the change behind each error by withdrawing suspects: one, then two, then four, and then by halves.
// Blame has to be exact, or a second run would convert what the first wrongly withdrew.
import type { Change } from "../vocabulary/change.js";
import type { NewError } from "./new-errors.js";
import type { Suspects } from "./suspects.js";

interface OpenInquiry extends Suspects {
  readonly error: NewError;
  /** Withdrawing this many suspects is known to leave the error. */
  tooFew: number;
  /** Withdrawing this many is known to clear it. */
  enough: number | undefined;
}

const keyOf = ({ file, origin, code }: NewError): string => `${file}:${origin}:${code}`;

function sizeOf({ tooFew, enough, all }: OpenInquiry): number {
  return enough === undefined ? Math.min(all.length, Math.max(1, tooFew * 2)) : Math.ceil((tooFew + enough) / 2);
}

const withdrawnBy = (inquiry: OpenInquiry): Change[] => inquiry.all.slice(0, sizeOf(inquiry));

export class Inquiries {
  /** The changes found guilty, each with its error. */
  readonly verdicts = new Map<Change, NewError>();
  private running: OpenInquiry[] = [];

  get isIdle(): boolean {
    return this.running.length === 0;
  }

  get withdrawn(): Set<Change> {
    return new Set([...this.verdicts.keys(), ...this.running.flatMap(withdrawnBy)]);
  }

  get files(): string[] {
    return this.running.map(({ error }) => error.file);
  }

  /** Takes the errors that remain with `withdrawn` withdrawn, and decides what to try next. */
  advance(errors: readonly NewError[], suspectsOf: (error: NewError) => Suspects): void {
    const remaining = new Map(errors.map((error) => [keyOf(error), error]));
    this.running = this.running.filter((inquiry) => !this.settle(inquiry, remaining.delete(keyOf(inquiry.error))));

    const trying = new Set(this.running.flatMap(withdrawnBy));
    const watched = new Set(this.running.flatMap(({ near }) => [...near]));
    for (const error of remaining.values()) {
      const inquiry: OpenInquiry = { ...suspectsOf(error), error, tooFew: 0, enough: undefined };
      const [first] = inquiry.all;
      if (!first) throw new Error(`No change explains the error in ${error.file}: ${error.message}`);
      // Two inquiries that share suspects could not tell whose withdrawal helped, so the second waits.
      if (watched.has(first) || [...inquiry.near].some((change) => trying.has(change))) continue;
      this.running.push(inquiry);
      trying.add(first);
      for (const change of inquiry.near) watched.add(change);
    }
  }

  /** Returns whether the inquiry is over. */
  private settle(inquiry: OpenInquiry, hasError: boolean): boolean {
    const size = sizeOf(inquiry);
    if (hasError && size === inquiry.all.length) inquiry.enough = inquiry.tooFew = size;
    else if (hasError) inquiry.tooFew = size;
    else inquiry.enough = size;
    const culprit =
      inquiry.enough !== undefined && inquiry.enough - inquiry.tooFew <= 1
        ? inquiry.all[inquiry.enough - 1]
        : undefined;
    if (culprit && !this.verdicts.has(culprit)) this.verdicts.set(culprit, inquiry.error);
    return culprit !== undefined;
  }
}
