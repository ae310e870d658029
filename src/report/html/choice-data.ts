// What the page tells its script, and the command that the script makes of it. Both sides import this file.

export interface Choosable {
  /** The id of its card in the page. */
  readonly id: string;
  readonly selector: string;
  /** The selector, quoted for a shell. */
  readonly word: string;
  /** The cards of the changes that gain nothing without this one. Only `--pick` makes those then. */
  readonly givesGainTo: readonly string[];
}

export interface ChoiceData {
  readonly storageKey: string;
  /** The command that writes every change on the page. */
  readonly whole: string;
  /** That command without any `--pick`. */
  readonly base: string;
  /** Whether `--except` would let in changes that are not on the page, as it does with `--limit`. */
  readonly mustPick: boolean;
  readonly changes: readonly Choosable[];
}

export const CHOICE_FILE = "unnull-choice.txt";

/** Well under the 8,191 characters that the shell of Windows takes. */
const LONGEST_COMMAND = 2_000;

export interface Command {
  readonly line: string;
  /** The content of `CHOICE_FILE`, where the command reads it. */
  readonly file?: string;
}

/** Undefined where nothing is chosen. */
export function commandFor(data: ChoiceData, leftOut: ReadonlySet<string>): Command | undefined {
  const chosen = data.changes.filter(({ id }) => !leftOut.has(id));
  const others = data.changes.filter(({ id }) => leftOut.has(id));
  if (chosen.length === 0) return undefined;
  if (others.length === 0) return { line: data.whole };
  const isGainLost = others.some(({ givesGainTo }) => givesGainTo.some((id) => !leftOut.has(id)));
  const [flag, named] =
    data.mustPick || isGainLost || chosen.length < others.length ? ["--pick", chosen] : ["--except", others];
  const line = [data.base, ...named.map(({ word }) => `${flag} ${word}`)].join(" ");
  if (line.length <= LONGEST_COMMAND) return { line };
  return {
    line: `${data.base} ${flag} "@${CHOICE_FILE}"`,
    file: named.map(({ selector }) => `${selector}\n`).join(""),
  };
}
