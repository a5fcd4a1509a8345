import { expect, it } from "vitest";
import { estimateOutput, normal, poolDraws, polysample, uniform } from "../index.js";

const [left, right] = [0, 2].map((mean) => normal({ mean, sd: 1 }));

it("answers for other targets, with unequal shares", () => {
  const { estimates, evaluations } = polysample({
    distributions: { left, right },
    shares: { left: 3, right: 1 },
    targets: { right, between: normal({ mean: 1, sd: 1 }), far: normal({ mean: 9, sd: 1 }) },
    outputs: { square: (x) => x * x },
    samples: 20_000,
    seed: 1,
  });
  expect(evaluations).toBe(20_000);
  for (const [name, truth] of Object.entries({ "square@right": 5, "square@between": 2 })) {
    const { value, stdError, verdict } = estimates[name];
    expect(Math.abs(value! - truth)).toBeLessThan(4 * stdError!);
    expect(stdError).toBeLessThan(0.02 * truth);
    expect(verdict).toBe("ok");
  }
  expect(estimates["square@far"].verdict).toBe("unreliable");
});

const drawn = (distribution: typeof left, x: number[]) => ({
  distribution,
  points: [x],
  outputs: { x },
});

it("weighs existing draws by (4.69), with errors within samples", () => {
  const samples = [
    [-1, 0.5, 1.2],
    [0.8, 1.5, 2.2, 3, 2.6],
  ];
  const terms = samples.map((xs) => xs.map((x) => (8 * x) / (3 + 5 * Math.exp(2 * x - 2))));
  const sum = (values: number[]): number => values.reduce((a, b) => a + b);
  const spread = (y: number[]): number =>
    (y.length * sum(y.map((term) => (term - sum(y) / y.length) ** 2))) / (y.length - 1);
  const tally = poolDraws({
    samples: { left: drawn(left, samples[0]), right: drawn(right, samples[1]) },
  });
  const { value, stdError } = estimateOutput(tally, "x@left", { estimator: "integration" });
  expect(value).toBeCloseTo(sum(terms.flat()) / 8, 10);
  expect(stdError).toBeCloseTo(Math.sqrt(sum(terms.map(spread))) / 8, 10);
});

it("refuses draws that their distribution cannot have made", () => {
  const unit = uniform({ min: 0, max: 1 });
  expect(() => poolDraws({ samples: { a: drawn(unit, [0.5, 2]) } })).toThrow(
    /Draw 1 has log density/,
  );
  expect(() => poolDraws({ samples: { a: drawn(unit, [0.5, NaN]) } })).toThrow(/is NaN/);
});
