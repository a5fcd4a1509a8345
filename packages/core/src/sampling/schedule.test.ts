import fc from "fast-check";
import { expect, test } from "vitest";
import { schedule } from "./schedule.js";

test("a schedule spends its draws, and gives each stratum its share and at least two", () => {
  const parts = fc.array(fc.integer({ min: 1, max: 1000 }), { minLength: 1, maxLength: 8 });
  const costs = fc.constantFrom(50, 1e5, 1e9);
  fc.assert(
    fc.property(parts, fc.integer({ min: 16, max: 20_000 }), costs, (sizes, draws, cost) => {
      const strata = sizes.map((size) => size / sizes.reduce((a, b) => a + b));
      const totals = strata.map(() => 0);
      for (const { counts } of schedule({ strata, cost }, draws))
        counts.forEach((count, h) => (totals[h] += count));
      expect(totals.reduce((a, b) => a + b)).toBe(draws);
      for (const [h, total] of totals.entries()) {
        expect(total).toBeGreaterThanOrEqual(2);
        expect(Math.abs(total - strata[h] * draws)).toBeLessThanOrEqual(2 * strata.length);
      }
    }),
    { seed: 1, numRuns: 60 },
  );
});
