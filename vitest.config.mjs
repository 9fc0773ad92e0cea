import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    exclude: ["test/e2e/**"],
    // The default leaves a core idle, which doubles the time on a small machine.
    maxWorkers: "100%",
    // Most tests run the real compiler.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Node loads the built package itself, so tests and compiled fixtures share one copy.
    server: { deps: { external: [/\/dist\//, /\/\.scratch\//] } },
  },
});
