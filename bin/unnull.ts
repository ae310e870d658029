#!/usr/bin/env node
import { main } from "../src/cli/main.js";

await main(process.argv.slice(2), new URL("worker.js", import.meta.url));
