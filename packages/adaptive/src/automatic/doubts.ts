import type { Rng, Warning } from "@is/core";
import { dot, meanOf, norm, scaled, sumOf } from "@is/math";
import { toColumns } from "../columns.js";
import type { Cloud } from "../population/pool.js";
import { warning } from "../warnings.js";
import type { Hits } from "./hits.js";
import type { Mixture } from "./mixture/component.js";
import { logRatios } from "./mixture/density.js";
import type { Probe } from "./probe.js";
import type { Learnt } from "./proposal.js";
import type { Descent } from "./search/chains.js";
import type { Exploration } from "./search/explore.js";
import { logTailBeyond } from "./search/modes.js";
import { SETTINGS } from "./settings.js";

const { effectivePoints, unreached: MOST_UNREACHED, lateShare } = SETTINGS.doubts;

/** A finished pilot, as the verdict must see it. */
export interface Piloted {
  readonly probe: Probe;
  readonly hits: Hits;
  readonly found: Exploration;
  readonly cloud: Cloud | undefined;
  readonly proposal: Mixture;
  /** The final draws from the proposal. */
  readonly draws: number;
  /** What to do if the pilot would have needed this many times its budget. */
  readonly remedy: (factor: number) => string;
  /** The evaluations that the pilot planned for. */
  readonly planned: number;
}

export function thinPilot(points: number, remedy: string): Warning {
  const message =
    `The proposal was fitted to ${Math.round(points)} effective points of the event, ` +
    `so it may miss part of it. ${remedy}`;
  return warning("thin-pilot", "caution", message);
}

export const unsearched = (what: string, remedy: string): Warning =>
  warning(
    "unsearched",
    "caution",
    `The budget did not cover ${what}, so the estimate may lack a part. ${remedy}`,
  );

/** The log of a splitting method's own estimate of the mean height over the event. */
function logMassOf({ values, logProbability }: Descent, hits: Hits): number {
  const logs = hits.logHeightsOf(values);
  const peak = logs.reduce((a, b) => Math.max(a, b));
  return logProbability + peak + Math.log(meanOf(logs.map((log) => Math.exp(log - peak))));
}

/**
 * Subset simulation's estimate. It is withheld if the rest of the pilot found clearly more, for then
 * the chains walked past a mode, and would only cast doubt on a better answer.
 */
export function opinionOf({ found: { descent }, hits, cloud }: Piloted): Learnt["secondOpinion"] {
  if (!descent?.error) return null;
  const [logMass, error] = [logMassOf(descent, hits), descent.error];
  const outdone = cloud && cloud.size >= effectivePoints && cloud.logMass > logMass + 2 * error;
  return outdone ? null : { log10: logMass / Math.LN10, error: error / Math.LN10 };
}

/** The log of a term, over the mean term, at which one draw would move the estimate by a tenth. */
const logJolt = (draws: number): number => Math.log(Math.max(draws / 10, 100));

/** The share of the whole that a splitting method found where the proposal hardly draws. */
function unreachedShare(end: Descent, { hits, proposal, draws }: Piloted, cloud: Cloud): number {
  const logIdeals = hits.logHeightsOf(end.values).map((log) => log - cloud.logMass);
  const served = logRatios(proposal, end.points);
  const masses = logIdeals.map((log) => Math.exp(log + end.logProbability) / served.length);
  const isLost = served.map((log, i) => Number(logIdeals[i] - log > logJolt(draws)));
  // The chains' own probability is rough, so they are taken for the whole unless clearly less.
  const whole = Math.max(sumOf(masses), Math.exp(-2 * (end.error ?? 1)));
  return dot(masses, isLost) / whole;
}

/** Whether the proposal would meet a mode as near as the nearest, in whatever direction it lay. */
function servesAllDirections(rng: Rng, { probe, hits, found, proposal, draws }: Piloted): boolean {
  const [{ logProbability }, [nearest]] = [hits, found.modes];
  if (logProbability === undefined || !nearest) return false;
  const points = Array.from({ length: SETTINGS.doubts.directions }, () => {
    const point = nearest.map(() => rng.normal());
    return scaled(point, norm(nearest) / norm(point));
  });
  const served = logRatios(proposal, toColumns(points, probe.dimension));
  return served.every((log) => log + logProbability > 1 - logJolt(draws));
}

function leftUnsearched(rng: Rng, piloted: Piloted): Warning | undefined {
  const { probe, hits, found, remedy, planned } = piloted;
  const open = found.openBranches.filter((branch) => hits.effectiveOn(branch) < effectivePoints);
  if (open.length > 0) {
    const gradients = sumOf(open.map((branch) => 4 * (probe.supportOf(branch).length + 3)));
    const which =
      probe.branches > 1
        ? `${open.length} of the ${probe.branches} branches`
        : `the ${probe.dimension} inputs`;
    return unsearched(
      `a search of ${which}`,
      remedy(1 + gradients / SETTINGS.spending.branches / planned),
    );
  }
  const { cutShort, contraction, descent, modes } = found;
  if (contraction && !contraction.reached && (modes.length > 0 || !descent?.reached))
    return unsearched(
      "a search of a region that wide draws hit, and to which no slope leads",
      remedy(4),
    );
  if (!cutShort) return undefined;
  const floor = (hits.logProbability ?? -Infinity) + Math.log(lateShare);
  const matters = cutShort.length === 0 || cutShort.some((mode) => logTailBeyond(mode) > floor);
  if (!matters || servesAllDirections(rng, piloted)) return undefined;
  const what =
    cutShort.length > 0
      ? `the search for modes, which had found ${modes.length} and was finding more`
      : `a search for further modes among ${probe.dimension} inputs`;
  const gradients = 4 * SETTINGS.modes.patience * (probe.dimension + 3);
  return unsearched(what, remedy(2 + gradients / SETTINGS.spending.search / planned));
}

/** The gravest reason to distrust the final draws that they may not show themselves. */
export function doubts(rng: Rng, piloted: Piloted): Warning[] {
  const { found, cloud, remedy } = piloted;
  if (!cloud || cloud.size < effectivePoints) return [thinPilot(cloud?.size ?? 0, remedy(4))];
  const left = leftUnsearched(rng, piloted);
  if (left) return [left];
  const shares = [found.descent, found.contraction].map((end) =>
    end?.reached ? unreachedShare(end, piloted, cloud) : 0,
  );
  const unreached = Math.max(...shares);
  if (unreached <= MOST_UNREACHED) return [];
  const message =
    `The pilot found about ${Math.round(100 * unreached)}% of the event where the proposal ` +
    `hardly draws, so the estimate may be too low. ${remedy(4)}`;
  return [warning("unfitted-mode", "caution", message)];
}
