import { describe, expect, test } from "vitest";
import { expectClose } from "../../test/numbers.js";
import { defensive, defineDensity, estimate, exponential, mixture, normal } from "../index.js";
import { product, studentT, truncate, uniform, weibull } from "../index.js";

const target = normal({ mean: 0, sd: 1 });
const shifted = (mean) => normal({ mean, sd: 1 });
/** P(Z > z), from mpmath. */
const TAIL = { 3: 1.3498980316300946e-3, 5: 2.866515718791939e-7, 11: 1.910659574498676e-28 };

function expectCovers({ value, stdError, verdict }, exact, largestError) {
  expect(verdict).toBe("ok");
  expect(stdError).toBeLessThan(largestError);
  expectClose(value, exact, 0, 5 * stdError);
}

const codes = ({ warnings }) => warnings.map(({ code }) => code);

describe("sound proposals", () => {
  test("auto takes integration for a rare event and regression for its complement", () => {
    const { estimates } = estimate({
      target,
      proposal: defensive(shifted(5), target, 0.1),
      events: { tail: (x) => x > 5, body: (x) => x <= 5 },
      seed: 1,
    });
    expectCovers(estimates.tail, TAIL[5], 0.01 * TAIL[5]);
    expectCovers(estimates.body, 1 - TAIL[5], 0.01 * TAIL[5]);
    expect([estimates.tail.estimator, estimates.body.estimator]).toEqual([
      "integration",
      "regression",
    ]);
    for (const { gain, stdError } of Object.values(estimates))
      expectClose(gain, TAIL[5] / (1e5 * stdError ** 2), 0.05);
  });

  test("a pure shift far into the tail is not blamed for its mean weight", () => {
    const run = estimate({ target, proposal: shifted(11), events: { p: (x) => x > 11 }, seed: 2 });
    expectCovers(run.estimates.p, TAIL[11], 0.02 * TAIL[11]);
  });

  test("an unnormalised target is self-normalised, and refuses integration", () => {
    const options = {
      target: defineDensity({ dimension: 1, logDensity: (x) => 1500 - x ** 2 / 2 }),
      proposal: studentT({ df: 4 }),
      outputs: { square: (x) => x * x },
      seed: 3,
    };
    expectCovers(estimate(options).estimates.square, 1, 0.005);
    expect(() => estimate({ ...options, estimator: "integration" })).toThrow("Use ratio");
  });

  test("products cancel shared factors, and a part may stray outside the support", () => {
    const [shared, unit] = [weibull({ shape: 2, scale: 1 }), uniform({ min: 0, max: 1 })];
    const joint = product([normal({ mean: 1, sd: 2 }), shared, unit]);
    const proposal = mixture([
      { share: 2, proposal: product([normal({ mean: 7, sd: 3 }), shared, shifted(0.5)]) },
      { share: 1, proposal: product([normal({ mean: 7, sd: 2 }), shared, unit]) },
    ]);
    const { estimates } = estimate({
      target: joint,
      proposal: defensive(proposal, joint),
      outputs: { y: ([x, w, u]) => (x > 7 ? w * w * Math.sqrt(u) : 0) },
      seed: 4,
    });
    expectCovers(estimates.y, (TAIL[3] * 2) / 3, 0.02 * TAIL[3]);
  });

  test(
    "stratified intervals cover 95% of the time, and match the spread over seeds",
    { tags: "sweep" },
    () => {
      const runs = 400;
      const proposal = defensive(shifted(3), target, 0.5);
      for (const estimator of ["integration", "ratio", "regression"]) {
        const scores = Array.from({ length: runs }, (_, seed) => {
          const events = { p: (x) => x > 3 };
          const { p } = estimate({
            target,
            proposal,
            events,
            estimator,
            samples: 1000,
            seed,
          }).estimates;
          return (p.value - TAIL[3]) / p.stdError;
        });
        const covered = scores.filter((z) => Math.abs(z) < 1.96).length / runs;
        expectClose(covered, 0.95, 0, 4 * Math.sqrt((0.95 * 0.05) / runs));
        expectClose(scores.reduce((sum, z) => sum + z * z, 0) / runs, 1, 4 * Math.sqrt(2 / runs));
      }
    },
  );

  test("a precision stops the run early", () => {
    const events = { p: (x) => x > 5 };
    const run = estimate({ target, proposal: shifted(5), events, relativeError: 0.01, seed: 0 });
    expectCovers(run.estimates.p, TAIL[5], 0.0105 * TAIL[5]);
    expect(run.estimates.p.relativeError).toBeGreaterThan(0.008);
    expect(run.details.stopped).toBe("precision");
  });
});

describe("unsound runs are flagged", () => {
  test("no hits is never 0 ± 0, and never precise", () => {
    const options = { target, proposal: target, samples: 1e4, relativeError: 0.1, seed: 5 };
    const { p } = estimate({ ...options, events: { p: (x) => x > 6 } }).estimates;
    expect(p).toMatchObject({ value: 0, stdError: null, verdict: "unreliable" });
    expect(codes(p)).toEqual(["no-hits", "precision-not-reached"]);
    expectClose(p.interval[1], 2.995e-4, 1e-3);
  });

  test("a handful of hits", () => {
    const events = { p: (x) => x > 3 };
    const { p } = estimate({ target, proposal: target, events, samples: 4000, seed: 6 }).estimates;
    expect(codes(p)).toEqual(["few-effective-draws"]);
  });

  test("a proposal whose tail is too light", () => {
    const flagged = Array.from({ length: 20 }, (_, seed) =>
      estimate({
        target: exponential({ rate: 2 }),
        proposal: weibull({ shape: 2, scale: 0.5 }),
        outputs: { cube: (x) => x ** 3 },
        samples: 1e4,
        seed,
      }),
    ).filter(({ estimates }) => codes(estimates.cube).includes("heavy-tail"));
    expect(flagged.length).toBeGreaterThanOrEqual(18);
  });

  test("a proposal that misses part of the support", () => {
    const proposal = truncate(target, { lower: -1 });
    const { square } = estimate({
      target,
      proposal,
      outputs: { square: (x) => x * x },
      seed: 7,
    }).estimates;
    expect(square).toMatchObject({ verdict: "unreliable", warnings: [{ code: "mean-weight" }] });
  });

  test("a function that returns nothing is an error, not a 0", () => {
    expect(() => estimate({ target, proposal: target, outputs: { y: () => null } })).toThrow("NaN");
  });
});

test("a misspelt option is refused, not ignored", () => {
  const options = { target, proposal: target, events: { above: (x) => x > 0 }, sample: 1e6 };
  expect(() => estimate(options)).toThrow('Did you mean "samples"?');
});
