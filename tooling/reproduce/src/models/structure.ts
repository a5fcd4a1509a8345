// Hesterberg's example 6.1: the chance that y > 2 + x²/2 − x⁹/1000, for standard normals x and y.
import { importanceSampler, mixture, normal, product } from "@is/core";
import type { PointSampler, Proposal } from "@is/core";

const PROBABILITY = 0.01697260468;
export const PLAIN_VARIANCE = PROBABILITY * (1 - PROBABILITY);

/** Table 6.2: λ, the printed efficiencies, and the true ones. */
export const DEFENSIVE_ROWS = [
  [0, ["4.95", "5.55", "4.94"], [11.5527, 12.1199, 11.518]],
  [0.05, [".84", ".94", ".84"], [1.83593, 1.91464, 1.83405]],
  [0.1, [".59", ".65", ".59"], [1.24036, 1.29611, 1.2401]],
  [0.2, [".41", ".46", ".41"], [0.818222, 0.858239, 0.817941]],
  [0.4, [".31", ".34", ".30"], [0.546816, 0.576313, 0.542624]],
  [0.6, [".29", ".31", ".27"], [0.460596, 0.485179, 0.447234]],
] as const;

export const centredAt = (...means: [number, number]): Proposal =>
  product(means.map((mean) => normal({ mean, sd: 1 })));

export const target: Proposal = centredAt(0, 0);

/** λ N(0, I) + (1 − λ) N((0, 2), I). Without its components, a mixture is not stratified. */
export const defended = (share: number): Proposal =>
  share === 0
    ? centredAt(0, 2)
    : {
        ...mixture([
          { share, proposal: target },
          { share: 1 - share, proposal: centredAt(0, 2) },
        ]),
        components: undefined,
      };

export const failureSampler = (proposal: Proposal): PointSampler =>
  importanceSampler({
    target,
    proposal,
    outputs: [{ name: "failure", range: [0, 1] }],
    evaluate([x, y], [out]) {
      for (let i = 0; i < out.length; i++)
        out[i] = Number(y[i] > 2 + x[i] ** 2 / 2 - x[i] ** 9 / 1000);
    },
  });
