import { test } from "vitest";
import { expectClose } from "../../test/numbers.js";
import { tallyOf } from "../../test/tallies.js";
import { createRng, weightDiagnostics } from "../index.js";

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
