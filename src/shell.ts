// Spells commands for a shell: those that unnull suggests, which must run as printed, and those that it runs.

/** `true` is a switch. A list gives the flag once for each value, and `undefined` leaves it out. */
export type Flags = Readonly<Record<string, true | readonly string[] | undefined>>;

/** How the user started this run. */
export interface Invocation {
  /** `unnull`, or `npx unnull` where only the package manager has it on the PATH. */
  readonly program: string;
  readonly paths: readonly string[];
  readonly flags: Flags;
}

/** cmd.exe takes 8,191 characters. Linux takes 128 KiB, and a character can have three bytes. */
const LONGEST_LINE = process.platform === "win32" ? 7_000 : 40_000;

/** `commandLine(invocation, "migrate", { "--write": true })` is `unnull migrate src --all --write`. */
export function commandLine({ program, paths, flags }: Invocation, command: string, changed: Flags = {}): string {
  const words = Object.entries({ ...flags, ...changed }).flatMap(([flag, values = []]) =>
    values === true ? [flag] : values.flatMap((value) => [flag, shellWord(value)]),
  );
  return [program, command, ...paths.map(pathWord), ...words].join(" ");
}

/** The command with the files as its arguments, several times over where one line cannot hold them all. */
export function withArguments(command: string, files: readonly string[]): string[] {
  const lines: string[] = [];
  for (const word of files.map(pathWord)) {
    const last = lines.at(-1);
    const fits = last !== undefined && last.length + word.length < LONGEST_LINE;
    lines.push(`${fits ? lines.pop() : command.trim()} ${word}`);
  }
  return lines;
}

/** A program would take `-helpers/a.ts` for flags. */
export function pathWord(file: string): string {
  return shellWord(file.startsWith("-") ? `./${file}` : file);
}

export function shellWord(word: string): string {
  if (/^[\w%+:,./-][\w@%+=:,./-]*$/.test(word)) return word;
  return process.platform === "win32" ? `"${word.replaceAll('"', '""')}"` : `'${word.replaceAll("'", "'\\''")}'`;
}
