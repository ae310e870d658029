import fs from "node:fs";
import type { RunJob } from "../api/thread/messages.js";
import { UserError, errorCode, messageOf } from "../errors.js";
import { counted } from "../wording.js";

/** All that a command has of the process around it, so that a test can run it without one. */
export interface Terminal {
  readonly cwd: string;
  /** What the user types to start unnull. */
  readonly program: string;
  readonly isInteractive: boolean;
  print(output: string | Buffer): Promise<void>;
  complain(text: string): void;
  setExitStatus(status: number): void;
  readonly runJob: RunJob;
}

/** The work is over by now, so a failure has to say what was `written`. */
export async function printReport(
  terminal: Terminal,
  written: readonly string[],
  report: () => string | Buffer | Promise<string | Buffer>,
): Promise<void> {
  try {
    await terminal.print(await report());
  } catch (error) {
    const state =
      written.length === 0
        ? "No file was changed."
        : `The work itself is done, and changed ${counted(written.length, "file")}: ${written.join(", ")}.`;
    throw new UserError(`Cannot write the report: ${messageOf(error)}. ${state}`);
  }
}

export async function printToStdout(output: string | Buffer): Promise<void> {
  const { stdout } = process;
  // The stream does not notice when a disk takes only a part of what it writes.
  if (fs.fstatSync(stdout.fd).isFile()) return fs.writeFileSync(stdout.fd, output);
  const error = await new Promise((resolve) => stdout.write(output, resolve));
  // A reader that has seen enough, such as `head`, is no error.
  if (error && errorCode(error) !== "EPIPE") throw error;
}
