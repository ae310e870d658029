// Finds the items that make a command fail. It holds a set that passes and a larger one that fails, and halves what lies
// between them. Of two items that fail only together, the one that is added later is blamed.
import type { Verdict } from "./trial.js";

export interface Searched<Item> {
  /** The largest set that may be kept without the culprits. Under a size limit, `preferred` items are taken first. */
  widest(culprits: ReadonlySet<Item>, preferred: readonly Item[]): Promise<Item[]>;
  /** Runs the command with these items, or gives undefined when no run is left. `isRepeat` forbids a remembered verdict. */
  run(items: readonly Item[], suspects: number, isRepeat: boolean): Promise<Verdict | undefined>;
  /** The items that the command's output points to. */
  namedIn(output: string, items: readonly Item[]): Item[];
}

/** The command must be known to pass with none of the items. */
export async function search<Item>(subject: Searched<Item>): Promise<Bisection<Item>> {
  const bisection = new Bisection(subject);
  bisection.isComplete = await bisection.toTheEnd();
  return bisection;
}

class Bisection<Item> {
  /** The sets that passed and never failed, in the order of their runs. The first is empty. */
  readonly passing: (readonly Item[])[] = [[]];
  /** Each item that makes the command fail, with the output of that failure. */
  readonly culprits = new Map<Item, string>();
  /** Whether every item was either kept or blamed. */
  isComplete = false;
  isFlaky = false;
  private good: readonly Item[] = [];

  constructor(private readonly subject: Searched<Item>) {}

  async toTheEnd(): Promise<boolean> {
    for (;;) {
      const widest = await this.subject.widest(new Set(this.culprits.keys()), this.good);
      if (without(this.good, widest).length > 0) this.good = [];
      const suspects = without(widest, this.good);
      const verdict = await this.add(suspects, 0);
      if (!verdict || verdict.hasPassed) return verdict !== undefined;
      if (!(await this.blameOneOf(suspects, verdict.output))) return false;
    }
  }

  /** Adds the items to the set that has passed, runs the command, and keeps them if it passes again. */
  private async add(items: readonly Item[], suspects: number, isRepeat = false): Promise<Verdict | undefined> {
    const tried = [...this.good, ...items];
    const verdict = await this.subject.run(tried, suspects, isRepeat);
    if (verdict?.hasPassed) this.passing.push((this.good = tried));
    return verdict;
  }

  /** Halves a failing set down to one culprit. Returns false if the runs are used up, or the command has broken. */
  private async blameOneOf(all: readonly Item[], firstOutput: string): Promise<boolean> {
    const start = this.good;
    let [suspects, output, isOutputTrusted] = [all, firstOutput, true];
    while (suspects.length > 1) {
      const named: Item[] = isOutputTrusted ? this.subject.namedIn(output, suspects) : [];
      const followsOutput = named.length > 0 && named.length <= suspects.length / 2;
      const tried = followsOutput ? without(suspects, named) : suspects.slice(0, suspects.length >> 1);
      const verdict = await this.add(tried, suspects.length);
      if (!verdict) return false;
      if (verdict.hasPassed) suspects = without(suspects, tried);
      else [suspects, output, isOutputTrusted] = [tried, verdict.output, isOutputTrusted && !followsOutput];
    }

    const again = await this.add(suspects, 1, true);
    this.isFlaky ||= again?.hasPassed === true;
    if (!again || again.hasPassed) return again !== undefined;
    // If nothing has passed since the failure, the command may by now fail whatever it is given.
    if (this.good === start && !(await this.stillPasses())) return false;
    for (const culprit of suspects) this.culprits.set(culprit, again.output);
    return true;
  }

  private async stillPasses(): Promise<boolean> {
    const verdict = await this.subject.run(this.good, 1, true);
    if (verdict?.hasPassed !== false) return verdict !== undefined;
    this.isFlaky = true;
    if (this.good.length > 0) this.passing.pop();
    return false;
  }
}

function without<Item>(items: readonly Item[], others: readonly Item[]): Item[] {
  const dropped = new Set(others);
  return items.filter((item) => !dropped.has(item));
}
