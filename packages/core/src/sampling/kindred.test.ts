import { describe, expect, test } from "vitest";
import { expectClose, expectShare, logDensities } from "../../test/numbers.js";
import {
  createColumns,
  createRng,
  exponential,
  gamma,
  importanceSampler,
  lognormal,
  mixture,
  normal,
  product,
  truncate,
  weibull,
  type Distribution,
} from "../index.js";

const SIZE = 5001;

const PAIRS: [string, Distribution, Distribution][] = [
  ["lognormals", lognormal({ meanLog: 0, sdLog: 0.3 }), lognormal({ meanLog: 1, sdLog: 0.5 })],
  ["Weibulls of one shape", weibull({ shape: 1.5, scale: 2 }), weibull({ shape: 1.5, scale: 5 })],
  ["Weibulls of two shapes", weibull({ shape: 1.5, scale: 2 }), weibull({ shape: 1, scale: 5 })],
  ["very flat Weibulls", weibull({ shape: 0.1, scale: 2 }), weibull({ shape: 0.1, scale: 50 })],
  ["gammas of one shape", gamma({ shape: 2.5, scale: 1 }), gamma({ shape: 2.5, scale: 2 })],
  ["gammas of two shapes", gamma({ shape: 2.5, scale: 1 }), gamma({ shape: 4, scale: 1 })],
  ["an exponential and a gamma", exponential({ rate: 2 }), gamma({ shape: 1, scale: 3 })],
  ["an exponential and a normal", exponential({ rate: 2 }), normal({ mean: 1, sd: 2 })],
  [
    "a truncated lognormal",
    truncate(lognormal({ meanLog: 0, sdLog: 1 }), { upper: 3 }),
    lognormal({ meanLog: 1, sdLog: 1 }),
  ],
];

describe.each(PAIRS)("%s", (_, law, shifted) => {
  const target = product([law, law, law]);
  const parts = [product([shifted, shifted, law]), target];
  const proposal = mixture(parts.map((part, k) => ({ share: [0.9, 0.1][k], proposal: part })));
  const sampler = importanceSampler({
    target,
    proposal,
    outputs: [{ name: "x" }],
    evaluate: ([x], [out]) => out.set(x),
  });

  test.each([0, 1])(
    "part %d is drawn from its law, and weighed as the densities say",
    (stratum) => {
      const [logWeights, x] = createColumns(2, SIZE);
      const batch = { size: SIZE, stratum, logWeights: [logWeights], outputs: [x] };
      const points = [...sampler.sample(createRng(1), batch)];
      expect(x).toEqual(points[0]);
      const drawnFrom = [shifted, law][stratum];
      for (const p of [0.05, 0.5, 0.95]) expectShare(x, (each) => each < drawnFrom.quantile(p), p);
      const [above, below] = [logDensities(target, points), logDensities(proposal, points)];
      for (let i = 0; i < SIZE; i += 10)
        expectClose(logWeights[i], above[i] - below[i], 1e-11, 1e-11);
    },
  );
});
