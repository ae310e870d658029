// The build bundles this file into `worker.cjs`, because a thread starts sooner without the loader of ES modules.
import { fileURLToPath } from "node:url";
import { workerData } from "node:worker_threads";
import { CodeCache } from "../src/api/thread/code-cache.js";
import type * as Jobs from "./jobs.js";

const cache = new CodeCache(workerData as string);
cache.require("ts-morph");
const jobs = cache.require(fileURLToPath(new URL("jobs.cjs", import.meta.url))) as typeof Jobs;
void jobs.run(() => cache.save());
