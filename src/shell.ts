// Spells the commands that unnull suggests, so that each runs as printed.

/** `true` is a switch. A list gives the flag once for each value, and `undefined` leaves it out. */
export type Flags = Readonly<Record<string, true | readonly string[] | undefined>>;

/** How the user started this run. */
export interface Invocation {
  /** `unnull`, or `npx unnull` where only the package manager has it on the PATH. */
  readonly program: string;
  readonly paths: readonly string[];
  readonly flags: Flags;
}

/** `commandLine(invocation, "migrate", { "--write": true })` is `unnull migrate src --all --write`. */
export function commandLine({ program, paths, flags }: Invocation, command: string, changed: Flags = {}): string {
  const words = Object.entries({ ...flags, ...changed }).flatMap(([flag, values = []]) =>
    values === true ? [flag] : values.flatMap((value) => [flag, shellWord(value)]),
  );
  return [program, command, ...paths.map(pathWord), ...words].join(" ");
}

/** A program would take `-helpers/a.ts` for flags. */
export function pathWord(file: string): string {
  return shellWord(file.startsWith("-") ? `./${file}` : file);
}

export function shellWord(word: string): string {
  if (/^[\w%+:,./-][\w@%+=:,./-]*$/.test(word)) return word;
  return process.platform === "win32" ? `"${word.replaceAll('"', '""')}"` : `'${word.replaceAll("'", "'\\''")}'`;
}
