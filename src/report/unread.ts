import { counted } from "../wording.js";
import type { UnreadKind } from "../workspace/unreadable.js";

/** `Not read: 3 Astro files, 1 MDX file.` Undefined where there are none. */
export function unreadSentence(kinds: readonly UnreadKind[]): string | undefined {
  const files = kinds.map(({ kind, count }) => counted(count, `${kind} file`));
  return kinds.length > 0 ? `Not read: ${files.join(", ")}. Their code is neither converted nor checked.` : undefined;
}
