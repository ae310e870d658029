import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import type { Jobs } from "../api/thread/messages.js";
import type { Thread } from "../api/thread/start.js";
import {
  CHECK_FORMATS,
  MIGRATE_FORMATS,
  RULE_NAMES,
  TARGET_NAMES,
  USUAL_MAX_TEST_RUNS,
  USUAL_TEST_TIMEOUT,
} from "../choices.js";
import { UserError, isSystemError, messageOf } from "../errors.js";
import { withSlashes } from "../files/paths.js";
import type { Flags, Invocation } from "../shell.js";
import { version } from "../version.js";
import type { CheckFlags } from "./check-command.js";
import type { InitFlags } from "./init-command.js";
import type { MigrateFlags } from "./migrate-command.js";
import { printToStdout, type Terminal } from "./terminal.js";

const CANNOT_DO_THE_JOB = 2;

const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];
const commaList = (value: string, earlier: string[] = []): string[] => [
  ...earlier,
  ...value
    .split(",")
    .map((item) => item.trim())
    .filter(Boolean),
];
const names = (value: string, earlier: string[] = []): string[] => {
  if (commaList(value).length === 0) throw new InvalidArgumentError("It must hold a name.");
  return value.startsWith("@") ? repeated(value, earlier) : commaList(value, earlier);
};
const atLeast =
  (least: number) =>
  (value: string): number => {
    if (/^\d+$/.test(value) && Number(value) >= least) return Number(value);
    throw new InvalidArgumentError(`It must be a whole number, ${least} or more.`);
  };
const seconds = (value: string): number => {
  if (/^\d+(\.\d+)?$/.test(value) && Number(value) > 0) return Number(value);
  throw new InvalidArgumentError("It must be a number of seconds, above 0.");
};
const projectOption = (): Option =>
  new Option("-p, --project <tsconfig>", "repeatable; default: found from the working directory").argParser(repeated);

export async function main(args: readonly string[], threadFor: (job: keyof Jobs) => Promise<Thread>): Promise<void> {
  // `printToStdout` hears of its own errors, and one on stderr cannot be told to anyone.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);
  await runCommand(args, {
    cwd: ".",
    program: programName(),
    isInteractive: process.stderr.isTTY,
    print: printToStdout,
    complain: (text) => void process.stderr.write(text),
    setExitStatus: (status) => void (process.exitCode = status),
    runJob: async (name, request, follower) =>
      (await import("../api/thread/job.js")).runInThread(await threadFor(name), name, request, follower),
  });
}

/** Commands load only when they run, which keeps `--help` quick. */
export async function runCommand(args: readonly string[], terminal: Terminal): Promise<void> {
  let help = "";
  const program = new Command("unnull")
    .description("Moves TypeScript from null, try/catch and error tuples to Option and Result.")
    .version(version())
    .configureOutput({ writeOut: (text) => (help += text), writeErr: terminal.complain })
    .exitOverride();

  program
    .command("migrate")
    .description("preview a migration: a diff and a summary")
    .argument("[paths...]", "convert the declarations here; their callers are updated wherever they are")
    .option("--write", "apply it")
    .option("--tidy <command>", "with --write: run this fixer on the written files, before --test")
    .option("--test <command>", "with --write: withdraw the changes that make this command fail")
    .option("--max-test-runs <count>", `how often --test may run it; default: ${USUAL_MAX_TEST_RUNS}`, atLeast(2))
    .option(
      "--test-timeout <seconds>",
      `a run of --test that takes longer has failed; default: ${USUAL_TEST_TIMEOUT.times} times the first`,
      seconds,
    )
    .option("--limit <lines>", "convert what gains most, within this many changed lines", atLeast(1))
    .option(
      "--pick <names>",
      "convert only these: find, Shelf.top, src/a.ts#find, or @file with one on each line",
      names,
    )
    .option("--except <names>", "convert all but these", names)
    .addOption(projectOption())
    .option("--only <list>", "nullable,try-catch,tuple (the default), throws (opt-in)", commaList)
    .option("--throws", "also make expected failures part of the signatures")
    .option(
      "--expected-errors <list>",
      "with --throws: these classes and their subclasses, in place of the default",
      commaList,
    )
    .option("--all", "also convert what is exact but gains nothing")
    .option("--unwrap-assertions", "write f().unwrap() for f()!, which throws where the assertion was false")
    .option("--include-public", "also convert a published package's public API")
    .option("--runtime <file>", "default: option-result.ts at the package's source root")
    .addOption(new Option("--target <name>", "the library to migrate onto; default: builtin").choices(TARGET_NAMES))
    .addOption(new Option("--format <name>", "default: text").choices(MIGRATE_FORMATS))
    .option("--explain", "list each skipped site: reason, blocker, remedy")
    .option("--allow-dirty", "write over files with uncommitted changes")
    .action(async (paths: string[], flags: MigrateFlags, command: Command) =>
      (await import("./migrate-command.js")).migrateCommand(
        { ...flags, paths },
        invocationOf(command, terminal),
        terminal,
      ),
    );

  program
    .command("check")
    .description("fail on findings that are not in the baseline")
    .argument("[paths...]", "check only these files and folders")
    .addOption(new Option("--update-baseline", "accept every finding").conflicts(["pruneBaseline", "since"]))
    .addOption(
      new Option("--prune-baseline", "remove fixed findings from the baseline, and add none").conflicts("since"),
    )
    .option("--baseline <file>", "default: unnull-baseline.json")
    .option("--since <git ref>", "instead of a baseline, compare with the merge base of this ref")
    .addOption(projectOption())
    .option("--rules <list>", `of ${RULE_NAMES.join(", ")}; default: the first two`, commaList)
    .addOption(new Option("--format <name>", "default: text").choices(CHECK_FORMATS))
    .action(async (paths: string[], flags: CheckFlags, command: Command) =>
      (await import("./check-command.js")).checkCommand({ ...flags, paths }, invocationOf(command, terminal), terminal),
    );

  program
    .command("init")
    .description("set up check: write unnull.config.json and the baseline, and print the CI step")
    .addOption(projectOption())
    .option("--force", "also change those files where they exist")
    .action(async (flags: InitFlags, command: Command) =>
      (await import("./init-command.js")).initCommand(flags, invocationOf(command, terminal), terminal),
    );

  try {
    await program.parseAsync(args, { from: "user" }).catch((error: unknown) => {
      if (error instanceof CommanderError && error.exitCode === 0) return terminal.print(help);
      throw error;
    });
  } catch (error) {
    if (!(error instanceof CommanderError)) terminal.complain(`unnull: ${describe(error)}\n`);
    terminal.setExitStatus(CANNOT_DO_THE_JOB);
  }
}

function describe(error: unknown): string {
  if (error instanceof UserError || isSystemError(error)) return messageOf(error);
  const trace =
    process.env["UNNULL_DEBUG"] && error instanceof Error ? `\n${error.stack}` : " Set UNNULL_DEBUG=1 for details.";
  return `internal error: ${messageOf(error)}.${trace}`;
}

const RUNNERS: Readonly<Record<string, string>> = { npm: "npx", pnpm: "pnpm exec", yarn: "yarn", bun: "bunx" };

/** A package manager puts unnull on the PATH only for the run that it starts. */
function programName(): string {
  const runner = RUNNERS[process.env["npm_config_user_agent"]?.split("/", 1).join() ?? ""];
  const isInstalled = withSlashes(process.argv[1] ?? "").includes("/node_modules/");
  return runner && isInstalled ? `${runner} unnull` : "unnull";
}

/** From the parsed flags, because the words as typed may end in `-- paths`, after which no flag can be added. */
function invocationOf(command: Command, { program }: Terminal): Invocation {
  const flags = command.options.flatMap((option): [string, Flags[string]][] => {
    const value: unknown = command.getOptionValue(option.attributeName());
    if (value === undefined || !option.long) return [];
    const values = [value].flat().map(String);
    return [[option.long, value === true ? true : option.flags.includes("<list>") ? [values.join()] : values]];
  });
  return { program, paths: command.args, flags: Object.fromEntries(flags) };
}
