// Checks every family's true values against plain Monte Carlo, on problems mild enough for it.
import { createRng, parseInput, solve, type Estimate } from "@is/core";
import { meanOf, norm } from "@is/math";
import { describe, expect, test } from "vitest";
import { listOf } from "./dice.js";
import type { Inputs } from "./family.js";
import { FAMILIES, generate, groupOf, type Generated } from "./generate.js";
import { registry } from "./registry.js";

type Fields = Generated["input"];
type Estimates = Readonly<Record<string, Pick<Estimate, "value" | "stdError">>>;

const INSTANCES = Number(process.env.TRUTH_INSTANCES ?? 2);
const SAMPLES = Number(process.env.TRUTH_SAMPLES ?? 100_000);
const PLAIN = { proposal: { method: "plain" } };

function run(name: string, fields: Fields, samples: number): Readonly<Record<string, Estimate>> {
  const problem = registry.problem(name);
  return solve(problem, parseInput(problem.schema, fields), { samples, seed: "plain" }).estimates;
}

/** Weights draws from the prior by their likelihood. */
function fromPrior({ truth, input: fields }: Generated, samples: number): Estimates {
  const name = Object.keys(truth)[1];
  const { mass, offset } = run(
    "model/expectation",
    {
      variables: fields.parameters,
      define: {
        logLikelihood: fields.logLikelihood,
        ratio: `exp(logLikelihood - ${truth.logEvidence})`,
      },
      outputs: {
        mass: "ratio",
        offset: `ratio * (${name.slice("mean@".length)} - ${truth[name]})`,
      },
      ...PLAIN,
    },
    samples,
  );
  return {
    logEvidence: { value: truth.logEvidence + Math.log(mass.value!), stdError: mass.relativeError },
    [name]: { value: truth[name] + offset.value!, stdError: offset.stdError },
  };
}

/** Ordinary resamples, in batches whose spread gives the error. */
function fromResamples(fields: Fields, samples: number): Estimates {
  const { x } = fields.data as { x: number[] };
  const [rng, batches, tail] = [createRng("plain"), 10, (1 - Number(fields.level ?? 0.95)) / 2];
  const figures = listOf(batches, () => {
    const means = new Float64Array(samples / batches)
      .map(() => x.reduce((sum) => sum + x[Math.floor(x.length * rng.uniform())], 0) / x.length)
      .sort();
    const centre = meanOf(means);
    return {
      lower: means[Math.floor(tail * means.length)],
      upper: means[Math.floor((1 - tail) * means.length)],
      standardError: Math.sqrt(meanOf(means.map((value) => (value - centre) ** 2))),
    };
  });
  return Object.fromEntries(
    (["lower", "upper", "standardError"] as const).map((name) => {
      const values = figures.map((each) => each[name]);
      const value = meanOf(values);
      return [name, { value, stdError: norm(values.map((each) => each - value)) / (batches - 1) }];
    }),
  );
}

function plainly(generated: Generated): Estimates {
  const { problem, input: fields } = generated;
  switch (problem) {
    case "bayes/posterior":
      return fromPrior(generated, 4 * SAMPLES);
    case "bootstrap/interval":
      return fromResamples(fields, SAMPLES);
    case "finance/option":
      return run(problem, { ...fields, method: "likelihood-ratio" }, SAMPLES);
    case "finance/ruin":
      return run(problem, { ...fields, theta: 0 }, SAMPLES);
    case "finance/credit":
    case "reliability/bit-error":
      return run(problem, { ...fields, method: "plain" }, SAMPLES);
    case "reliability/availability": {
      // It has no plain method, but solves the Markov chain for its reference.
      const { value } = run(problem, fields, 2000).unavailability.reference!;
      return { unavailability: { value, stdError: 1e-10 * value } };
    }
    case "reliability/structure": {
      const { variables, modes } = fields as { variables: object; modes: object };
      const fails = Object.keys(modes);
      const outputs = { any: fails.join(" or "), first: fails[0] };
      const { any, first } = run(
        "model/expectation",
        { variables, define: modes, outputs, ...PLAIN },
        SAMPLES,
      );
      return { probability: any, "probability@mode1": first };
    }
    default:
      return run(problem, { ...fields, ...PLAIN }, SAMPLES);
  }
}

/** The share of draws at which a black box differs from its formula. */
function disagreement(input: Fields, blackBox: Fields): number | null {
  const modelsOf = ({ event, logLikelihood, outputs, modes }: Fields): unknown[] =>
    Object.values(outputs ?? modes ?? [event ?? logLikelihood]);
  const [formulas, functions] = [modelsOf(input), modelsOf(blackBox)];
  const differs = formulas.map((formula, i) =>
    input.event || input.modes
      ? `(${String(formula)}) != (code${i} < 0)`
      : `abs(${String(formula)} - code${i}) > 1e-9 * (1 + abs(code${i}))`,
  );
  const fields = {
    variables: input.variables ?? input.parameters,
    correlation: input.correlation,
    define: Object.fromEntries(functions.map((code, i) => [`code${i}`, code])),
    outputs: { differs: differs.join(" or ") },
  };
  return run("model/expectation", { ...fields, ...PLAIN }, 1000).differs.value;
}

/** Draws from a prior find a posterior only in a few dimensions. */
function isInReach({ family, input }: Generated): boolean {
  if (groupOf(family) !== "posteriors") return true;
  return ((input.parameters as Inputs["variables"]).a.size ?? 1) <= 2;
}

describe("the true values agree with plain Monte Carlo", { tags: ["sweep"] }, () => {
  test.each(FAMILIES)("%s", (family) => {
    for (let [index, checked] = [0, 0]; checked < INSTANCES; index++) {
      const generated = generate({ seed: "truths", family, index }, [0.02, 0.08]);
      if (!isInReach(generated)) continue;
      checked++;
      const { input, blackBox, truth, scale } = generated;
      const estimates = plainly(generated);
      for (const [name, exact] of Object.entries(truth)) {
        const { value, stdError } = estimates[name];
        const [size, label] = [scale?.[name] ?? Math.abs(exact), `${name} of problem ${index}`];
        expect(Math.abs(value! - exact), label).toBeLessThan(4.5 * stdError!);
        expect(stdError, label).toBeLessThan(0.1 * size);
      }
      if (blackBox)
        expect(disagreement(input, blackBox), `the function of problem ${index}`).toBe(0);
    }
  });
});
