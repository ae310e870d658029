// A real directory tree with real git.
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { inject } from "vitest";
import { nativeFolder } from "../../dist/src/verify/native-process.js";
import { runInProcess } from "./in-process.js";

export const REPO = path.resolve(import.meta.dirname, "../..");
export const BIN = path.join(REPO, "dist/bin/unnull.js");
const NATIVE_TSC = `${nativeFolder()}/tsc`;

export const OPTIONS = {
  strict: true,
  target: "es2022",
  module: "nodenext",
  lib: ["es2023"],
  types: [],
  noEmit: true,
  skipLibCheck: true,
  verbatimModuleSyntax: true,
  noUnusedLocals: true,
};

export const UNCALLED_FIND = 'export function find(id: number): string | null {\n  return id ? "found" : null;\n}\n';

/** A function that a default run converts: its caller is known, and handles absence. */
export const FIND = `${UNCALLED_FIND}export const findOrNone = find(1) ?? "none";\n`;

export type Files = Record<string, string | Buffer | object | undefined>;

/** A JSON report, with `outcomes` as "converted" or a reason code by name. */
export function reportOf({ status, stdout, stderr }) {
  if (status !== 0) throw new Error(`migrate exited with ${status}: ${stderr}`);
  const report = JSON.parse(stdout);
  const sites = report.transforms.flatMap(({ converted, skipped }) => [...converted, ...skipped]);
  return {
    ...report,
    stderr,
    outcomes: Object.fromEntries(sites.map(({ name, reason }) => [name, reason ?? "converted"])),
  };
}

export class Sandbox {
  readonly root = fs.realpathSync(fs.mkdtempSync(path.join(inject("scratch"), "sandbox-")));

  constructor(files: Files = {}) {
    this.write(files);
  }

  path(name: string) {
    return path.join(this.root, name);
  }

  write(files: Files) {
    for (const [name, content] of Object.entries(files)) {
      if (content === undefined) continue;
      fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
      fs.writeFileSync(
        this.path(name),
        typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content, null, 2),
      );
    }
    return this;
  }

  link(name: string, target: string) {
    fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
    fs.symlinkSync(target, this.path(name));
    return this;
  }

  /** Makes one of unnull's own dev dependencies a dependency here. */
  install(name: string, from = name) {
    return this.link(`node_modules/${name}`, path.join(REPO, "node_modules", from));
  }

  read(name: string) {
    return fs.readFileSync(this.path(name), "utf8");
  }

  remove(name = "") {
    fs.rmSync(this.path(name), { recursive: true, maxRetries: 5 });
    return this;
  }

  has(name: string) {
    return fs.existsSync(this.path(name));
  }

  /** Every file's bytes, outside `.git` and `node_modules`. */
  snapshot(folder = ""): Record<string, string> {
    const entries = fs
      .readdirSync(this.path(folder), { withFileTypes: true })
      .filter(({ name }) => name !== ".git" && name !== "node_modules");
    return Object.fromEntries(
      entries.flatMap((entry) => {
        const name = path.posix.join(folder, entry.name);
        return entry.isDirectory()
          ? Object.entries(this.snapshot(name))
          : [[name, fs.readFileSync(this.path(name), "latin1")]];
      }),
    );
  }

  /** Runs the real CLI, for what only a process shows: signals, pipes, the environment, a deep stack. */
  run(args: string[], { env = {}, node = [] as string[], bin = BIN } = {}) {
    const done = spawnSync(process.execPath, [...node, bin, ...args], {
      cwd: this.root,
      env: { ...process.env, ...env },
      maxBuffer: 2 ** 28,
    });
    return {
      status: done.status,
      signal: done.signal,
      bytes: done.stdout,
      stdout: done.stdout.toString(),
      stderr: done.stderr.toString(),
    };
  }

  /** Runs a command in this process. */
  unnull(...args: string[]) {
    return runInProcess(this.root, args);
  }

  unnullIn(folder: string, ...args: string[]) {
    return runInProcess(this.path(folder), args);
  }

  /** The report of a migration that has to succeed, run in this process. */
  async migrate(args: string[] = [], cwd = "") {
    return reportOf(await this.unnullIn(cwd, "migrate", "--format", "json", ...args));
  }

  git(...args: string[]) {
    return execFileSync("git", ["-c", "user.name=test", "-c", "user.email=test@example.invalid", ...args], {
      cwd: this.root,
      encoding: "utf8",
      stdio: "pipe",
    });
  }

  commit() {
    if (!this.has(".git")) this.git("init", "-b", "main");
    this.git("add", "-A");
    this.git("commit", "-m", "state", "--allow-empty");
    return this;
  }

  /** Runs TypeScript 7's own `tsc`, or that of an older package, and returns its complaints. */
  tsc(args: string[] = ["-p", "."], older?: string) {
    const [command, ...first] = older
      ? [process.execPath, `${REPO}/node_modules/${older}/bin/tsc`, "--skipDefaultLibCheck"]
      : [NATIVE_TSC];
    const done = spawnSync(command, [...first, ...args], { cwd: this.root, encoding: "utf8" });
    if (done.error) throw done.error;
    const complaints = done.stdout + done.stderr;
    if (done.status !== 0 && !complaints)
      throw new Error(`tsc ended with ${done.status ?? done.signal}, and said nothing`);
    return complaints;
  }
}

/** A private ES module package with a strict tsconfig over `src`. */
export function project(files: Files, compilerOptions: object = {}) {
  return new Sandbox({
    "package.json": { name: "app", private: true, type: "module" },
    "tsconfig.json": { compilerOptions: { ...OPTIONS, ...compilerOptions }, include: ["src"] },
    "src/globals.d.ts": "declare const console: { log(...values: unknown[]): void };\n",
    ...files,
  });
}
