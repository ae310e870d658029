// How the user started this run, from which the suggested commands are made.
import type { Command } from "commander";
import { withSlashes } from "../files/paths.js";
import type { Flags, Invocation } from "../shell.js";
import type { Terminal } from "./terminal.js";

const RUNNERS: Readonly<Record<string, string>> = { npm: "npx", pnpm: "pnpm exec", yarn: "yarn", bun: "bunx" };

/** A package manager puts unnull on the PATH only for the run that it starts. */
export function programName(): string {
  const runner = RUNNERS[process.env["npm_config_user_agent"]?.split("/", 1).join() ?? ""];
  const isInstalled = withSlashes(process.argv[1] ?? "").includes("/node_modules/");
  return runner && isInstalled ? `${runner} unnull` : "unnull";
}

/** From the parsed flags, because the words as typed may end in `-- paths`, after which no flag can be added. */
export function invocationOf(command: Command, { program }: Terminal): Invocation {
  const flags = command.options.flatMap((option): [string, Flags[string]][] => {
    const value: unknown = command.getOptionValue(option.attributeName());
    if (value === undefined || !option.long) return [];
    const values = [value].flat().map(String);
    return [[option.long, value === true ? true : option.flags.includes("<list>") ? [values.join()] : values]];
  });
  return { program, paths: command.args, flags: Object.fromEntries(flags) };
}
