import { readFileSync } from "node:fs";
import { InputError, normalSurvival } from "@is/core";
import { describe, expect, it } from "vitest";
import { fuelInventory } from "./problem.js";

const { meanAndError } = JSON.parse(
  readFileSync(new URL("fixtures/plain.json", import.meta.url), "utf8"),
) as { meanAndError: Record<string, [number, number]> };

describe("the default winter", () => {
  const { estimates, tables, notes } = fuelInventory({ seed: 1 });

  it("agrees with a long plain run in every quantity", () => {
    const found = new Map<string, (number | null)[]>();
    for (const [name, { value, stdError }] of Object.entries(estimates))
      found.set(name, [value, stdError]);
    for (const table of [tables!.curve(), tables!.months()]) {
      const places = Array.from<number | string>(table.oil ?? table.month);
      for (const name of Object.keys(table).filter((key) => `${key}StdError` in table))
        places.forEach((place, i) =>
          found.set(`${name}@${place}`, [table[name][i], table[`${name}StdError`][i]].map(Number)),
        );
    }
    const misses = Object.entries(meanAndError).filter(([name, [mean, error]]) => {
      const [value, stdError] = found.get(name)!;
      return !(Math.abs(value! - mean) <= 4 * Math.hypot(stdError!, error));
    });
    expect(misses).toEqual([]);
    for (const { relativeError } of Object.values(estimates))
      expect(relativeError).toBeLessThan(0.05);
  });

  it("beats plain sampling on outages, and says whose figures these are", () => {
    expect(estimates.outageProbability.verdict).toBe("ok");
    expect(estimates["outage>700"].gain).toBeGreaterThan(5);
    expect(notes![0]).toContain("not the dissertation's");
  });
});

it("matches the normal tail when the shortfall is linear", () => {
  const { outageProbability } = fuelInventory({
    oil: 6500,
    gasDemand: { mean: 1000, sd: 100, correlation: 0.5, perDegreeDay: 0 },
    electricDemand: { mean: 0, sd: 0, perDegreeDay: 0 },
    gas: { purchases: 0, initial: 0 },
    hydro: { mean: 0 },
    nuclear: { capacity: 0 },
    sampling: { level: 0.99999 },
    samples: 5000,
    seed: 2,
  }).estimates;
  const variance = 5 + 2 * (4 * 0.5 + 3 * 0.5 ** 2 + 2 * 0.5 ** 3 + 0.5 ** 4);
  const exact = normalSurvival(15 / Math.sqrt(variance));
  expect(Math.abs(outageProbability.value! - exact)).toBeLessThan(4 * outageProbability.stdError!);
  expect(outageProbability.relativeError).toBeLessThan(0.06);
});

it("doubts a total cost whose outages were never seen", () => {
  const { totalCost } = fuelInventory({ oil: 20_000, samples: 2000, seed: 3 }).estimates;
  expect(totalCost.warnings.map(({ code }) => code)).toContain("uncertain-outage-cost");
});

it.each([{ oil: -1 }, { gas: { initial: 900 } }, { hydro: { mean: [1, 2] } }])(
  "refuses %j",
  (input) => expect(() => fuelInventory(input)).toThrow(InputError),
);
