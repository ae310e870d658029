// Finds the change behind each error by withdrawing suspects: one, then two, then four, and then by halves.
// Blame has to be exact, or a second run would convert what the first wrongly withdrew.
import type { Change } from "../vocabulary/change.js";
import type { NewError } from "./new-errors.js";
import type { Suspects } from "./suspects.js";

interface Trial extends Suspects {
  readonly error: NewError;
  /** Withdrawing this many suspects is known to leave the error. */
  tooFew: number;
  /** Withdrawing this many is known to clear it. */
  enough: number | undefined;
}

const keyOf = ({ file, origin, code }: NewError): string => `${file}:${origin}:${code}`;

function sizeOf({ tooFew, enough, all }: Trial): number {
  return enough === undefined ? Math.min(all.length, Math.max(1, tooFew * 2)) : Math.ceil((tooFew + enough) / 2);
}

const withdrawnBy = (trial: Trial): Change[] => trial.all.slice(0, sizeOf(trial));

export class Trials {
  /** The changes found guilty, each with its error. */
  readonly verdicts = new Map<Change, NewError>();
  private running: Trial[] = [];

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
    this.running = this.running.filter((trial) => !this.settle(trial, remaining.delete(keyOf(trial.error))));

    const trying = new Set(this.running.flatMap(withdrawnBy));
    const watched = new Set(this.running.flatMap(({ near }) => [...near]));
    for (const error of remaining.values()) {
      const trial: Trial = { ...suspectsOf(error), error, tooFew: 0, enough: undefined };
      const [first] = trial.all;
      if (!first) throw new Error(`No change explains the error in ${error.file}: ${error.message}`);
      // Two trials that share suspects could not tell whose withdrawal helped, so the second waits.
      if (watched.has(first) || [...trial.near].some((change) => trying.has(change))) continue;
      this.running.push(trial);
      trying.add(first);
      for (const change of trial.near) watched.add(change);
    }
  }

  /** Returns whether the trial is over. */
  private settle(trial: Trial, hasError: boolean): boolean {
    const size = sizeOf(trial);
    if (hasError && size === trial.all.length) trial.enough = trial.tooFew = size;
    else if (hasError) trial.tooFew = size;
    else trial.enough = size;
    const culprit =
      trial.enough !== undefined && trial.enough - trial.tooFew <= 1 ? trial.all[trial.enough - 1] : undefined;
    if (culprit && !this.verdicts.has(culprit)) this.verdicts.set(culprit, trial.error);
    return culprit !== undefined;
  }
}
