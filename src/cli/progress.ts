import type { Progress } from "../api/options.js";
import type { Terminal } from "./terminal.js";

/**
 * Shows on stderr what the action is doing: a spinner on a terminal, and elsewhere one line for each run of a command.
 * The spinner ends the process on Ctrl-C, unless the action `handlesSignals`.
 */
export async function withProgress<Result>(
  terminal: Terminal,
  action: (onProgress: (progress: Progress) => void) => Promise<Result>,
  handlesSignals = false,
): Promise<Result> {
  const spinner = terminal.isInteractive
    ? (await import("yocto-spinner")).default({ text: "Starting", handleSignals: !handlesSignals }).start()
    : undefined;
  const start = performance.now();
  let current: Progress = { kind: "phase", message: "Starting" };
  const shown = (): string =>
    current.kind === "command" ? `${current.message} (${clockOf(performance.now() - start)})` : current.message;
  const ticking = spinner && setInterval(() => (spinner.text = shown()), 1_000);
  try {
    return await action((progress) => {
      if (progress.kind === "warning") {
        spinner?.clear();
        return terminal.complain(`unnull: warning: ${progress.message}\n`);
      }
      current = progress;
      if (spinner) spinner.text = shown();
      else if (progress.kind === "command") terminal.complain(`unnull: ${shown()}\n`);
    });
  } finally {
    clearInterval(ticking);
    spinner?.stop();
  }
}

function clockOf(milliseconds: number): string {
  const seconds = Math.round(milliseconds / 1_000);
  return `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;
}
