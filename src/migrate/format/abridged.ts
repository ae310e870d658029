// A file before and after its edits, with a comment in the place of each run of lines that stays.
export interface Abridged {
  readonly before: string;
  readonly after: string;
  readonly omitted: readonly string[];
}

export const MARK = "// unnull-omitted";

/** The line that stands for some lines, indented and ended as they are. */
export function markOf(lines: string, index: number): string {
  const indent = /^[ \t]*(?=\S)/m.exec(lines)?.[0] ?? "";
  return `${indent}${MARK} ${index}${lines.endsWith("\r\n") ? "\r\n" : "\n"}`;
}

/** Puts the omitted lines back into the formatted text. Undefined where the formatter has moved or changed a mark. */
export function restored(formatted: string, { omitted }: Abridged): string | undefined {
  const parts: string[] = [];
  let position = 0;
  for (const [index, lines] of omitted.entries()) {
    const mark = markOf(lines, index);
    const start = formatted.indexOf(`\n${mark}`, Math.max(0, position - 1)) + 1;
    if (start === 0) return undefined;
    parts.push(formatted.slice(position, start), lines);
    position = start + mark.length;
  }
  return parts.join("") + formatted.slice(position);
}
