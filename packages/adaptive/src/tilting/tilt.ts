import type { Distribution, Proposal } from "@is/core";
import { largest, sumOf } from "@is/math";

/** The laws g(x) = f(x) · exp(θ·S(x) − cumulant(θ)) for a statistic S: Hesterberg (1988), (6.50). */
export interface ExponentialFamily {
  /** θ may be 0, or strictly between these. An end is 0 where the tail is too heavy to tilt. */
  readonly domain: readonly [number, number];
  /** The least and greatest values of S, which may be infinite. */
  readonly range: readonly [number, number];
  /** log E[exp(θS)]. */
  cumulant(theta: number): number;
  /** The mean of S under the tilt, which is the cumulant's slope. */
  mean(theta: number): number;
  variance(theta: number): number;
  /** At θ = 0 this is the original distribution itself. */
  tilted(theta: number): Proposal;
}

/** One member of a family. Searches need only its moments, so the proposal is built on demand. */
export interface Tilt {
  readonly cumulant: number;
  readonly mean: number;
  readonly variance: number;
  proposal(): Proposal;
}

/** The tilted density by its definition, with a way to draw from it. */
export function tiltedProposal(
  base: Distribution,
  theta: number,
  cumulant: number,
  draw: Proposal["draw"],
): Proposal & Pick<Distribution, "discrete"> {
  return {
    dimension: 1,
    normalized: true,
    discrete: base.discrete,
    draw,
    addLogDensity(points, sum) {
      base.addLogDensity(points, sum);
      const [values] = points;
      for (let i = 0; i < values.length; i++)
        if (sum[i] !== -Infinity) sum[i] += theta * values[i] - cumulant;
    },
  };
}

/** Moments of values whose weights are in logs. The weights come back as probabilities. */
export function weightedMoments(
  values: readonly number[],
  logWeights: readonly number[],
): Omit<Tilt, "proposal"> & { probabilities: number[] } {
  const peak = largest(logWeights);
  const scaled = logWeights.map((logWeight) => Math.exp(logWeight - peak));
  const mass = sumOf(scaled);
  const probabilities = scaled.map((weight) => weight / mass);
  const centre = values[logWeights.indexOf(peak)];
  const expect = (of: (x: number) => number): number =>
    probabilities.reduce((sum, p, k) => (p > 0 ? sum + p * of(values[k]) : sum), 0);
  const mean = centre + expect((x) => x - centre);
  const variance = expect((x) => (x - mean) ** 2);
  return { cumulant: peak + Math.log(mass), mean, variance, probabilities };
}
