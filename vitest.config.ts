import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/global-setup.ts",
    setupFiles: "test/support/setup.ts",
    // Test files share a worker's loaded compiler and parsed libraries, and run the build as Node.js does.
    isolate: false,
    server: { deps: { external: [/\/dist\//] } },
    maxWorkers: Math.min(availableParallelism(), 4),
    testTimeout: 180_000,
    hookTimeout: 300_000,
  },
});
