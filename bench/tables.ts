import type { Measurement } from "./measure.js";

export function printTable(header: readonly string[], rows: readonly (readonly string[])[]): void {
  const lines = [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`);
  console.log(`\n${lines.join("\n")}`);
}

/** The commands as they ran in one folder. The first is what the others are compared with. */
export interface Column {
  readonly title: string;
  readonly measurements: readonly Measurement[];
}

export function printComparison(columns: readonly Column[]): void {
  const labels = new Set(columns.flatMap(({ measurements }) => measurements.map(({ label }) => label)));
  const cell = (label: string, { measurements }: Column): string => {
    const [base, own] = [measurements[0], measurements.find((measurement) => measurement.label === label)];
    if (!base || !own) return "";
    const ratio = (key: "seconds" | "megabytes"): string =>
      own === base ? "" : ` (${(own[key] / base[key]).toFixed(2)})`;
    const time = `${own.seconds.toFixed(1)} s${ratio("seconds")}`;
    return own.isNative ? time : `${time}, ${Math.round(own.megabytes).toLocaleString("en")} MB${ratio("megabytes")}`;
  };
  printTable(
    ["Command", ...columns.map(({ title }) => title)],
    [...labels].map((label) => [label, ...columns.map((column) => cell(label, column))]),
  );
}

/** For the second command of each column. */
export function printPhases(columns: readonly Column[]): void {
  const names = [...new Set(columns.flatMap(({ measurements }) => Object.keys(measurements[1]?.phases ?? {})))];
  printTable(
    ["Seconds per phase of `migrate`", ...names],
    columns.map(({ title, measurements }) => [
      title,
      ...names.map((name) => ((measurements[1]?.phases[name] ?? 0) / 1000).toFixed(1)),
    ]),
  );
}
