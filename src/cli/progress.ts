import type { Spinner } from "yocto-spinner";

/** What is going on, on stderr: a spinner on a terminal, and elsewhere one line for each long step. */
export class Progress {
  private readonly spinner: Spinner | undefined;
  private readonly start = performance.now();

  /** Unless `endsOnSignal`, whoever handles Ctrl-C has to call `stop`. */
  static async start(endsOnSignal: boolean): Promise<Progress> {
    const spinner = process.stderr.isTTY
      ? (await import("yocto-spinner")).default({ text: "Starting", handleSignals: endsOnSignal })
      : undefined;
    return new Progress(spinner?.start());
  }

  private constructor(spinner: Spinner | undefined) {
    this.spinner = spinner;
  }

  show(text: string): void {
    if (this.spinner) this.spinner.text = text;
  }

  /** Shows the step, with the time since the start, until it has ended. */
  async during<Result>(label: string, step: Promise<Result>): Promise<Result> {
    const timed = (): string => {
      const seconds = Math.round((performance.now() - this.start) / 1_000);
      return `${label} (${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")})`;
    };
    if (!this.spinner) this.say(timed());
    this.show(timed());
    const clock = setInterval(() => this.show(timed()), 1_000);
    return step.finally(() => clearInterval(clock));
  }

  say(text: string): void {
    this.spinner?.clear();
    process.stderr.write(`unnull: ${text}\n`);
  }

  stop(): void {
    this.spinner?.stop();
  }
}
