import { estimateOutput, NO_ESTIMATE, warned } from "@is/core";
import type { Estimate, Sampler, Tally } from "@is/core";
import { warning } from "../warnings.js";
import type { Link } from "./link.js";

export const pointName = (ebN0Db: number): string => `ber@${ebN0Db}`;

/** Each point is a stratum, so that one evaluation is one transmission at one point. */
export function curveSampler(points: readonly number[], links: readonly Link[]): Sampler {
  const logCount = Math.log(links.length);
  return {
    outputs: points.map((point, weight) => ({ name: pointName(point), range: [0, 1], weight })),
    normalization: "partial",
    strata: links.map(() => 1 / links.length),
    cost: Math.max(...links.map(({ cost }) => cost)) + 10 * links.length,
    sample(rng, { stratum, logWeights, outputs }) {
      for (let j = 0; j < links.length; j++) {
        if (j === stratum) continue;
        logWeights[j].fill(-Infinity);
        outputs[j].fill(0);
      }
      const own = logWeights[stratum];
      links[stratum].sample(rng, own, outputs[stratum]);
      for (let i = 0; i < own.length; i++) own[i] += logCount;
    },
  };
}

/** A point without errors has no rate. A plain run still bounds it, as (1 − rate)ⁿ ≥ P(no error). */
function unseen(transmissions: number, plain: boolean): Estimate {
  const bound = plain && transmissions > 0 ? -Math.expm1(Math.log(0.05) / transmissions) : null;
  const remedy =
    bound === null
      ? "Use more samples."
      : `It is below ${bound.toPrecision(2)} with 95% confidence. Use method: auto, or more samples.`;
  const message = `No error was seen in ${transmissions} transmissions, so the rate is not known. ${remedy}`;
  const interval = bound === null ? null : ([0, bound] as const);
  return warned({ ...NO_ESTIMATE, interval }, warning("no-hits", "unreliable", message));
}

/** The rate at one point. Its gain compares with plain simulation of that point alone. */
export function estimatePoint(tally: Tally, index: number, plain: boolean): Estimate {
  const transmissions = tally.outputs[index].strata[index].count;
  const estimate = estimateOutput(tally, index);
  if (estimate.warnings.some(({ code }) => code === "no-hits")) return unseen(transmissions, plain);
  const { gain } = estimate;
  return gain ? { ...estimate, gain: (gain * tally.count) / transmissions } : estimate;
}
