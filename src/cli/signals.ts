import { UserError } from "../errors.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;

/** Keeps Ctrl-C and its like from ending the process while the action runs. They abort its signal instead. */
export async function interruptibly<Result>(action: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const controller = new AbortController();
  const interrupt = (name: string): void => controller.abort(new UserError(`Interrupted by ${name}.`));
  for (const name of SIGNALS) process.on(name, interrupt);
  try {
    return await action(controller.signal);
  } finally {
    for (const name of SIGNALS) process.off(name, interrupt);
  }
}
