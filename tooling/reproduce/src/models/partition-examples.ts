import { buildPartition, partitionProposal, type PartitionSettings } from "@is/adaptive";
import { defineDensity, estimate } from "@is/core";
import { exact } from "../cells.js";
import type { Cell, Computed, Run } from "../table.js";

/** An expectation on (0, ∞) from Tanadkithirun's chapter 3. */
export interface Example {
  readonly logDensity: (x: number) => number;
  readonly output: (x: number) => number;
  readonly mean: number;
}

type Settings = PartitionSettings & { readonly normalized?: boolean };

export const cube: Example = {
  logDensity: (x) => Math.LN2 - 2 * x,
  output: (x) => x ** 3,
  mean: 0.75,
};

/** What all the examples share: a tail of rate 1, inversion, and no defensive share. */
export const AS_PRINTED: Settings = {
  tail: { kind: "exponential", rate: 1 },
  scheme: "once",
  defensive: 0,
};

function partitionFor({ logDensity, output }: Example, settings: Settings) {
  return buildPartition({
    domain: [0, Infinity],
    outputs: 1,
    evaluate(x, logs, [out]) {
      logs.set(x.map(logDensity));
      out.set(x.map(output));
    },
    ...settings,
  }).partition;
}

/** The example's estimate: by integration, or by the ratio if it is taken as unnormalised. */
export function estimateOf(
  example: Example,
  settings: Settings,
  seed: string,
  samples: number,
): Computed {
  const { normalized = true } = settings;
  return estimate({
    target: defineDensity({ dimension: 1, normalized, logDensity: example.logDensity }),
    proposal: { ...partitionProposal(partitionFor(example, settings)), dimension: 1 },
    outputs: { mean: example.output },
    estimator: normalized ? "integration" : "ratio",
    samples,
    seed,
  }).estimates.mean;
}

/** ∫(f·p)²/q − μ² under our proposal's density, by the midpoint rule within each piece. */
function varianceOf(example: Example, settings: Settings): number {
  const partition = partitionFor(example, settings);
  const proposal = partitionProposal(partition);
  const cut = partition.edges[partition.masses.length];
  const breaks = [...new Set([0, ...partition.edges, cut + 4, cut + 12, cut + 40])];
  let square = 0;
  for (let k = 1; k < breaks.length; k++) {
    const length = breaks[k] - breaks[k - 1];
    const count = Math.ceil(20 + 2000 * length);
    const x = Float64Array.from(
      { length: count },
      (_, i) => breaks[k - 1] + (length * (i + 0.5)) / count,
    );
    const logQ = new Float64Array(count);
    proposal.addLogDensity([x], logQ);
    x.forEach((at, i) => {
      square +=
        (example.output(at) ** 2 * Math.exp(2 * example.logDensity(at) - logQ[i]) * length) / count;
    });
  }
  return square - example.mean ** 2;
}

/** The estimate and the variance per draw for one departure from `AS_PRINTED`. The thesis only plots them. */
export function cellsOf(
  label: string,
  example: Example,
  choice: Settings,
  variance: number,
  run: Run,
): Cell[] {
  const settings = { ...AS_PRINTED, ...choice };
  const draws = 160_000;
  const truth = { value: variance, how: "SciPy quadrature" };
  return [
    {
      label: `${label}: mean`,
      printed: null,
      truth: { value: example.mean, how: "closed form" },
      ours: estimateOf(example, settings, `${run.seed} ${label}`, run.work(draws)),
      mostError: 1.5 * Math.sqrt(variance / draws),
    },
    {
      ...exact(`${label}: variance`, null, truth, varianceOf(example, settings)),
      rounding: 1e-3 * variance,
    },
  ];
}
