import type { Tester } from "../migrate/testing/trial.js";
import type { Jobs } from "./messages.js";

export interface Finished<Result> {
  readonly result: Result;
  readonly warnings: readonly string[];
}

/** All that a command has of the process around it, so that it can run inside another program too. */
export interface Terminal {
  readonly cwd: string;
  print(output: string | Buffer): void;
  complain(text: string): void;
  setExitStatus(status: number): void;
  runJob<Name extends keyof Jobs>(
    name: Name,
    request: Jobs[Name]["request"],
    tester?: Tester,
  ): Promise<Finished<Jobs[Name]["result"]>>;
}
