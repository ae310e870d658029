import { setImmediate } from "node:timers/promises";
import type { FileChange, FileDiff } from "../files/file-change.js";
import { type Hunk, hunksOf } from "../files/hunks.js";
import type { PlannedFile } from "../plan/planner.js";
import { writtenTextOf } from "../vocabulary/component.js";

/** Remembers the last comparison of each file. Most files end as the first plan had them, and are compared once. */
export class Diffs {
  private readonly last = new Map<string, { readonly after: string; readonly hunks: readonly Hunk[] }>();

  of({ file, before, after, isRuntime }: FileChange): FileDiff {
    return {
      file,
      isNew: before === undefined,
      hunks: this.compared(file, before ?? "", after),
      runtime: isRuntime ? { lines: after.split("\n").length - 1 } : undefined,
    };
  }

  ofPlanned({ source, text }: PlannedFile): readonly Hunk[] {
    return this.compared(source.fileName, writtenTextOf(source), text);
  }

  /** Compares while this thread waits for the type checks. It pauses between files so that their answers can arrive. */
  async prepare(files: readonly PlannedFile[]): Promise<void> {
    for (const planned of files) {
      await setImmediate();
      this.ofPlanned(planned);
    }
  }

  private compared(file: string, before: string, after: string): readonly Hunk[] {
    const known = this.last.get(file);
    const hunks = known?.after === after ? known.hunks : hunksOf(before, after);
    this.last.set(file, { after, hunks });
    return hunks;
  }
}
