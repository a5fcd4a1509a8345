import type { Estimator } from "../contracts/estimator.js";
import { dot, InputError } from "@is/math";
import { drawsOf, joined, samplingError } from "../tally/draws.js";
import { sharesOf } from "../tally/layout.js";
import type { Tally } from "../tally/tally.js";
import { termsOf } from "./altered.js";

export interface MetaweightOptions {
  /** The estimate that is modified. The default is `"regression"`. */
  readonly base?: "integration" | "regression";
  /** For the modified estimate: the one part of the mixture to use, counting from 1. */
  readonly component?: number;
  /** For the combined estimate: one for each part, summing to 1. The default is their shares. */
  readonly coefficients?: readonly number[];
}

/** A component's weights that vary by less than this differ only by rounding. */
const EQUAL_WEIGHTS = 1e-10;

function refuse(message: string, ...path: string[]): never {
  throw new InputError(message, ["estimator", ...path]);
}

function check({ base, component, coefficients }: MetaweightOptions): void {
  if (base !== undefined && base !== "integration" && base !== "regression")
    throw new InputError(`Use "integration" or "regression"; got "${String(base)}".`, ["base"]);
  if (component !== undefined && coefficients)
    throw new InputError("Give one component, or coefficients, but not both.", ["component"]);
  if (component !== undefined && !(Number.isInteger(component) && component >= 1))
    throw new InputError(`Components are counted from 1; got ${component}.`, ["component"]);
  const total = coefficients?.reduce((sum, a) => sum + a, 0) ?? 1;
  if (!(Math.abs(total - 1) < 1e-9))
    throw new InputError(`The coefficients must sum to 1; got ${total}.`, ["coefficients"]);
}

function coefficientsFor(tally: Tally, options: MetaweightOptions): readonly number[] {
  const shares = sharesOf(tally.layout);
  const { component, coefficients = shares } = options;
  const parts = `The mixture has ${shares.length} parts`;
  if (shares.length < 2)
    refuse("Metaweights need draws from a mixture. Give one as the proposal, or use auto.");
  if (component !== undefined && component > shares.length)
    refuse(`${parts}; got ${component}. Choose one of them.`, "component");
  if (coefficients.length !== shares.length)
    refuse(`${parts}; got ${coefficients.length} coefficients. Give one each.`, "coefficients");
  return component === undefined ? coefficients : shares.map((_, k) => +(k + 1 === component));
}

/** The density of part k over the mixture's, at each draw (6.23). */
function metaweightsOf(tally: Tally, k: number): Float64Array {
  const logs = joined(
    tally,
    ({ logMetaweights, size }) => logMetaweights?.[k] ?? new Float64Array(size).fill(NaN),
  );
  if (logs.some(Number.isNaN))
    refuse(
      "This sampler does not give the densities of its parts, which metaweights need. Give the " +
        "mixture yourself (with keepMetaweights, if you run the sampler), or use auto.",
    );
  return logs.map(Math.exp);
}

/** The c for which Σ c × term is the slope (6.29), centred on the metaweighted means. */
function slopeFactors(mass: Float64Array, weights: Float64Array, meta: Float64Array): Float64Array {
  const meanMeta = dot(mass, meta);
  const centre = dot(mass, weights) / meanMeta;
  const gaps = weights.map((weight, i) => (weight && weight / meta[i]) - centre);
  const squares = gaps.reduce((sum, gap, i) => sum + mass[i] * meta[i] * gap * gap, 0);
  if (!Number.isFinite(squares))
    refuse(
      "A part of the mixture does not cover the target, so it has no regression estimate. " +
        "Choose another component, or set base to integration.",
    );
  if (squares <= meanMeta * (EQUAL_WEIGHTS * centre) ** 2) return gaps.fill(0);
  return gaps.map((gap, i) => (mass[i] * gap) / squares);
}

/** The estimate is Σ factor × term. Influence values follow (6.44) and (6.47). */
function combine(tally: Tally, output: number, options: MetaweightOptions) {
  const coefficients = coefficientsFor(tally, options);
  const draws = drawsOf(tally, output);
  const { mass } = draws;
  const { terms, logScale } = termsOf(draws);
  const weights = draws.logWeights.map(Math.exp);
  const isRegression = options.base !== "integration";
  const [factors, influence] = [new Float64Array(mass.length), new Float64Array(mass.length)];
  for (const [k, coefficient] of coefficients.entries()) {
    if (coefficient === 0) continue;
    const meta = metaweightsOf(tally, k);
    const meanMeta = dot(mass, meta);
    const slopes = isRegression ? slopeFactors(mass, weights, meta) : new Float64Array(mass.length);
    const slope = dot(slopes, terms);
    const excess = isRegression ? dot(mass, weights) / meanMeta - 1 : 0;
    const value = dot(mass, terms) / meanMeta - slope * excess;
    for (let i = 0; i < mass.length; i++) {
      factors[i] += coefficient * (mass[i] / meanMeta - slopes[i] * excess);
      const residual = terms[i] - (slope && slope * weights[i]) - meta[i] * (value - slope);
      influence[i] += (coefficient * residual) / meanMeta;
    }
  }
  return { factors, influence, terms, weights, logScale, coefficients };
}

/**
 * The estimate that one part of a mixture would give, computed from the draws of all the parts,
 * or a combination of such estimates (Hesterberg 1988, §6.2.2: 6.36, 6.38, 6.43 and 6.45).
 */
export function metaweighted(options: MetaweightOptions = {}): Estimator {
  check(options);
  const isRegression = options.base !== "integration";
  return {
    name: "metaweighted",
    accepts: isRegression ? ["normalized"] : ["normalized", "partial"],
    usesAllWeights: isRegression,
    needsDraws: true,
    needsMetaweights: true,
    fit(tally, output) {
      const { factors, influence, terms, logScale, coefficients } = combine(tally, output, options);
      const error = samplingError(tally, influence);
      return { value: dot(factors, terms), logScale, ...error, details: { coefficients } };
    },
    weights(tally, output) {
      const { factors, weights } = combine(tally, output, options);
      return factors.map((factor, i) => factor * weights[i]);
    },
  };
}
