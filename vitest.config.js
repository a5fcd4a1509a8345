import { defineConfig } from "vitest/config";

export default defineConfig({
  // Tests import sibling packages from their TypeScript sources.
  ssr: { resolve: { conditions: ["@is/source"] } },
  test: {
    include: ["{packages,apps,tooling}/*/{src,test}/**/*.test.ts"],
    // No test changes a module, so files can share the ones already loaded.
    isolate: false,
    testTimeout: 120_000,
    maxWorkers: "100%",
  },
});
