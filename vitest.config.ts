import { defineConfig } from "vitest/config";

// Most tests run the built CLI on a real directory, so they take seconds.
export default defineConfig({ test: { include: ["test/**/*.test.ts"], testTimeout: 180_000, hookTimeout: 300_000 } });
