import { describe, expect, test } from "vitest";
import { buildSystem, type AvailabilityInput } from "./input.js";
import { availability } from "./problem.js";

/** Stationary masses by state reduction (Grassmann, Taksar and Heyman), which never subtracts. */
function stationary(rates: number[][]): number[] {
  for (let k = rates.length - 1; k > 0; k--) {
    const out = rates[k].slice(0, k).reduce((a, b) => a + b);
    for (let i = 0; i < k; i++) {
      rates[i][k] /= out;
      for (let j = 0; j < k; j++) rates[i][j] += rates[i][k] * rates[k][j];
    }
  }
  const mass = [1];
  for (let k = 1; k < rates.length; k++)
    mass.push(mass.reduce((s, m, i) => s + m * rates[i][k], 0));
  return mass;
}

function solveChain(input: AvailabilityInput): { unavailability: number; mttf: number } {
  const { groups, crews, fatal } = buildSystem(input);
  const size = groups.reduce((n, { count }) => n * (count + 1), 1);
  const isDown: boolean[] = [];
  const rates = Array.from({ length: size }, (_, state) => {
    const row = Array.from({ length: size }, () => 0);
    let [stride, level] = [1, 0];
    for (const { count, failureRate, repairRate } of groups) {
      const failed = Math.floor(state / stride) % (count + 1);
      if (failed < count) row[state + stride] = (count - failed) * failureRate;
      if (failed > 0)
        row[state - stride] = Math.max(0, Math.min(failed, crews - level)) * repairRate;
      level += failed;
      stride *= count + 1;
    }
    isDown.push(level >= fatal);
    return row;
  });
  const odds = (mass: number[]) =>
    mass.reduce((s, m, i) => s + (isDown[i] ? 0 : m), 0) /
    mass.reduce((s, m, i) => s + (isDown[i] ? m : 0), 0);
  // If a failed system is replaced in unit time, the odds of being up are the mean time to failure.
  const renewed = rates.map((row, i) => row.map((rate, j) => (isDown[i] ? Number(j === 0) : rate)));
  return { unavailability: 1 / (1 + odds(stationary(rates))), mttf: odds(stationary(renewed)) };
}

const equal = (components: number, required: number, failureRate: number, crews?: number) => ({
  components,
  required,
  failureRate,
  repairRate: 1,
  crews,
});
const list = (required: number, crews: number, ...rows: number[][]) => ({
  components: rows.map(([count, failureRate, repairRate]) => ({ count, failureRate, repairRate })),
  required,
  crews,
});

describe("against the exact chain", () => {
  test.each<[string, AvailabilityInput]>([
    ["one component", equal(1, 1, 1e-6)],
    ["a parallel pair", equal(2, 1, 1e-7, 1)],
    ["20 of 40, rare failures", equal(40, 20, 1e-3, 3)],
    ["10 of 50, common failures", equal(50, 10, 0.5)],
    ["mostly down", equal(30, 18, 1)],
    ["unequal rates", list(2, 1, [1, 1e-3, 1], [2, 1e-5, 0.1], [2, 1e-4, 2])],
    ["unequal rates, 24 components", list(14, 4, [12, 1e-3, 1], [12, 2e-4, 0.1])],
    ["a slow repair that waits for the crew", list(1, 1, [2, 2e-5, 0.3], [1, 3e-6, 0.02])],
    ["three groups, two crews", list(10, 2, [6, 1e-2, 2], [6, 1e-3, 0.1], [6, 3e-3, 0.5])],
  ])("%s", (_, input) => {
    const { estimates } = availability({ ...input, samples: 10_000, seed: 1 });
    for (const [name, exact] of Object.entries(solveChain(input))) {
      const { value, stdError, relativeError, verdict, reference } = estimates[name];
      expect(Math.abs(value! - exact)).toBeLessThan(4 * stdError!);
      expect(relativeError).toBeLessThan(0.08);
      expect(verdict).toBe("ok");
      if (typeof input.components === "number") expect(reference!.value / exact).toBeCloseTo(1, 9);
    }
  });

  // A rare failure before the first cycle can get this one's mean time to failure flagged as skewed.
  test.each([1, 2, 3])("unequal and common, seed %i", (seed) => {
    const input = list(5, 20, [10, 0.3, 1], [10, 0.2, 0.4]);
    const { estimates } = availability({ ...input, samples: 10_000, seed });
    for (const [name, exact] of Object.entries(solveChain(input))) {
      const { value, stdError, relativeError } = estimates[name];
      expect(Math.abs(value! - exact)).toBeLessThan(4 * stdError!);
      expect(relativeError).toBeLessThan(0.02);
    }
  });
});

test("a system of too many states for an importance is tuned by a pilot", () => {
  const rows = Array.from({ length: 14 }, (_, k) => [1, 1e-5 * (k + 1), k % 2 ? 0.02 : 0.3]);
  // With a crew each, the components are independent: convolve their numbers down.
  const law = rows.reduce(
    (below, [, failure, repair]) => {
      const down = failure / (failure + repair);
      return [...below, 0].map((mass, k) => mass * (1 - down) + (below[k - 1] ?? 0) * down);
    },
    [1],
  );
  const exact = law.slice(3).reduce((a, b) => a + b);
  const { value, stdError } = availability({ ...list(12, 14, ...rows), samples: 6000, seed: 1 })
    .estimates.unavailability;
  expect(Math.abs(value! - exact)).toBeLessThan(4 * stdError!);
  expect(stdError).toBeLessThan(0.08 * exact);
});

test("a component too slow for the run is flagged", () => {
  const input = list(2, 3, [2, 1e-2, 1], [1, 1e-9, 1e-3]);
  const slow = list(2, 3, [2, 1e-2, 1], [1, 1e-7, 2e-6]);
  const codes = (system: AvailabilityInput) =>
    availability({ ...system, samples: 300, seed: 1 }).estimates.mttf.warnings.map((w) => w.code);
  expect(codes(input)).not.toContain("slow-component");
  expect(codes(slow)).toContain("slow-component");
});

test("bad input is refused", () => {
  expect(() => availability(equal(3, 4, 0.1))).toThrow(/only 3 components/);
  expect(() => availability(equal(3, 2, -1))).toThrow(/-1/);
  expect(() => availability({ components: 3, required: 2 })).toThrow(/need this rate/);
});
