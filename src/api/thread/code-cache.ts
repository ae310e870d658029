// Compiling the 9 MB of TypeScript inside ts-morph, and unnull's own code, is a quarter of a `check`, so V8's compiled
// code is kept between runs. Node.js has a cache of its own only from version 22, and it misses the functions that are
// compiled late.
import fs from "node:fs";
import Module, { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import v8 from "node:v8";
import vm from "node:vm";
import { crc32 } from "node:zlib";
import { once } from "../../collections.js";
import { quietly } from "../../errors.js";

/** By this factor compiled code has to grow before it is worth saving again. */
const GROWTH = 1.02;
/** Smaller files compile faster than their entry is found. */
const WORTH_CACHING_BYTES = 200_000;

interface CacheEntry {
  /** Names the file and its version. The entry of each job ends with it. */
  readonly key: string;
  /** What has been compiled by the time that this is first called. */
  code(): Buffer;
  /** Zero where there was no usable entry. */
  readonly cachedBytes: number;
}

/** Each job has its own entries, because each runs other functions. A cache that cannot be used only costs time. */
export class CodeCache {
  private readonly folder = quietly(cacheFolder);
  private readonly entries: CacheEntry[] = [];

  constructor(private readonly job: string) {}

  /** An ordinary `require`, in which the large files are compiled with the help of the cache. */
  require(name: string): unknown {
    const require = createRequire(import.meta.url);
    const { extensions } = require;
    const plain = extensions[".js"];
    extensions[".js"] = (module, file) =>
      fs.statSync(file).size < WORTH_CACHING_BYTES ? plain(module, file) : this.evaluate(module, file);
    try {
      return require(name);
    } finally {
      extensions[".js"] = plain;
    }
  }

  private evaluate(module: NodeJS.Module, file: string): void {
    const { size, mtimeMs } = fs.statSync(file);
    const key = `${[path.basename(file), crc32(file), size, mtimeMs, v8.cachedDataVersionTag()].join("-")}.code`;
    const { folder, job } = this;
    const cachedData = folder
      ? quietly(() => unsealed(fs.readFileSync(path.join(folder, `${job}-${key}`))))
      : undefined;
    const script = new vm.Script(Module.wrap(fs.readFileSync(file, "utf8")), { filename: file, cachedData });
    const cachedBytes = cachedData && !script.cachedDataRejected ? cachedData.length : 0;
    const run = script.runInThisContext() as (...context: unknown[]) => void;
    this.entries.push({ key, cachedBytes, code: once(() => script.createCachedData()) });
    run(module.exports, createRequire(file), module, file, path.dirname(file));
  }

  /**
   * For the end of a job, when all that it needs has been compiled. An entry has only the functions that earlier runs
   * called, so a run that called many others adds them. The last file, which is the smallest, stands for all.
   */
  save(): void {
    const { folder, entries } = this;
    if (!folder) return;
    const last = entries.at(-1);
    const hasGrown = last && quietly(() => last.code().length > last.cachedBytes * GROWTH);
    const due = entries.filter(({ cachedBytes }) => hasGrown || cachedBytes === 0);
    if (due.length > 0) quietly(() => dropOtherVersions(folder, entries));
    for (const { key, code } of due) quietly(() => writeEntry(path.join(folder, `${this.job}-${key}`), code));
  }
}

function dropOtherVersions(folder: string, current: readonly CacheEntry[]): void {
  for (const name of fs.readdirSync(folder))
    if (/\.(code|bin)\b/.test(name) && !current.some(({ key }) => name.endsWith(key)))
      fs.rmSync(path.join(folder, name), { force: true, recursive: true });
}

function writeEntry(file: string, code: () => Buffer): void {
  fs.mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
  fs.accessSync(path.dirname(file), fs.constants.W_OK);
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
