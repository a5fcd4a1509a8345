import { estimateOutput, InputError, libraryCall, weightDiagnostics } from "@is/core";
import type { Problem, RunOptions, Summary, Tally, TypedResult, Warning } from "@is/core";
import { warning } from "../warnings.js";
import { noiseSchema, noiseTemplate, type NoiseInput } from "./input.js";
import { noiseSampler, weightDimension, type NoisePlan } from "./sampler.js";
import { bestScale, logErrorRate, logSecondMoment } from "./scale.js";

/** The voltages of all draws together in a default run. */
const DEFAULT_VOLTAGES = 1e8;
const DEFAULT_SAMPLES = 1_000_000;
/** In standard deviations. The draws needed grow as its square, and here pass a million a hit. */
const MAX_LEVEL = 1000;
/** An error bar needs about this many effective draws on each side of the threshold. */
const FEWEST_DRAWS = 30;

function standardize({ coefficients, threshold }: NoiseInput) {
  const largest = Math.max(...coefficients.map(Math.abs));
  if (largest === 0)
    throw new InputError("Every coefficient is 0. Give at least one that is not.", [
      "coefficients",
    ]);
  // Dividing first keeps the length finite in any units.
  const relative = coefficients.map((coefficient) => coefficient / largest);
  const length = Math.hypot(...relative);
  const level = threshold / largest / length;
  if (level > MAX_LEVEL)
    throw new InputError(
      `${threshold} is ${level.toPrecision(4)} standard deviations of the output, and the limit ` +
        `is ${MAX_LEVEL}. Check that it is in the units of the coefficients.`,
      ["threshold"],
    );
  return { direction: relative.map((coefficient) => coefficient / length), level };
}

/** Theory knows when a run is too short for its error bar, even if the draws look healthy. */
function doubtsAbout(plan: NoisePlan, draws: number): Warning[] {
  const { level, scale, weights } = plan;
  const logMoment = logSecondMoment(level, weightDimension(plan), scale);
  const hits = draws * Math.exp(2 * logErrorRate(level) - logMoment);
  const misses = -draws * Math.expm1(logErrorRate(level / scale));
  const expected = Math.max(0, Math.min(hits, misses));
  if (expected >= FEWEST_DRAWS) return [];
  const side = hits < misses ? "beyond" : "within";
  const remedy = weights === "plain" ? "conditional weights" : "the automatic scale";
  const message =
    `Only ${expected.toPrecision(2)} effective draws are expected ${side} the threshold, and an ` +
    `error bar needs ${FEWEST_DRAWS}. Take more samples${hits < misses ? `, with ${remedy}` : ""}.`;
  return [warning("short-run", "caution", message)];
}

type Details = Omit<NoisePlan, "direction"> & { readonly referenceLog10: number };

function summarise(plan: NoisePlan, tally: Tally): Summary & { details: Details } {
  const { level, scale, weights } = plan;
  const doubts = doubtsAbout(plan, tally.count);
  const found = estimateOutput(tally, 0, { estimator: "integration", doubts });
  const logExact = logErrorRate(level);
  const reference = { label: "closed form", value: Math.exp(logExact) };
  return {
    method: scale === 1 ? "plain" : `variance scaling, ${weights} weights`,
    estimates: { probability: reference.value > 0 ? { ...found, reference } : found },
    diagnostics: weightDiagnostics(tally),
    details: { weights, scale, level, referenceLog10: logExact / Math.LN10 },
    notes: [`The noise was drawn at ${Number(scale.toPrecision(4))} times its true amplitude.`],
  };
}

export const noiseProblem: Problem<NoiseInput, NoisePlan> = {
  name: "reliability/noise",
  description: "The probability that Gaussian noise drives a linear system past a threshold",
  template: noiseTemplate,
  schema: noiseSchema,
  defaultSamples: ({ coefficients }) =>
    Math.min(DEFAULT_SAMPLES, Math.round(DEFAULT_VOLTAGES / coefficients.length)),
  plan(input) {
    const system = { ...standardize(input), weights: input.weights ?? "conditional" };
    const scale = input.scale ?? bestScale(system.level, weightDimension(system));
    return { plan: { ...system, scale }, evaluations: 0 };
  },
  sampler: noiseSampler,
  summarise,
};

/** Estimates P(|Σ coefficient × Z| > threshold), as `estimates.probability`. */
export const noise = /* @__PURE__ */ libraryCall<
  NoiseInput & RunOptions,
  TypedResult<"probability", Details>
>(noiseProblem);
