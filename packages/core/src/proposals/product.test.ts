import { expect, test } from "vitest";
import { defensive, defineDensity, estimate, normal, normalSurvival, product } from "../index.js";

const standard = normal({ mean: 0, sd: 1 });

test("a mixture can be a factor, under joint and separate weights", () => {
  const factor = defensive(normal({ mean: 3, sd: 1 }), standard, 0.2);
  const { estimates } = estimate({
    target: product([standard, standard]),
    proposal: product([factor, factor]),
    events: { both: ([x, y]) => x > 3 && y > 3, first: ([x]) => x > 3 },
    weights: { first: { inputs: [0] } },
    samples: 20_000,
    seed: 1,
  });
  const truth = { both: normalSurvival(3) ** 2, first: normalSurvival(3) };
  for (const [name, value] of Object.entries(truth)) {
    expect(estimates[name].relativeError).toBeLessThan(0.04);
    expect(Math.abs(estimates[name].value - value)).toBeLessThan(4 * estimates[name].stdError);
  }
});

test("a factor that is not one drawable coordinate is refused", () => {
  expect(() => product([standard, product([standard, standard])])).toThrow("has 2 dimensions");
  const density = defineDensity({ dimension: 1, normalized: true, logDensity: () => 0 });
  expect(() => product([density])).toThrow("able to draw");
});
