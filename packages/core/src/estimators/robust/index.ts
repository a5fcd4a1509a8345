import type { Estimator } from "../../contracts/estimator.js";
import { correctedRatio } from "./corrected-ratio.js";
import { metaweighted } from "./metaweights.js";
import { paretoSmoothed } from "./pareto-smoothed.js";
import { truncated } from "./truncated.js";
import { weightBounded } from "./weight-bounded.js";

/** This folder's estimators, with their default options. */
export const ROBUST: readonly Estimator[] = [
  correctedRatio,
  truncated(),
  paretoSmoothed,
  weightBounded(),
  metaweighted(),
];
