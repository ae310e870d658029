// Compiling the 9 MB of TypeScript inside ts-morph, and unnull's own code, is a quarter of a `check`, so V8's compiled
// code is kept between runs. Node.js has a cache of its own only from version 22, and it misses the functions that are
// compiled late.
import { isAscii } from "node:buffer";
import fs from "node:fs";
import Module, { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import v8 from "node:v8";
import vm from "node:vm";
import { crc32 } from "node:zlib";
import { COMPILER, TS_MORPH } from "../bundled.js";
import { once } from "../collections.js";

/** By this factor compiled code has to grow before it is worth saving again. */
const GROWTH = 1.02;

interface Entry {
  readonly prefix: string;
  readonly name: string;
  /** What has been compiled by the time that this is first called. */
  code(): Buffer;
  /** Zero where there was no usable entry. */
  readonly cachedBytes: number;
}

/** Loads CommonJS files as `require` does. Each job has its own entries, because each runs other functions. */
export class CodeCache {
  private readonly job: string;
  private readonly folder = quietly(cacheFolder);
  private readonly entries: Entry[] = [];

  constructor(job: string) {
    this.job = job;
  }

  /** unnull uses nothing of ts-morph but its compiler, so that is all that `require("ts-morph")` then gives. */
  loadCompiler(): void {
    const exports = { ts: quickToRead(this.load(COMPILER) as object) };
    createRequire(TS_MORPH).cache[TS_MORPH] = Object.assign(new Module(TS_MORPH), { exports, loaded: true });
  }

  load(file: string): unknown {
    const { size, mtimeMs } = fs.statSync(file);
    const key = [crc32(file), size, mtimeMs, v8.cachedDataVersionTag()].join("-");
    const prefix = `${this.job}-${path.basename(file)}-`;
    const name = `${prefix}${key}.code`;
    const { folder } = this;
    const cachedData = folder && quietly(() => unsealed(fs.readFileSync(path.join(folder, name))));
    const script = new vm.Script(wrappedText(file, size), {
      filename: file,
      cachedData: cachedData || undefined,
    });
    const cachedBytes = cachedData && !script.cachedDataRejected ? cachedData.length : 0;
    this.entries.push({ prefix, name, cachedBytes, code: once(() => script.createCachedData()) });

    const loaded = new Module(file);
    const run = script.runInThisContext() as (...context: unknown[]) => void;
    run(loaded.exports, createRequire(file), loaded, file, path.dirname(file));
    return loaded.exports;
  }

  /**
   * For the end of a job, when all that it needs has been compiled. An entry has only the functions that earlier runs
   * called, so a run that called many others adds them. The last file stands for all: it is the quickest to measure.
   */
  save(): void {
    const { folder, entries } = this;
    if (!folder) return;
    const last = entries.at(-1);
    const hasGrown = last && quietly(() => last.code().length > last.cachedBytes * GROWTH);
    for (const entry of entries) if (hasGrown || entry.cachedBytes === 0) quietly(() => replaceEntry(folder, entry));
  }
}

/**
 * The compiler's exports are getters in a hash table, and a run reads them millions of times. V8 gives the members of
 * a prototype fixed places, if there are no more than about a thousand.
 */
function quickToRead(exports: object): object {
  const busiest = Object.keys(exports).filter((name) => /^([A-Z]|is[A-Z]|forEachChild$|findAncestor$)/.test(name));
  const values = busiest.map((name) => [name, { value: Reflect.get(exports, name) as unknown }] as const);
  return Object.create(Object.create(exports, Object.fromEntries(values)) as object) as object;
}

/** The file inside the function that CommonJS puts around it. Joining strings would copy its megabytes once more. */
function wrappedText(file: string, size: number): string {
  const [opening = "", closing = ""] = Module.wrap("\0").split("\0");
  const bytes = Buffer.allocUnsafe(opening.length + size + closing.length);
  const descriptor = fs.openSync(file, "r");
  let end = bytes.write(opening);
  for (let read; (read = fs.readSync(descriptor, bytes, end, opening.length + size - end, null)) > 0;) end += read;
  fs.closeSync(descriptor);
  const whole = bytes.subarray(0, end + bytes.write(closing, end));
  return whole.toString(isAscii(whole) ? "latin1" : "utf8");
}

function replaceEntry(folder: string, { prefix, name, code }: Entry): void {
  fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
  fs.accessSync(folder, fs.constants.W_OK);
  for (const stale of fs.readdirSync(folder).filter((entry) => entry.startsWith(prefix)))
    fs.rmSync(path.join(folder, stale), { force: true, recursive: true });
  const file = path.join(folder, name);
  fs.writeFileSync(`${file}.${process.pid}`, sealed(code()));
  fs.renameSync(`${file}.${process.pid}`, file);
}

/** A relative path would put the cache into the user's project. `os.homedir` throws for a user without a home. */
function cacheFolder(): string | undefined {
  const given = process.env["XDG_CACHE_HOME"] ?? "";
  const base = path.isAbsolute(given) ? given : path.join(os.homedir(), ".cache");
  return path.isAbsolute(base) ? path.join(base, "unnull") : undefined;
}

/** V8 runs cached code unchecked, and crashes if it is damaged, so a checksum follows it. */
function sealed(code: Buffer): Buffer {
  const checksum = Buffer.alloc(4);
  checksum.writeUInt32BE(crc32(code));
  return Buffer.concat([code, checksum]);
}

function unsealed(bytes: Buffer): Buffer | undefined {
  const code = bytes.subarray(0, -4);
  return code.length > 0 && crc32(code) === bytes.readUInt32BE(code.length) ? code : undefined;
}

/** A cache that cannot be read or written only costs time. */
function quietly<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
