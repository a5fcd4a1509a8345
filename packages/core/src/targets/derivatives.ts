import { scratchColumns } from "@is/math";
import type { PointSampler } from "../contracts/sampler.js";
import { append, leadingOutputs } from "./append.js";
import type { Score } from "./score.js";

export interface Derivatives {
  readonly scores: readonly { readonly name: string; readonly score: Score }[];
  /** How many of the sampler's outputs to differentiate, from the first. The default is all. */
  readonly outputs?: number;
  /** For each score, a constant to take from each output. It must not come from the same draws. */
  readonly baselines?: readonly (readonly number[])[];
}

/**
 * Adds `d(OUTPUT)/d(NAME)`, whose mean is that derivative: E[(h − c) · score] for any baseline c,
 * as a score has mean 0 (Hesterberg 1988, §4.4).
 */
export function withDerivatives(sampler: PointSampler, options: Derivatives): PointSampler {
  const { scores, baselines } = options;
  const sources = leadingOutputs(sampler, options.outputs);
  const outputs = scores.flatMap(({ name }) =>
    sources.map((output) => ({ name: `d(${output.name})/d(${name})` })),
  );
  const scratch = scratchColumns(1);
  return append(sampler, outputs, 40 * scores.length, (points, batch, added) => {
    const [slopes] = scratch(batch.size);
    scores.forEach(({ score }, s) => {
      score(points, slopes);
      for (let k = 0; k < sources.length; k++) {
        const [values, out] = [batch.outputs[k], added.outputs[s * sources.length + k]];
        const baseline = baselines?.[s][k] ?? 0;
        for (let i = 0; i < out.length; i++)
          out[i] = values[i] === baseline ? 0 : (values[i] - baseline) * slopes[i];
      }
    });
  });
}
