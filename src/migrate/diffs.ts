import { setImmediate } from "node:timers/promises";
import { memoize } from "../collections.js";
import type { FileChange, FileDiff } from "../files/file-change.js";
import { type Hunk, hunksOf } from "../files/hunks.js";
import type { PlannedFile } from "../plan/draft.js";

/** Compares each pair of texts once. Most files end as a plan had them. */
export class Diffs {
  private readonly from = memoize((before: string) => memoize((after: string) => hunksOf(before, after)));

  of({ file, before, after, isRuntime }: FileChange): FileDiff {
    return {
      file,
      isNew: before === undefined,
      hunks: this.from(before ?? "")(after),
      runtime: isRuntime ? { lines: after.split("\n").length - 1 } : undefined,
    };
  }

  ofPlanned({ source, text }: PlannedFile): readonly Hunk[] {
    return this.from(source.text)(text);
  }

  /** Gets ahead while this thread waits for the type checks, whose answers are heard between two files. */
  async prepare(files: readonly PlannedFile[]): Promise<void> {
    for (const planned of files) {
      await setImmediate();
      this.ofPlanned(planned);
    }
  }
}
