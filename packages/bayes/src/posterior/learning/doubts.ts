import type { Warning } from "@is/core";
import { normalised, sumOf } from "@is/math";
import { warning } from "../../warnings.js";
import type { Search } from "../search/search.js";
import { SEARCH } from "../search/settings.js";
import type { PosteriorPool } from "./pool.js";
import type { Population } from "./population.js";

/** Below this effective share, a proposal is likely to miss part of the posterior altogether. */
const POOR_SHARE = 0.05;

/** Finishing one stage of the search often gives the next more to do. */
const ALLOWANCE = 2;

const NO_ROUND =
  "There were too few samples to fit a proposal to the posterior. Allow more samples.";
const ALTERNATIVES =
  "Write a hierarchy in non-centred form (effect = mean + sd × a standard normal parameter), " +
  "or use a Markov chain.";

function poorFit({ effectiveShare, power }: Population): Warning | undefined {
  if (effectiveShare === null) return warning("thin-pilot", "caution", NO_ROUND);
  if (power === 1 && effectiveShare >= POOR_SHARE) return undefined;
  const evidence =
    power < 1
      ? `Tempering reached only the power ${power.toPrecision(2)} of the likelihood`
      : `Only ${(100 * effectiveShare).toPrecision(2)}% of the last pilot draws were effective`;
  const message =
    `${evidence}, so importance sampling may miss part of this posterior. ` +
    `More samples may help. ${ALTERNATIVES}`;
  return warning("poor-proposal", "caution", message);
}

/** A log-concave density peaks at most `dimension` above its mean log; a funnel, far more. */
function funnel({ modes }: Search, pool: PosteriorPool): Warning | undefined {
  const { weights, size } = normalised(pool.logWeights(pool.logTarget));
  const typical = weights.reduce((sum, w, i) => (w > 0 ? sum + w * pool.logTarget[i] : sum), 0);
  // One of several modes may rightly tower over the others, by being narrow.
  const found = modes.weighty().filter(({ converged, isPlateau }) => converged && !isPlateau);
  const excess =
    Math.max(modes.unfinished, found.length === 1 ? found[0].height : -Infinity) - typical;
  if (size === 0 || excess < pool.points.length + 5) return undefined;
  const message =
    `The log density rises ${excess.toFixed(0)} above its typical value, ` +
    `as in the neck of a funnel, where importance sampling cannot follow. ${ALTERNATIVES}`;
  return warning("funnel", "caution", message);
}

function manyModes({ modes }: Search): Warning | undefined {
  if (!modes.isCrowded) return undefined;
  const message =
    `The search found over ${SEARCH.mostModes} modes, and stopped. The proposal may miss some. ` +
    "Order any exchangeable parameters, or use a tempered Markov chain.";
  return warning("many-modes", "caution", message);
}

/** Names what the search did not look at, and the budget that would let it. */
function unfinishedSearch({ modes, gaps }: Search): Warning | undefined {
  if (gaps.length === 0 || modes.isCrowded) return undefined;
  const needed = modes.limit + sumOf(gaps.map(({ evaluations }) => evaluations));
  const samples = Number(((ALLOWANCE * needed) / SEARCH.mostShare).toPrecision(2));
  const remedy =
    needed < SEARCH.mostEvaluations
      ? `Allow about ${samples} samples.`
      : "No budget would finish it. Reparametrise the model, write any code as a formula, or use a Markov chain.";
  const message = `The search for modes ${gaps[0].what}, so a part of the posterior may be missing. ${remedy}`;
  return warning("unsearched", "caution", message);
}

/** Reasons to distrust the proposal that its own draws may not show. */
export const doubts = (search: Search, population: Population, pool: PosteriorPool): Warning[] =>
  [poorFit(population), funnel(search, pool), manyModes(search), unfinishedSearch(search)].filter(
    (each) => each !== undefined,
  );
