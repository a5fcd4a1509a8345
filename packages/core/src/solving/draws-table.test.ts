import { describe, expect, it } from "vitest";
import {
  estimateAll,
  solve,
  tallyDraws,
  type Layout,
  type RunOptions,
  type Sampler,
  type Tally,
} from "../index.js";

/** Uniform draws, stratum h covering [h, h + 1), with a second column of weights and a hidden output. */
function run(layout: Partial<Layout>, options: RunOptions) {
  const sampler: Sampler = {
    outputs: [{ name: "x" }, { name: "\0hidden" }, { name: "block", weight: 1 }],
    normalization: "unnormalized",
    ...layout,
    sample(rng, { size, stratum, logWeights, outputs }) {
      const shared = layout.blockSize ? rng.uniform() : 0;
      for (let i = 0; i < size; i++) {
        const x = stratum + shared + rng.uniform();
        logWeights.forEach((column, k) => (column[i] = x < 0.1 ? -Infinity : -x / (k + 1)));
        for (const column of outputs) column[i] = x < 0.1 ? NaN : x;
      }
    },
  };
  const problem = {
    name: "test/uniform",
    defaultSamples: () => 1e6,
    plan: () => ({ plan: null, evaluations: 0 }),
    sampler: () => sampler,
    summarise: (_: null, tally: Tally) => ({
      method: `${tally.draws.length} batches seen`,
      estimates: estimateAll(tally),
      diagnostics: { ess: null, paretoK: null, meanWeight: null },
      details: {},
    }),
  };
  return solve(problem, null, { seed: 1, ...options });
}

describe("kept draws", () => {
  it.each<Partial<Layout>>([
    {},
    { strata: [0.9999, 0.0001] },
    { blockSize: 64 },
    { strata: [0.83, 0.17], blockSize: 64 },
  ])("change no estimate, and give it back in any order of rows: %j", (layout) => {
    const kept = run(layout, { samples: 6400, keepDraws: true });
    const { estimates, method } = run(layout, { samples: 6400 });
    expect(kept).toMatchObject({ estimates, method });
    const table = kept.tables!.draws() as Record<string, Float64Array>;
    expect(Object.keys(table).slice(0, 4)).toEqual([
      "logWeight",
      "x",
      "output block",
      "logWeight@output block",
    ]);
    const mixed = (name: string) => table[name]?.map((_, row, all) => all[(row * 37) % 6400]);
    const again = estimateAll(
      tallyDraws({
        logWeights: mixed("logWeight"),
        outputs: { x: mixed("x"), block: mixed("output block") },
        ownLogWeights: { block: mixed("logWeight@output block") },
        stratum: mixed("stratum"),
        block: mixed("block"),
      }),
    );
    for (const name of ["x", "block"]) {
      expect(again[name].value).toBeCloseTo(estimates[name].value!, 12);
      expect(again[name].stdError).toBeCloseTo(estimates[name].stdError!, 12);
    }
  });

  it("stay out of the JSON and of a clone", () => {
    const result = run({}, { samples: 100, keepDraws: true });
    expect(JSON.stringify(result)).not.toContain("tables");
    expect(structuredClone(result).tables).toBeUndefined();
  });

  it("limit a budget of ours, and refuse one of the user's", () => {
    expect(run({}, { relativeError: 0.01, keepDraws: true }).details.stopped).toBe("precision");
    expect(() => run({}, { samples: 1e9, keepDraws: true })).toThrow("room for 10000000");
  });
});
