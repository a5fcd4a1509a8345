import { mixture, simulate } from "@is/core";
import { estimateEfficiency, withCandidates } from "@is/core/targets";
import { quadrature, simulated } from "../cells.js";
import { ESTIMATORS, variancesPerDraw } from "../models/estimators.js";
import {
  centredAt,
  defended,
  DEFENSIVE_ROWS,
  failureSampler,
  PLAIN_VARIANCE,
  target,
} from "../models/structure.js";
import { quotient, replicate } from "../replicate.js";
import type { Cell, Run, Table } from "../table.js";

const RUNS = 60;
/** The printed efficiencies of the mixture itself, and the true ones under its fixed allocation. */
const OWN = [
  ["0.08", 0.08946479],
  ["0.16", 0.1463398],
  ["0.08", 0.08669711],
] as const;
const OTHER_REGION = "The print fits a divisor of 2500, and a mixture that is not stratified.";

const sampler = failureSampler(
  mixture([
    { share: 0.1, proposal: target },
    { share: 0.6, proposal: centredAt(0, 2) },
    { share: 0.2, proposal: centredAt(3, -2) },
    { share: 0.1, proposal: centredAt(3, 0) },
  ]),
);

function ownCells({ seed, work }: Run): Cell[] {
  const ours = replicate(RUNS, (run) => {
    const tally = simulate(sampler, { samples: work(40_000), seed: `${seed} ${run}` });
    return variancesPerDraw(tally, "failure").map((one) => one / PLAIN_VARIANCE);
  });
  return OWN.map(([printed, truth], k) =>
    simulated(
      `the mixture, ${ESTIMATORS[k]}`,
      printed,
      quadrature(truth),
      ours[k],
      0.02,
      OTHER_REGION,
    ),
  );
}

/** Table 6.2 as the thesis made it: from this mixture's draws, by equations 4.53 to 4.57. */
function predictedCells({ seed, work }: Run): Cell[] {
  const candidates = DEFENSIVE_ROWS.map(([share]) => ({
    name: `λ = ${share}`,
    proposal: defended(share),
  }));
  const tally = simulate(withCandidates(sampler, { target, candidates }), {
    samples: work(400_000),
    seed,
  });
  return DEFENSIVE_ROWS.flatMap(([, printed, truths], row) =>
    ESTIMATORS.map((estimator, k) => {
      const { value, stdError } = estimateEfficiency(tally, "failure", {
        ...candidates[row],
        estimator,
      });
      const ours = quotient({ value: 1, stdError: 0 }, { value: value ?? NaN, stdError });
      const label = `predicted for ${candidates[row].name}, ${estimator}`;
      return simulated(label, printed[k], quadrature(truths[k]), ours, 0.03, OTHER_REGION);
    }),
  );
}

export const table: Table = {
  title: "Hesterberg (1988), table 6.3",
  setup:
    "Variance over that of plain sampling for P(y > 2 + x²/2 − x⁹/1000): of the table's mixture of " +
    "four normals, and of each proposal of table 6.2, as predicted from that mixture's draws.",
  slow: true,
  compute: (run) => [...ownCells(run), ...predictedCells(run)],
};
