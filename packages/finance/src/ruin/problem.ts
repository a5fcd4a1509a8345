import {
  ask,
  estimateFrom,
  estimateOutput,
  libraryCall,
  piloted,
  weightDiagnostics,
} from "@is/core";
import type { Estimate, Problem, RunOptions, Sampler, Summary, Tally, TypedResult } from "@is/core";
import { bigJumpSampler, cappedTilts, type CappedTilt } from "./big-jump.js";
import { ruinSchema, ruinTemplate, type RuinInput } from "./input.js";
import { chooseMethod, type Method } from "./method.js";
import { refineTheta, tiltSampler } from "./tilt.js";
import { buildWalk } from "./walk.js";

/** The steps of all paths together in a default run. */
const DEFAULT_STEPS = 2e7;
const PILOT_SHARE = 0.01;
const MAX_PILOT = 2000;

interface RuinPlan {
  readonly input: RuinInput;
  readonly method: Method;
  readonly tilts?: readonly CappedTilt[];
}

type Details = { readonly theta?: number; readonly tilts?: readonly CappedTilt[] };

function constantSampler(value: number): Sampler {
  return {
    outputs: [{ name: "probability", range: [value, value] }],
    normalization: "normalized",
    sample(_rng, { logWeights, outputs }) {
      logWeights[0].fill(0);
      outputs[0].fill(value);
    },
  };
}

/**
 * On a lattice all ruined paths may share one weight. If none escaped they show no error, yet by
 * the rule of three up to 3 in `paths` might have.
 */
function allowingEscapes(estimate: Estimate, paths: number): Estimate {
  const { value, relativeError, interval, diagnostics } = estimate;
  if (value === null || interval === null || diagnostics?.hits !== paths) return estimate;
  if ((relativeError ?? 0) >= 1 / paths) return estimate;
  return {
    ...estimate,
    stdError: value / paths,
    relativeError: 1 / paths,
    interval: [value * Math.max(0, 1 - 3 / paths), interval[1]],
    gain: null,
  };
}

function summarise(
  { input, method, tilts }: RuinPlan,
  tally: Tally,
): Summary & { details: Details } {
  const common = { method: method.name, diagnostics: weightDiagnostics(tally) };
  if (method.name === "exact") {
    const estimates = { probability: estimateFrom({ value: method.value, stdError: 0 }) };
    return { ...common, estimates, details: {}, notes: [method.reason] };
  }
  const estimator = method.name === "self-normalized" ? "ratio" : "integration";
  const found = estimateOutput(tally, 0, { estimator });
  const canEscape = input.horizon !== undefined || input.target !== undefined;
  const estimates = { probability: canEscape ? allowingEscapes(found, tally.count) : found };
  if (method.name === "big-jump") return { ...common, estimates, details: { tilts } };
  const theta = input.subtract ? method.theta : 0 - method.theta;
  return { ...common, estimates, details: { theta } };
}

export const ruinProblem: Problem<RuinInput, RuinPlan> = {
  name: "finance/ruin",
  description: "The probability that a reserve, moving as a random walk, falls to zero",
  template: ruinTemplate,
  schema: ruinSchema,
  defaultSamples(input) {
    const { steps } = chooseMethod(input, buildWalk(input));
    return Math.max(100, Math.min(100_000, Math.round(DEFAULT_STEPS / steps)));
  },
  plan: /* @__PURE__ */ piloted(function* (input, { rng, samples }) {
    const walk = buildWalk(input);
    const method = yield* ask(0, () => chooseMethod(input, walk));
    if (method.name === "big-jump")
      return { plan: { input, method, tilts: yield* cappedTilts(walk) }, evaluations: 0 };
    if (method.name !== "tilt" || method.theta === 0 || input.theta !== undefined)
      return { plan: { input, method }, evaluations: 0 };
    const evaluations = Math.min(MAX_PILOT, Math.floor(PILOT_SHARE * samples));
    const theta = yield* refineTheta(rng, walk, method.theta, evaluations);
    return { plan: { input, method: { ...method, theta } }, evaluations };
  }),
  sampler({ input, method, tilts = [] }) {
    if (method.name === "exact") return constantSampler(method.value);
    const walk = buildWalk(input);
    if (method.name === "big-jump") return bigJumpSampler(walk, tilts);
    return tiltSampler(walk, method.theta, method.name === "self-normalized");
  },
  summarise,
};

/** Estimates the probability of ruin, as `estimates.probability`. One sample is one path. */
export const ruin = /* @__PURE__ */ libraryCall<
  RuinInput & RunOptions,
  TypedResult<"probability", Details>
>(ruinProblem);
