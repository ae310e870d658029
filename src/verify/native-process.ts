// TypeScript 7's executable, and the JSON-RPC that it speaks. unnull depends on the executable alone, because the
// `typescript` package around it would take over the `tsc` command of the project that unnull is installed in.
import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import type { APIMethodInfo } from "typescript/proto";
import { once } from "../collections.js";
import { messageOf, quietly } from "../errors.js";
import { absolute } from "../files/paths.js";
import { ownManifest } from "../version.js";

/** The native compiler is missing or has failed, which is never the fault of the user's code. */
export class NativeFailure extends Error {}

/** How far the compiler's priority is lowered: little enough that it still runs on a busy machine. */
const STEPS_LOWER = 6;

interface Reply {
  readonly id?: number;
  readonly result?: unknown;
  readonly error?: { readonly message: string };
}

/** The folder of the executable and of its standard library. The protocol fits this version only. */
export const nativeFolder: () => string = once(() => {
  const name = `@typescript/typescript-${process.platform}-${process.arch}`;
  const require = createRequire(import.meta.url);
  const wanted = ownManifest().optionalDependencies[name];
  if (!wanted) throw new NativeFailure(`there is none for ${process.platform} on ${process.arch}`);
  const manifest = quietly(() => require.resolve(`${name}/package.json`));
  const installed = manifest && quietly(() => (require(manifest) as { version: string }).version);
  if (manifest && installed === wanted) return absolute(path.dirname(manifest), "lib");
  throw new NativeFailure(`the optional dependency ${name}@${wanted} is not installed`);
});

export class NativeProcess {
  private readonly child: ChildProcessWithoutNullStreams | undefined;
  private readonly waiting = new Map<number, (reply: Reply) => void>();
  private failure: string | undefined;
  private lastId = 0;
  private written: Promise<unknown> = Promise.resolve();
  private received: Buffer[] = [];
  private missingBytes = 0;

  /** Never throws: a failure to start shows in each request. */
  constructor(root: string) {
    try {
      const executable = `${nativeFolder()}/tsc${process.platform === "win32" ? ".exe" : ""}`;
      const isCaseSensitive = process.platform !== "win32" && !fs.existsSync(executable.toUpperCase());
      const args = ["--api", "--async", "--cwd", root, `--useCaseSensitiveFileNames=${isCaseSensitive}`];
      this.child = spawn(executable, args, { windowsHide: true });
    } catch (error) {
      this.fail(messageOf(error));
      return;
    }
    const { pid } = this.child;
    // Without a lower priority the run is slower, and no less right.
    if (pid !== undefined) quietly(() => giveWay(pid));
    let complaint = "";
    this.child.stderr.on("data", (chunk: Buffer) => (complaint ||= chunk.toString().trim().split("\n", 1).join()));
    this.child.stdout.on("data", (chunk: Buffer) => this.receive(chunk));
    // A broken pipe is followed by `close`, which knows why.
    this.child.stdin.on("error", () => undefined);
    this.child.on("error", (error) => this.fail(error.message));
    this.child.on("close", (status, signal) => this.fail(complaint || `it ended with ${signal ?? `status ${status}`}`));
  }

  request<Method extends keyof APIMethodInfo>(
    method: Method,
    params: APIMethodInfo[Method]["params"],
  ): Promise<APIMethodInfo[Method]["result"]> {
    return new Promise((resolve, reject) => {
      if (this.failure !== undefined) return reject(new NativeFailure(this.failure));
      const id = ++this.lastId;
      this.waiting.set(id, ({ result, error }) =>
        error
          ? reject(new NativeFailure(error.message.split("\n", 1).join()))
          : resolve(result as APIMethodInfo[Method]["result"]),
      );
      // A body can have megabytes, which joining it to its header would copy.
      const body = Buffer.from(JSON.stringify({ jsonrpc: "2.0", id, method, params }));
      this.child?.stdin.write(`Content-Length: ${body.length}\r\n\r\n`);
      this.written = new Promise((done) => this.child?.stdin.write(body, done));
    });
  }

  /** Waits until the requests have left, so that they are worked on while this thread is busy. */
  async flush(): Promise<void> {
    await this.written;
  }

  close(): void {
    this.child?.kill("SIGKILL");
  }

  private receive(chunk: Buffer): void {
    this.received.push(chunk);
    this.missingBytes -= chunk.length;
    if (this.missingBytes > 0) return;
    let bytes = Buffer.concat(this.received);
    this.missingBytes = 0;
    for (let headerEnd; (headerEnd = bytes.indexOf("\r\n\r\n")) >= 0;) {
      const length = Number(/Content-Length: (\d+)/i.exec(bytes.toString("latin1", 0, headerEnd))?.[1]);
      const [start, end] = [headerEnd + 4, headerEnd + 4 + length];
      if (end > bytes.length) {
        this.missingBytes = end - bytes.length;
        break;
      }
      const answer = quietly(() => JSON.parse(bytes.toString("utf8", start, end)) as Reply);
      if (!answer) return this.fail("its answer could not be read");
      this.waiting.get(answer.id ?? 0)?.(answer);
      this.waiting.delete(answer.id ?? 0);
      bytes = bytes.subarray(end);
    }
    this.received = [bytes];
  }

  private fail(message: string): void {
    this.failure ??= message;
    for (const settle of this.waiting.values()) settle({ error: { message } });
    this.waiting.clear();
  }
}

/** At full priority the compiler takes every core while it parses ahead, and slows the analysis that the run waits for. */
function giveWay(pid: number): void {
  const priority = Math.min(os.getPriority() + STEPS_LOWER, os.constants.priority.PRIORITY_LOW);
  // On Linux each thread has a priority of its own.
  const threads = process.platform === "linux" ? fs.readdirSync(`/proc/${pid}/task`).map(Number) : [pid];
  for (const thread of threads) os.setPriority(thread, priority);
}
