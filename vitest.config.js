import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";

/** The files that start processes take longest, so they go first and the short ones fill the end. */
class ProcessesFirst extends BaseSequencer {
  async sort(files) {
    const isShort = ({ moduleId }) => Number(/\/packages\/[^/]+\/(src|test)\//.test(moduleId));
    return (await super.sort(files)).sort((a, b) => isShort(a) - isShort(b));
  }
}

export default defineConfig({
  // Tests import sibling packages from their TypeScript sources.
  ssr: { resolve: { conditions: ["@is/source"] } },
  test: {
    include: ["{packages,apps,tooling}/*/{src,test}/**/*.test.ts"],
    // No test changes a module, so files can share the ones already loaded.
    isolate: false,
    testTimeout: 120_000,
    // The default leaves a core idle.
    maxWorkers: availableParallelism(),
    sequence: { sequencer: ProcessesFirst },
    tags: [
      {
        name: "sweep",
        description:
          "Many seeds, full budgets or slow processes: run by `npm run sweeps`, and not by `npm test`",
      },
    ],
  },
});
