import { importanceSampler, type Density, type Output, type Sampler } from "@is/core";
import { InputError, scratchColumns, type Path, type Points } from "@is/math";
import { posteriorProposal } from "./learning/proposal.js";
import { describePoint } from "./model/index.js";
import type { Learnt } from "./plan.js";
import { compileQuantities, type NamedPosterior } from "./quantities.js";

/** Names of the outputs that are not quantities. */
export const OUTPUT = {
  one: "\0one",
  logLikelihood: "\0logLikelihood",
  free: (column: number) => `\0free ${column}`,
  event: (name: string) => `probability@${name}`,
  complement: (name: string) => `\0not ${name}`,
} as const;

const WILD = 1e100;

function notFinite(value: number, labels: readonly string[], at: number[], path: Path): InputError {
  return new InputError(
    `This is ${value} at ${describePoint(labels, at)}, which ` +
      "the posterior can reach. Make it finite there, or use a prior that rules such values out.",
    path,
  );
}

/**
 * Fresh draws from the frozen proposal. The outputs begin with the quantities, in order. With
 * `reweights`, they end with the log likelihood and the free coordinates.
 */
export function posteriorSampler(
  posterior: NamedPosterior,
  learnt: Learnt,
  reweights = false,
): Sampler {
  const { parameters, names, derived, events } = compileQuantities(
    learnt.questions,
    posterior.scope,
  );
  const { dimension } = posterior;
  const negligible = learnt.negligible ?? -Infinity;
  const lastLogs = scratchColumns(2);
  const target: Density = {
    dimension,
    normalized: false,
    addLogDensity(points, sum) {
      const [logPrior, logLikelihood] = lastLogs(sum.length);
      posterior.evaluate(points, logPrior, logLikelihood);
      for (let i = 0; i < sum.length; i++) sum[i] += logPrior[i] + logLikelihood[i];
    },
  };
  const range = [0, 1] as const;
  const paths = [
    ...names.map((name, j) => [j < dimension ? "parameters" : "derived", name]),
    ...events.map(({ name }) => ["probabilities", name]),
  ];
  const hidden = [OUTPUT.logLikelihood, ...parameters.map((_, j) => OUTPUT.free(j))];
  const outputs: Output[] = [
    ...names.map((name, j) => ({ name, range: derived.formulas[j - dimension]?.range })),
    ...events.map(({ name }) => ({ name: OUTPUT.event(name), range })),
    ...events.map(({ name }) => ({ name: OUTPUT.complement(name), range })),
    { name: OUTPUT.one },
    ...(reweights ? hidden.map((name) => ({ name })) : []),
  ];
  const one = paths.length + events.length;

  const inner = importanceSampler({
    target,
    proposal: posteriorProposal(learnt.proposal),
    outputs,
    cost: events.reduce((sum, { cost }) => sum + cost, posterior.cost + derived.cost),
    evaluate(free, out) {
      const natural = out.slice(0, dimension);
      posterior.natural(free, natural);
      derived.evaluate(natural, out.slice(dimension, names.length));
      events.forEach((event, k) => event.indicator(natural, out[names.length + k]));
      out[one].fill(1);
      if (!reweights) return;
      out[one + 1].set(lastLogs(out[one].length)[1]);
      free.forEach((column, j) => out[one + 2 + j].set(column));
    },
  });

  /** The proposal's heavy tails reach values that overflow, where the posterior has no mass. */
  function tame(logWeights: Float64Array, out: Points): void {
    for (const [j, path] of paths.entries()) {
      const values = out[j];
      const [least, most] = outputs[j].range ?? [0, 0];
      for (let i = 0; i < values.length; i++) {
        if (Math.abs(values[i]) < WILD) continue;
        if (logWeights[i] <= negligible) values[i] = Math.min(most, Math.max(least, 0));
        else if (!Number.isFinite(values[i])) {
          const at = parameters.map((_, column) => out[column][i]);
          throw notFinite(values[i], parameters, at, path);
        }
      }
    }
  }

  return {
    ...inner,
    keepDraws: true,
    sample(rng, batch) {
      inner.sample(rng, batch);
      const out = batch.outputs;
      tame(batch.logWeights[0], out);
      for (let k = 0; k < events.length; k++) {
        const [hit, miss] = [out[names.length + k], out[paths.length + k]];
        for (let i = 0; i < batch.size; i++) miss[i] = 1 - hit[i];
      }
    },
  };
}
