import { defineConfig } from "vitest/config";

// These tests install the packed package in fresh projects, so they need the npm registry.
export default defineConfig({
  test: {
    include: ["test/e2e/**/*.test.ts"],
    globalSetup: "test/e2e/pack.ts",
    testTimeout: 600_000,
    hookTimeout: 600_000,
    maxWorkers: 2,
  },
});
