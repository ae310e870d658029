import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

/** They replace `node:path`, so they cannot share modules with other files. */
const WINDOWS = "test/**/*.windows.test.ts";

export default defineConfig({
  test: {
    globalSetup: "test/support/global-setup.ts",
    setupFiles: "test/support/setup.ts",
    server: { deps: { external: [/\/dist\//] } },
    maxWorkers: Math.min(availableParallelism(), 4),
    testTimeout: 180_000,
    hookTimeout: 300_000,
    projects: [
      // Test files share a worker's loaded compiler and parsed libraries, and run the build as Node.js does.
      { extends: true, test: { name: "main", include: ["test/**/*.test.ts"], exclude: [WINDOWS], isolate: false } },
      { extends: true, test: { name: "windows", include: [WINDOWS] } },
    ],
  },
});
