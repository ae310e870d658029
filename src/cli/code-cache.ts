// Compiling the 9 MB of TypeScript inside ts-morph is a fifth of a `check`, so V8's compiled code is kept between
// runs. Node.js has a cache of its own only from version 22, and it misses the functions that are compiled late.
import { isAscii } from "node:buffer";
import { createHash } from "node:crypto";
import fs from "node:fs";
import Module, { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import v8 from "node:v8";
import vm from "node:vm";
import { crc32 } from "node:zlib";

/** Loads the compiler into the module cache. Returns a function that saves its compiled code, if that is due. */
export function preloadCompiler(job: string): () => void {
  const require = createRequire(import.meta.url);
  const common = createRequire(require.resolve("ts-morph")).resolve("@ts-morph/common");
  const file = path.join(path.dirname(common), "typescript.js");
  return fs.existsSync(file) ? preload(file, `${job}-`) : () => undefined;
}

function preload(file: string, prefix: string): () => void {
  const bytes = fs.readFileSync(file);
  const { mtimeMs } = fs.statSync(file);
  const key = createHash("sha256")
    .update([file, bytes.length, mtimeMs, v8.cachedDataVersionTag()].join())
    .digest("hex")
    .slice(0, 16);
  const folder = quietly(cacheFolder);
  const cacheFile = `${folder}/${prefix}${key}.code`;
  const cachedData = folder === undefined ? undefined : quietly(() => unsealed(fs.readFileSync(cacheFile)));
  const script = new vm.Script(Module.wrap(bytes.toString(isAscii(bytes) ? "latin1" : "utf8")), {
    filename: file,
    cachedData,
  });

  const loaded = new Module(file);
  const run = script.runInThisContext() as (...context: unknown[]) => void;
  run(loaded.exports, createRequire(file), loaded, file, path.dirname(file));
  loaded.exports = { ...loaded.exports, default: loaded.exports };
  createRequire(file).cache[file] = Object.assign(loaded, { filename: file, loaded: true });

  return () => {
    if (folder === undefined || (cachedData && !script.cachedDataRejected)) return;
    quietly(() => {
      fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
      fs.accessSync(folder, fs.constants.W_OK);
      for (const stale of fs.readdirSync(folder).filter((name) => name.startsWith(prefix)))
        fs.rmSync(path.join(folder, stale), { force: true, recursive: true });
      fs.writeFileSync(`${cacheFile}.${process.pid}`, sealed(script.createCachedData()));
      fs.renameSync(`${cacheFile}.${process.pid}`, cacheFile);
    });
  };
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
