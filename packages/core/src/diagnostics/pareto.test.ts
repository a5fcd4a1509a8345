import { expect, test } from "vitest";
import { expectClose } from "../../test/numbers.js";
import { tallyOf } from "../../test/tallies.js";
import { createRng, weightDiagnostics } from "../index.js";
import { confirmedShape, tailShape } from "./pareto.js";

test.each([0.2, 0.7, 1.5])("the fit recovers a Pareto shape of %d", (k) => {
  const rng = createRng(k);
  const logWeights = Array.from({ length: 100_000 }, () => -k * Math.log(rng.uniform()));
  const { paretoK } = weightDiagnostics(tallyOf(logWeights, [logWeights]));
  // The fit has the variance (1 + k)²/M of maximum likelihood, here with M = 949.
  expectClose(paretoK, k, 0, (4 * (1 + k)) / Math.sqrt(949));
});

test("k agrees with R's loo", () => {
  // loo::psis(2 * qlogis((1:1000 - 0.5) / 1000) / 3, r_eff = 1)$diagnostics$pareto_k
  const ranks = Array.from({ length: 1000 }, (_, i) => (i + 0.5) / 1000);
  const logWeights = ranks.map((p) => (2 * Math.log(p / (1 - p))) / 3);
  expectClose(weightDiagnostics(tallyOf(logWeights, [ranks])).paretoK, 0.632486038170751, 1e-10);
});

test("a huge k stands for a true tail, and falls for a cluster at the cut", () => {
  const ranks = (count: number) => Array.from({ length: count }, (_, i) => (i + 0.5) / count);
  const heavy = Float64Array.from(ranks(2000), (p) => -3 * Math.log(p));
  // Two standard errors of a fit to 45 values.
  expectClose(confirmedShape(heavy, 2000), 3, 0, (2 * (1 + 3)) / Math.sqrt(45));
  const cluster = ranks(1930).map((p) => 1e-3 * p);
  const exponential = ranks(70).map((p) => Math.log(1 - Math.log(p)));
  const clustered = Float64Array.from([...cluster, ...exponential]);
  expect(tailShape(clustered, 2000)).toBeGreaterThan(2.5);
  expect(confirmedShape(clustered, 2000)).toBeLessThan(0.3);
});
