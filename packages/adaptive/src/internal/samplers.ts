import type { Layout, Output, Sampler } from "@is/core";
import { InputError, scratchColumns, within, type Points } from "@is/math";
import type { NormalModel } from "../automatic/proposal.js";
import {
  inputOf,
  inside,
  scoreOf,
  valueAt,
  valueAtScore,
  type InternalSpec,
} from "./distribution.js";

export interface InternalSampling {
  /** The distribution of the first uniform that is asked for, of the second, and so on. */
  readonly inputs: readonly InternalSpec[];
  /** The share of runs left unbiased, which bounds the weights by its inverse. The default is 0.1. */
  readonly defensive?: number;
}

/** What a simulator draws from during one run. */
export interface UniformSource {
  readonly uniform: () => number;
  /**
   * Fixes a weight column, from 1 up, at the weight of the numbers drawn so far. Outputs that name
   * it must not depend on later numbers. A column that is never fixed has the whole run's weight.
   */
  readonly fixWeight: (column: number) => void;
}

export interface UniformSimulator extends InternalSampling {
  readonly outputs: readonly Output[];
  /** Makes one run and stores each output in `out`. All its randomness must come from `source`. */
  readonly simulate: (source: UniformSource, out: Float64Array) => void;
  /** Past the last input, numbers are `unbiased` (the default), or the inputs `repeat`. */
  readonly beyond?: "unbiased" | "repeat";
  /** Rough nanoseconds a run, apart from its uniforms. */
  readonly cost?: number;
}

/** Rough nanoseconds for a quantile and a distribution function. */
const INPUT_COST = 200;

/** Stratum 0 is biased, and stratum 1 is the defensive share. */
function prepare({ inputs, defensive = 0.1 }: InternalSampling, outputs: readonly Output[]) {
  if (!(defensive >= 0 && defensive < 1))
    throw new InputError(`The defensive share is ${defensive}. Give one from 0 to below 1.`, [
      "defensive",
    ]);
  if (inputs.length === 0)
    throw new InputError("There are no inputs. Give at least one.", ["inputs"]);
  const maxWeight = defensive > 0 ? 1 / defensive : undefined;
  const layout: Layout = {
    outputs: outputs.map((output) =>
      output.weight ? { ...output, conditional: true, maxWeight } : output,
    ),
    normalization: "normalized",
    strata: defensive > 0 ? [1 - defensive, defensive] : [1],
    maxWeight,
  };
  const [logPlain, logBiased] = [Math.log(defensive), Math.log1p(-defensive)];
  /** −log(λ + (1 − λ)·g), from log g. */
  function logWeight(logDensity: number): number {
    const biased = logBiased + logDensity;
    return -Math.max(biased, logPlain) - Math.log1p(Math.exp(-Math.abs(biased - logPlain)));
  }
  return {
    layout,
    logWeight,
    built: inputs.map((spec, j) => within(["inputs", j], () => inputOf(spec))),
  };
}

/** Biases a simulator through its uniform numbers alone, of which each run may take any count. */
export function simulatorSampler(simulator: UniformSimulator): Sampler {
  const { simulate, outputs, beyond = "unbiased", cost = 1000 } = simulator;
  const { layout, logWeight, built } = prepare(simulator, outputs);
  const row = new Float64Array(outputs.length);
  return {
    ...layout,
    cost: cost + INPUT_COST * built.length,
    sample(rng, batch) {
      const { logWeights, stratum } = batch;
      const fixed = new Uint8Array(logWeights.length);
      let [run, drawn, logDensity] = [0, 0, 0];
      const source: UniformSource = {
        uniform() {
          const u = rng.uniform();
          if (drawn >= built.length && beyond === "unbiased") return u;
          const { base, biased, logRatio } = built[drawn++ % built.length];
          const q = valueAt(stratum === 0 ? biased : base, u);
          logDensity += logRatio(q);
          return stratum === 0 ? inside(base.cdf(q)) : u;
        },
        fixWeight(column) {
          if (!Number.isInteger(column) || column < 1 || column >= fixed.length)
            throw new InputError(
              `Weight column ${column} cannot be fixed. Give one, from 1 up, that an output names as its weight.`,
              ["outputs"],
            );
          logWeights[column][run] = logWeight(logDensity);
          fixed[column] = 1;
        },
      };
      for (; run < batch.size; run++) {
        drawn = logDensity = 0;
        fixed.fill(0);
        // An output that the simulator forgets must not keep the last run's value.
        row.fill(NaN);
        simulate(source, row);
        const whole = logWeight(logDensity);
        for (let k = 0; k < fixed.length; k++) if (!fixed[k]) logWeights[k][run] = whole;
        for (let k = 0; k < row.length; k++) batch.outputs[k][run] = row[k];
      }
    },
  };
}

/** The same for a batch model, given each uniform as its normal score, which holds both far tails. */
export function internalSampler(sampling: InternalSampling, model: NormalModel): Sampler {
  const { layout, logWeight, built } = prepare(sampling, model.outputs);
  const columns = scratchColumns(built.length);
  return {
    ...layout,
    cost: model.cost + INPUT_COST * built.length,
    sample(rng, { size, stratum, logWeights: [logWeights], outputs }) {
      const normals = columns(size);
      logWeights.fill(0);
      built.forEach(({ base, biased, logRatio }, j) => {
        const column = normals[j];
        const { family, parameter } = sampling.inputs[j];
        if (parameter === 0) return rng.fillNormal(column);
        if (family === "normal") {
          rng.fillNormal(column, stratum === 0 ? parameter : 0);
          for (let i = 0; i < size; i++) logWeights[i] += logRatio(column[i]);
          return;
        }
        rng.fillUniform(column);
        for (let i = 0; i < size; i++) {
          const q = valueAt(stratum === 0 ? biased : base, column[i]);
          logWeights[i] += logRatio(q);
          column[i] = scoreOf(base, q);
        }
      });
      for (let i = 0; i < size; i++) logWeights[i] = logWeight(logWeights[i]);
      model.evaluate(normals, outputs);
    },
  };
}

/** The log weights that points, given as normal scores, would have had under `sampling`. */
export function internalLogWeights(sampling: InternalSampling, normals: Points): Float64Array {
  const { logWeight, built } = prepare(sampling, []);
  if (normals.length !== built.length)
    throw new InputError(
      `There are ${normals.length} columns for ${built.length} inputs. Give one for each.`,
      ["inputs"],
    );
  return normals[0].map((_, i) =>
    logWeight(
      built.reduce(
        (sum, { base, logRatio }, j) => sum + logRatio(valueAtScore(base, normals[j][i])),
        0,
      ),
    ),
  );
}
