import { sumOf } from "@is/math";
import { influences, massShares, type Fit } from "../search/mode.js";
import { SEARCH } from "../search/settings.js";
import { bodyDf, HEAVY_DF, type Student } from "./proposal.js";

/** A pilot round would put too few points of weight in a part with less of the mass, to refit it. */
const LEAST_FITTED = 1e-3;
/** A part with less influence on the estimates gets no component. */
const LEAST_INFLUENCE = 1e-7;
/** The share of the draws for a minor part is this times the root of its influence. */
const MINOR_SHARE = 0.2;
const MOST_MINOR_SHARE = 0.25;

export interface Start {
  /** Components to refit. */
  readonly major: Student[];
  /** Components that stay as they are, each with its share of the final draws. */
  readonly minor: Student[];
}

/** A t for each of the search's fits. */
export function startFrom(found: readonly Fit[]): Start {
  const fits = found.toSorted((a, b) => b.logMass - a.logMass);
  const [shares, influence] = [massShares(fits), influences(fits)];
  const count = shares.filter((share) => share >= LEAST_FITTED).length;
  const parts = fits.map(({ point, scale }, k) => ({
    share: shares[k],
    df: bodyDf(point.length),
    location: point,
    scale,
  }));
  const minor = [...parts.keys()]
    .filter((k) => k >= count && influence[k] > LEAST_INFLUENCE)
    .map((k) => ({ ...parts[k], df: HEAVY_DF, share: MINOR_SHARE * Math.sqrt(influence[k]) }))
    .sort((a, b) => b.share - a.share)
    .slice(0, SEARCH.mostModes);
  const excess = Math.max(1, sumOf(minor.map(({ share }) => share)) / MOST_MINOR_SHARE);
  return {
    major: parts.slice(0, count),
    minor: minor.map((part) => ({ ...part, share: part.share / excess })),
  };
}
