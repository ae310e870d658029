// The commands without a process or a thread of their own. Parsed libraries are shared from one run to the next.
import { runCommand } from "../../dist/src/cli/main.js";
import { perform } from "../../dist/src/cli/perform.js";
import { Timings } from "../../dist/src/timings.js";
import { TRANSFORMS } from "../../dist/transforms/index.js";

export async function runInProcess(cwd: string, args: string[]) {
  const printed: Buffer[] = [];
  let [status, stderr] = [0, ""];
  await runCommand(args, {
    cwd,
    print: (output) => printed.push(Buffer.from(output)),
    complain: (text) => (stderr += text),
    setExitStatus: (given) => (status = given),
    async runJob(name, request, tester) {
      const warnings = new Set<string>();
      try {
        const warn = (text: string) => warnings.add(text);
        const result = await perform({ name, request }, async () => TRANSFORMS, {
          warn,
          tester,
          timings: new Timings(() => {}),
        });
        return { result, warnings: [...warnings] };
      } finally {
        for (const text of warnings) stderr += `unnull: warning: ${text}\n`;
      }
    },
  });
  const bytes = Buffer.concat(printed);
  return { status, bytes, stdout: bytes.toString(), stderr };
}
