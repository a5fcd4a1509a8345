import { ask, piloted, type Pilot, type PlanContext, type Warning } from "@is/core";
import { clamp, findRoot, norm, normalQuantile, sumOf } from "@is/math";
import { warning } from "../../warnings.js";
import { dimensionOf, type Book } from "./book.js";
import { climb } from "./cross-entropy.js";
import { Landscape } from "./landscape.js";
import { descend, shiftsFor } from "./modes.js";
import { pilotQuantile, runPilot } from "./pilot.js";
import { nominal, type ScenarioProposal, type Shift, type Stratum } from "./proposal.js";

const DEFENSIVE_SHARE = 0.15;
/** Neighbouring targets serve each other, so a long list is thinned to this many. */
const MOST_TARGETS = 12;
const MOST_PILOT_ROUNDS = 3;
/** In a book this small one obligor can decide a loss, and a summary of its class would hide it. */
const SMALL_BOOK = 64;
/** More slices would make batches too small to run fast, or to measure a variance. */
const SLICES = { most: 16, inAll: 40, scenariosEach: 300 };

export interface ScenarioAims {
  readonly thresholds: readonly number[];
  readonly levels: readonly number[];
  readonly method: "two-step" | "cross-entropy" | "plain";
  /** The share of scenarios drawn from the model itself. No weight can pass its inverse. */
  readonly defensive?: number | undefined;
}

export interface ScenarioPlan {
  proposal: ScenarioProposal;
  evaluations: number;
  warnings: Warning[];
  /** The pilot's rough value at risk for each level. */
  valuesAtRisk: number[];
}

type Aimed = Omit<Stratum, "share">;

function mix(book: Book, aimed: Aimed[], defensive = DEFENSIVE_SHARE): ScenarioProposal {
  if (aimed.length === 0) return { strata: [nominal(dimensionOf(book), 1)] };
  const strata = aimed.map((stratum) => ({ ...stratum, share: (1 - defensive) / aimed.length }));
  return {
    strata: defensive > 0 ? [nominal(dimensionOf(book), defensive), ...strata] : strata,
    ...(book.loss.length <= SMALL_BOOK && { exactTwists: true }),
  };
}

function thin(losses: readonly number[]): number[] {
  const sorted = [...new Set(losses)].toSorted((a, b) => a - b);
  if (sorted.length <= MOST_TARGETS) return sorted;
  const stride = (sorted.length - 1) / (MOST_TARGETS - 1);
  return Array.from({ length: MOST_TARGETS }, (_, i) => sorted[Math.round(i * stride)]);
}

/** The loss whose mode is as far out as the level's normal quantile, by bisection on its log. */
function guessQuantile(landscape: Landscape, level: number, low: number, high: number): number {
  const rate = Math.max(0, normalQuantile(level)) ** 2 / 2;
  const origin = new Float64Array(landscape.dimension);
  const drivers = landscape.drivers();
  const lossAt = (logRatio: number): number => Math.exp(Math.log(low) + logRatio);
  const isTooFar = (logRatio: number): boolean => {
    const loss = lossAt(logRatio);
    const starts = [origin, landscape.downturn(drivers, loss)];
    return !starts.some((start) => descend(landscape, loss, start).rate <= rate);
  };
  const span = Math.log(high) - Math.log(low);
  return lossAt(findRoot(isTooFar, [0, span], { absolute: Math.log(1.05) }).low);
}

/** A far tail is thin along its shift. Any less than √½ would make the variance infinite. */
const NARROW = { along: 0.75, fromDistance: 2.5 };

/** Narrows a lone, far shift. Several shifts need their width to cover the ground between them. */
function narrowed(shifts: Shift[]): Shift[] {
  const [{ mean, jumps }] = shifts;
  const isFar = norm(mean) > NARROW.fromDistance;
  return shifts.length === 1 && isFar && !jumps ? [{ ...shifts[0], along: NARROW.along }] : shifts;
}

/** A default is aimed at if it loses so many times a value at risk, and adds this share of it to the shortfall. */
const LUMP = { times: 2, share: 1e-4 };

/**
 * One large default can make much of an expected shortfall, though draws aimed at the value at risk
 * hardly meet it. A mean loss of half its size makes it about as likely as not.
 */
function lumpTargets(
  { pd, loss }: Book,
  levels: readonly number[],
  valuesAtRisk: readonly number[],
): number[] {
  const lumps = loss.filter((size, row) =>
    valuesAtRisk.some(
      (atRisk, i) =>
        size > LUMP.times * atRisk && pd[row] * size > LUMP.share * (1 - levels[i]) * atRisk,
    ),
  );
  if (lumps.length === 0) return [];
  return [lumps.reduce((a, b) => Math.min(a, b)) / 2, lumps.reduce((a, b) => Math.max(a, b)) / 2];
}

const pilotSize = (samples: number) => Math.min(2000, Math.ceil(samples / 30));

function* planTwoStep(book: Book, aims: ScenarioAims, context: PlanContext): Pilot<ScenarioPlan> {
  const { rng, samples } = context;
  const landscape = yield* ask(0, () => new Landscape(book));
  const margin = book.loss.reduce((a, b) => Math.min(a, b)) / 2;
  const highest = sumOf(book.loss) - margin;
  // Losses are discrete: aim just past each, and short of the total, which no finite twist gives.
  function* aimAt(losses: readonly number[]): Pilot<Aimed[]> {
    const aimed: Aimed[] = [];
    for (const target of thin(losses.map((loss) => clamp(loss + margin, margin, highest))))
      aimed.push({ target, shifts: narrowed(yield* shiftsFor(rng, landscape, target)) });
    return aimed;
  }

  let valuesAtRisk: number[] = [];
  for (const level of aims.levels)
    valuesAtRisk.push(yield* ask(0, () => guessQuantile(landscape, level, margin, highest)));
  let evaluations = 0;
  for (let round = 0; round < MOST_PILOT_ROUNDS && aims.levels.length > 0; round++) {
    const guesses = valuesAtRisk;
    const proposal = mix(book, yield* aimAt(guesses));
    const draws = yield* runPilot(rng, book, proposal, pilotSize(samples));
    evaluations += draws.length;
    valuesAtRisk = aims.levels.map((level) => pilotQuantile(draws, level));
    if (valuesAtRisk.every((loss, i) => Math.abs(loss - guesses[i]) <= 0.25 * loss + margin)) break;
  }
  const targets = [
    ...aims.thresholds,
    ...valuesAtRisk,
    ...lumpTargets(book, aims.levels, valuesAtRisk),
  ];
  const proposal = mix(book, yield* aimAt(targets), aims.defensive);
  const room = Math.min(SLICES.inAll, samples / SLICES.scenariosEach) / proposal.strata.length;
  const slices = Math.max(1, Math.min(SLICES.most, Math.floor(room)));
  return { proposal: { ...proposal, slices }, evaluations, warnings: [], valuesAtRisk };
}

const SHORT_CLIMB =
  "The cross-entropy pilot did not reach the greatest loss asked about. " +
  "Use the two-step method, or more samples.";

/** Chooses one mixture of scenarios that serves every threshold and level. */
export const planScenarios = /* @__PURE__ */ piloted(function* (
  book: Book,
  given: ScenarioAims,
  context: PlanContext,
): Pilot<ScenarioPlan> {
  const { levels, method, defensive } = given;
  const total = sumOf(book.loss);
  const aims = { ...given, thresholds: thin(given.thresholds.filter((x) => x >= 0 && x < total)) };
  if (method === "two-step") return yield* planTwoStep(book, aims, context);
  if (method === "plain") {
    const proposal = mix(book, []);
    const size = levels.length > 0 ? pilotSize(context.samples) : 0;
    const draws = yield* runPilot(context.rng, book, proposal, size);
    const valuesAtRisk = levels.map((level) => pilotQuantile(draws, level));
    return { proposal, evaluations: size, warnings: [], valuesAtRisk };
  }
  const budget = 0.3 * context.samples;
  const { shifts, reached, ...pilot } = yield* climb(context.rng, book, aims, budget);
  const aimed = shifts.map((shift) => ({ target: null, shifts: [shift] }));
  const warnings = reached ? [] : [warning("target-not-reached", "caution", SHORT_CLIMB)];
  return { ...pilot, proposal: mix(book, aimed, defensive), warnings };
});
