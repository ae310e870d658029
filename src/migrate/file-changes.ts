import { compareText } from "../collections.js";
import type { Warn } from "../errors.js";
import { PLAIN_UTF8, readText } from "../files/encoding.js";
import type { FileChange } from "../files/file-change.js";
import { isFile } from "../files/paths.js";
import type { Plan } from "../plan/planner.js";
import { joinBackground } from "./background.js";
import { rechecked } from "./format/rechecked.js";
import type { Pass } from "./pass.js";
import { runtimeListings } from "./tsconfig-edit.js";

/** The new text of each file that changes. */
export interface Rewritten {
  readonly texts: ReadonlyMap<string, string>;
  /** The files among `texts` that are no runtime copy. */
  readonly edited: ReadonlySet<string>;
}

export function rewrittenBy({ texts, files }: Plan): Rewritten {
  return { texts, edited: new Set(files.map(({ source }) => source.fileName)) };
}

/** What would be written, after the project's formatters. */
export async function fileChangesOf(pass: Pass, { texts, edited }: Rewritten, warn: Warn): Promise<FileChange[]> {
  const { workspace, checks } = pass;
  const { loader, layout } = workspace;
  const rewritten = [...texts].map(([file, after]): FileChange => {
    const read = loader.texts.get(file) ?? (isFile(file) ? readText(file) : undefined);
    return { file, before: read?.text, after, encoding: read?.encoding ?? PLAIN_UTF8, isRuntime: !edited.has(file) };
  });
  const changes = [...rewritten, ...runtimeListings(workspace, texts)];
  const { formatting, leave } = joinBackground(layout);
  const formatted = await formatting.formatted(changes, warn).finally(leave);
  return (await rechecked(formatted, texts, checks, warn)).sort((a, b) => compareText(a.file, b.file));
}
