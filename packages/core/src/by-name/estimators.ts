import { InputError } from "@is/math";
import type { Estimator } from "../contracts/estimator.js";
import { integrationAbout } from "../estimators/about.js";
import {
  exponentialEstimator,
  maximumLikelihood,
  unbiasedRegression,
} from "../estimators/calibrated.js";
import { integration, ratio, regression } from "../estimators/linear.js";
import { correctedRatio } from "../robust/corrected-ratio.js";
import { metaweighted } from "../robust/metaweights.js";
import { paretoSmoothed } from "../robust/pareto-smoothed.js";
import { truncated } from "../robust/truncated.js";
import { weightBounded } from "../robust/weight-bounded.js";
import { suggest, unknownName } from "../suggest.js";

/** The built-in estimators that take options. */
const MAKERS = {
  integration: { options: ["about"], make: integrationAbout },
  exponential: { options: ["steps"], make: exponentialEstimator },
  truncated: { options: ["of", "bound"], make: truncated },
  "weight-bounded": { options: ["level", "bound"], make: weightBounded },
  metaweighted: { options: ["base", "component", "coefficients"], make: metaweighted },
};

type Maker<Options> = { readonly options: string[]; make(options: Options): Estimator };
type Makers = typeof MAKERS;

/** The built-in estimators with their default options, by the names that problem files use. */
export const estimators: ReadonlyMap<string, Estimator> = new Map(
  [
    integration,
    ratio,
    regression,
    maximumLikelihood,
    exponentialEstimator(),
    unbiasedRegression,
    correctedRatio,
    truncated(),
    paretoSmoothed,
    weightBounded(),
    metaweighted(),
  ].map((estimator) => [estimator.name, estimator]),
);

/** The built-in estimator of that name. `others` are further names that the caller takes. */
function estimatorNamed(name: string, others: readonly string[] = []): Estimator {
  const estimator = estimators.get(name);
  if (estimator) return estimator;
  throw unknownName("estimator", name, [...others, ...estimators.keys()], ["estimator"]);
}

/** What the classical method takes in place of a user's choice, which may be a name. */
export const resolveEstimator = (choice: string | Estimator = "auto"): "auto" | Estimator =>
  typeof choice !== "string" || choice === "auto" ? choice : estimatorNamed(choice, ["auto"]);

/** A built-in estimator, with the options that a problem file would give it. */
export function createEstimator<Name extends string>(
  name: Name,
  options?: Name extends keyof Makers ? Parameters<Makers[Name]["make"]>[0] : never,
): Estimator {
  const usual = estimatorNamed(name);
  const maker = (MAKERS as Partial<Record<string, Maker<object>>>)[name];
  const known = maker?.options ?? [];
  const stray = Object.keys(options ?? {}).find((key) => !known.includes(key));
  if (stray !== undefined)
    throw new InputError(
      `The ${name} estimator has no option "${stray}". ${suggest(stray, known)}`,
      [stray],
    );
  return maker && options ? maker.make(options) : usual;
}
