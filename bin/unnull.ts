#!/usr/bin/env node
import type { Jobs } from "../src/api/thread/messages.js";
import type { Thread } from "../src/api/thread/start.js";

const args = process.argv.slice(2);
const start = async (job: keyof Jobs): Promise<Thread> => (await import("../src/api/thread/start.js")).startThread(job);

// The compiler loads while the command line and the settings are read.
const [command] = args;
const willWork = (command === "migrate" || command === "check") && !args.includes("--help") && !args.includes("-h");
const early = willWork ? [await start(command)] : [];

const { main } = await import("../src/cli/main.js");
await main(args, async (job) => early.pop() ?? start(job));
