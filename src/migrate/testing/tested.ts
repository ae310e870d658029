// `--test`: picks a set of changes with which the user's command has been seen to pass.
import { unique } from "../../collections.js";
import { UserError } from "../../errors.js";
import { linesChangedIn } from "../../files/file-change.js";
import { endingsOf, moduleKey } from "../../files/source-kinds.js";
import type { Blocker } from "../../vocabulary/blocker.js";
import type { Change } from "../../vocabulary/change.js";
import { counted } from "../../wording.js";
import type { Drafts } from "../drafts.js";
import type { Testing } from "../migration.js";
import { blockedAs } from "../sites.js";
import { search, type Searched } from "./search.js";
import { digestOf, endOf, type Tester, type Trial, type Verdict } from "./trial.js";

export class TestRuns {
  count = 0;
  private readonly verdicts = new Map<string, Verdict>();

  constructor(
    private readonly root: string,
    readonly most: number,
    private readonly tester: Tester,
  ) {}

  async refuseIfFailing(): Promise<void> {
    const verdict = await this.run({ files: [], label: "before any change", isLast: false }, false);
    if (verdict?.hasPassed === false)
      throw new UserError(
        `The test command fails before any change, so nothing was written. Its output ends:\n${endOf(verdict.output)}`,
      );
  }

  /** Files that have been tried already get the same verdict without a run, unless `isRepeat`. */
  async run(trial: Omit<Trial, "root">, isRepeat: boolean): Promise<Verdict | undefined> {
    const key = digestOf(trial.files);
    const known = isRepeat ? undefined : this.verdicts.get(key);
    if (known || this.count >= this.most) return known;
    const label = `Test run ${++this.count} of at most ${this.most}: ${trial.label}`;
    const verdict = await this.tester({ ...trial, root: this.root, label });
    this.verdicts.set(key, verdict);
    return verdict;
  }
}

export interface Tested {
  readonly kept: readonly Change[];
  readonly culprits: ReadonlyMap<Change, Blocker>;
  readonly testing: Testing;
}

/** If the search ends early, it keeps the largest set that passed and has at most `limit` changed lines. */
export async function tested(
  drafts: Drafts,
  widest: Searched<Change>["widest"],
  runs: TestRuns,
  limit: number | undefined,
): Promise<Tested> {
  const { passing, culprits, isComplete, isFlaky } = await search<Change>({
    widest,
    namedIn: changesNamedIn,
    async run(changes, suspects, isRepeat) {
      const label = suspects > 0 ? `${counted(suspects, "suspect")} left` : counted(changes.length, "change");
      return runs.run({ files: (await drafts.of(changes)).files, label, isLast: suspects === 0 }, isRepeat);
    },
  });

  let kept: readonly Change[] = [];
  for (const changes of isComplete ? passing.slice(-1) : passing.toSorted((a, b) => b.length - a.length)) {
    kept = changes;
    if (limit === undefined || linesChangedIn((await drafts.of(changes)).diffs) <= limit) break;
  }
  const blockers = blockedAs("test-failure", culprits.keys(), (change) => endOf(culprits.get(change) ?? ""));
  return { kept, culprits: blockers, testing: { runs: runs.count, maxRuns: runs.most, isComplete, isFlaky } };
}

const IN_PATH = String.raw`[\w.@\-/\\[\]]`;
const ENDINGS = endingsOf("module", "component").join("|");
const SOURCE_NAME = new RegExp(String.raw`(?<!${IN_PATH})${IN_PATH}+\.(?:${ENDINGS})\b`, "g");

/** The output may have the paths of Windows. */
const stemOf = (file: string): string => moduleKey(file.replaceAll("\\", "/"));

/** The changes to files that the output names. Failing that, `users.test.ts` counts for `users.ts`. */
function changesNamedIn(output: string, changes: readonly Change[]): Change[] {
  const stems = unique((output.match(SOURCE_NAME) ?? []).map(stemOf));
  const touching = (names: readonly string[]): Change[] =>
    changes.filter(({ files }) => [...files].some(({ fileName }) => names.includes(stemOf(fileName))));
  const direct = touching(stems);
  return direct.length > 0 ? direct : touching(stems.map((stem) => stem.replace(/[.-](test|spec)$/, "")));
}
