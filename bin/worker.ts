import { fileURLToPath } from "node:url";
import { workerData } from "node:worker_threads";
import { CodeCache } from "../src/cli/code-cache.js";
import type { Job } from "../src/cli/messages.js";
import type * as Jobs from "./jobs.js";

const cache = new CodeCache((workerData as Job).name);
cache.loadCompiler();
const jobs: typeof Jobs = cache.load(fileURLToPath(new URL("jobs.cjs", import.meta.url))).exports;
await jobs.run(() => cache.save());
