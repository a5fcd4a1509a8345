import { exponentialFamily, minimaxShare, minimaxTilt, mixtureOfTilts } from "@is/adaptive";
import { estimate, normalSurvival, type Proposal } from "@is/core";
import { closedForm, exact, quadrature, simulated } from "../cells.js";
import { standard } from "../models/gaussian-tail.js";
import type { Table } from "../table.js";

/** κ, then λ* and the efficiency as printed and as they truly are. */
const rows = [
  [0, "1.000", 1, "1.000", 1],
  [0.674, "0.386", 0.3858562985, "0.828", 0.8279343872],
  [1.282, "0.221", 0.2212040847, "0.491", 0.4908855457],
  [1.645, "0.177", 0.1768706423, "0.306", 0.3057583352],
  [2.327, "0.133", 0.1324719789, "0.088", 0.08814022332],
  [2.576, "0.122", 0.1222946472, "0.050", 0.04960898957],
  [3.091, "0.106", 0.1061008296, "0.012", 0.0122571593],
] as const;

const family = exponentialFamily(standard);

/** The unstratified ratio estimate's variance (6.72), over that of plain Monte Carlo. */
function efficiency(proposal: Proposal, level: number, samples: number, seed: string) {
  const p = normalSurvival(level);
  const [point, logDensity] = [new Float64Array(1), new Float64Array(1)];
  function term(x: number): number {
    proposal.addLogDensity([point.fill(x)], logDensity.fill(0));
    const weight = Math.exp(standard.logPdf(x) - logDensity[0]);
    return (weight * (Number(x > level) - p) ** 2) / (p * (1 - p));
  }
  // At κ = 0 nothing is tilted and p is ½, so the term is a constant and there is nothing to simulate.
  if (level === 0) return { value: term(0), stdError: 0 };
  return estimate({
    target: standard,
    proposal: { ...proposal, dimension: 1 },
    outputs: { term },
    estimator: "integration",
    samples,
    seed,
  }).estimates.term;
}

export const table: Table = {
  title: "Hesterberg (1988), table 6.6",
  setup:
    "The minimax tilt β* and share λ* for P(X > κ) under N(0, 1), and the variance of the " +
    "unstratified ratio estimate over that of plain Monte Carlo.",
  compute: ({ seed, work }) =>
    rows.flatMap(([level, printedShare, trueShare, printedRatio, trueRatio]) => {
      const theta = minimaxTilt(family, level);
      const share = minimaxShare(family, level, normalSurvival(level));
      const proposal = mixtureOfTilts(family, [
        { theta: 0, share },
        { theta, share: 1 - share },
      ]);
      const ratio = efficiency(proposal, level, work(200_000), `${seed}/${level}`);
      return [
        exact(`κ = ${level}, β*`, String(level), closedForm(level), theta),
        exact(`κ = ${level}, λ*`, printedShare, closedForm(trueShare), share),
        simulated(`κ = ${level}, efficiency`, printedRatio, quadrature(trueRatio), ratio, 0.01),
      ];
    }),
};
