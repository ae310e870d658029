import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";

/** They replace `node:path`, so they cannot share modules with other files. */
const WINDOWS = "test/**/*.windows.test.ts";

/** Without figures from an earlier run the order goes by size, and these files are small but take longest. */
const SLOWEST = /\/(fixtures\/|properties|manual|plugin)[^/]*\.test\.ts$/;

class SlowestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number => (SLOWEST.test(moduleId) ? 0 : 1);
    return (await super.sort(files)).toSorted((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  test: {
    globalSetup: "test/support/global-setup.ts",
    setupFiles: "test/support/setup.ts",
    server: { deps: { external: [/\/dist\//] } },
    maxWorkers: Math.min(availableParallelism(), 4),
    sequence: { sequencer: SlowestFirst },
    testTimeout: 180_000,
    hookTimeout: 300_000,
    projects: [
      // Test files share a worker's loaded compiler and parsed libraries, and run the build as Node.js does.
      { extends: true, test: { name: "main", include: ["test/**/*.test.ts"], exclude: [WINDOWS], isolate: false } },
      { extends: true, test: { name: "windows", include: [WINDOWS] } },
    ],
  },
});
