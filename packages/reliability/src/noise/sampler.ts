import { scratchColumns, type Sampler } from "@is/core";
import type { NoiseWeights } from "./input.js";

const NANOSECONDS_PER_VOLTAGE = 5;

/** The system in standard units, in which its output has variance 1. */
export interface NoisePlan {
  /** The coefficients, scaled to unit length. */
  readonly direction: readonly number[];
  /** The threshold, in standard deviations of the output. */
  readonly level: number;
  readonly weights: NoiseWeights;
  readonly scale: number;
}

/** How many normals the weight covers. */
export function weightDimension(plan: Pick<NoisePlan, "direction" | "weights">): number {
  return plan.weights === "plain" ? plan.direction.length : 1;
}

/**
 * Variance scaling, Hesterberg (1988), section 3.1. With α = (1 − 1/σ²)/2, the plain weight is
 * σ^d exp(−α ΣZ²), and its mean given the standardised output S is σ exp(−α S²).
 * The printed (3.12) and (3.13) have the power of σ inverted, and the first lacks its sum.
 */
export function noiseSampler(plan: NoisePlan): Sampler {
  const { direction, level, scale } = plan;
  const isPlain = plan.weights === "plain";
  const alpha = (1 - 1 / scale ** 2) / 2;
  const logPeak = weightDimension(plan) * Math.log(scale);
  const scratch = scratchColumns(3);
  return {
    outputs: [{ name: "probability", range: [0, 1] }],
    normalization: "normalized",
    cost: NANOSECONDS_PER_VOLTAGE * (direction.length + 4),
    sample(rng, { size, logWeights: [logWeights], outputs: [errors] }) {
      const [voltages, sums, energies] = scratch(size);
      sums.fill(0);
      energies.fill(0);
      for (const coefficient of direction) {
        rng.fillNormal(voltages, 0, scale);
        for (let i = 0; i < size; i++) sums[i] += coefficient * voltages[i];
        if (isPlain) for (let i = 0; i < size; i++) energies[i] += voltages[i] * voltages[i];
      }
      for (let i = 0; i < size; i++) {
        logWeights[i] = logPeak - alpha * (isPlain ? energies[i] : sums[i] * sums[i]);
        errors[i] = Math.abs(sums[i]) > level ? 1 : 0;
      }
    },
  };
}
