// The commands without a process or a thread of their own. Parsed libraries are shared from one run to the next.
import { perform } from "../../dist/src/api/thread/perform.js";
import { runCommand } from "../../dist/src/cli/main.js";
import { Timings } from "../../dist/src/timings.js";
import { TRANSFORMS } from "../../dist/transforms/index.js";

export async function runInProcess(cwd: string, args: string[]) {
  const printed: Buffer[] = [];
  let [status, stderr] = [0, ""];
  await runCommand(args, {
    cwd,
    program: "unnull",
    isInteractive: false,
    print: async (output) => void printed.push(Buffer.from(output)),
    complain: (text) => (stderr += text),
    setExitStatus: (given) => (status = given),
    runJob: (name, request, { warn, tester }) =>
      perform({ name, request }, async () => TRANSFORMS, { warn, tester, timings: new Timings(() => {}) }),
  });
  const bytes = Buffer.concat(printed);
  return { status, bytes, stdout: bytes.toString(), stderr };
}
