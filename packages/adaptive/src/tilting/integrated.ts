import { scratchColumns, type Distribution, type Proposal } from "@is/core";
import { largest } from "@is/math";
import { integrationCells, WEIGHTS, type Cell, type Tilting } from "./cells.js";
import { tiltedProposal, weightedMoments, type Tilt } from "./tilt.js";

/** Headroom for a peak between a cell's nodes, as a share of the cell's rise and at most 1 in logs. */
const HEADROOM = 0.125;

/** Rejection from a staircase over the normal scores. The staircase affects only the speed. */
function rejectionDraws({ base, theta, centre }: Tilting, all: Cell[]): Proposal["draw"] {
  const cells = all.filter(({ top }) => top > -Infinity);
  const starts = Float64Array.from(cells, ({ start }) => start);
  const widths = Float64Array.from(cells, ({ width }) => width);
  const roofs = Float64Array.from(cells, (c) => c.top + Math.min(1, HEADROOM * (c.top - c.bottom)));
  const peak = largest(roofs);
  let total = 0;
  const ends = roofs
    .map((roof, k) => (total += widths[k] * Math.exp(roof - peak)))
    .map((end) => end / total);
  // A guide table (Chen and Asau 1974) finds a cell in constant time.
  const guide = new Uint32Array(4 * cells.length);
  for (let slot = 0, k = 0; slot < guide.length; guide[slot++] = k)
    while (ends[k] < slot / guide.length) k++;

  const scratch = scratchColumns(3);
  return (rng, [out]) => {
    for (let filled = 0; filled < out.length;) {
      const [picks, values, hurdles] = scratch(out.length - filled);
      rng.fillUniform(picks);
      rng.fillUniform(values);
      rng.fillExponential(hurdles);
      for (let i = 0; i < picks.length; i++) {
        let k = guide[Math.floor(picks[i] * guide.length)];
        while (ends[k] < picks[i]) k++;
        const z = starts[k] + widths[k] * values[i];
        values[i] = z;
        hurdles[i] = roofs[k] + (z * z) / 2 - hurdles[i];
      }
      base.fromNormal(values, values);
      for (let i = 0; i < values.length; i++)
        if (theta * (values[i] - centre) >= hurdles[i]) out[filled++] = values[i];
    }
  };
}

/** The tilt of any continuous distribution: moments by quadrature, and exact draws by rejection. */
export function integratedTilt(base: Distribution, theta: number): Tilt {
  const tilting = { base, theta, centre: base.quantile(0.5) };
  const cells = integrationCells(tilting);
  const { mean, variance, ...sum } = weightedMoments(
    cells.flatMap(({ values }) => [...values]),
    cells.flatMap(({ logs, width }) => logs.map((log, k) => log + Math.log(width * WEIGHTS[k]))),
  );
  const cumulant = sum.cumulant + theta * tilting.centre - Math.log(2 * Math.PI) / 2;
  return {
    cumulant,
    mean,
    variance,
    proposal: () => tiltedProposal(base, theta, cumulant, rejectionDraws(tilting, cells)),
  };
}
