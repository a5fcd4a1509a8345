import { ask, type Pilot, type Rng } from "@is/core";
import { dot, sumOf } from "@is/math";
import { STRESS, type Driver, type Landscape } from "./landscape.js";
import type { Shift } from "./proposal.js";

/** Searches start from this many single factors. Jumps cover the rest. */
const MOST_STARTS = 16;
const MOST_COMPANIONS = 12;
/** Modes nearer than this are served by one shift. */
const SAME_MODE = 0.75;
/** A mode that is e^this times less likely than the best is dropped. */
const NEGLIGIBLE = 9;
/** A factor this far from its usual value among the modes is a sector that fails by itself. */
const LEAST_JUMP = 1.2;
/** A shoulder lies this far from every shift, and adds this much to the variance, in logs. */
const SHOULDERS = { apart: 1.5, logExcess: -1, most: 8 };
/** Wider twins take this share, once the defaults given the factors add this much to the rate. */
const FLANKS = { share: 0.25, fromRate: 1, spread: 1 };

/** A locally most likely way to reach a loss. Its probability is roughly exp(−rate). */
export interface Mode {
  readonly point: Float64Array;
  readonly rate: number;
}

const apart = (a: Float64Array, b: Float64Array) =>
  Math.sqrt(a.reduce((total, x, f) => total + (x - b[f]) ** 2, 0));
const median = (values: number[]) => values.toSorted((a, b) => a - b)[(values.length - 1) >> 1];

/**
 * Minimises (|z|² + h(z)²) / 2 by damped Gauss–Newton. It stops on nearing a known mode, and adds
 * the points that it passes to `trail`. Unlike @is/adaptive's design points, which lie on h = 0
 * and are found by differences, a mode lies short of that edge, and h has an exact slope.
 */
export function descend(
  landscape: Landscape,
  target: number,
  start: Float64Array,
  known: readonly Mode[] = [],
  trail: Mode[] = [],
): Mode {
  const visit = (point: Float64Array) => {
    const slope = new Float64Array(point.length);
    const distance = landscape.distance(point, target, slope);
    return { point, slope, distance, rate: (dot(point, point) + Math.max(distance, 0) ** 2) / 2 };
  };
  let here = visit(start);
  for (let step = 0; step < 40; step++) {
    const { point, slope, distance, rate } = here;
    trail.push({ point, rate });
    const reached = known.find((mode) => mode.rate <= rate && apart(mode.point, point) < SAME_MODE);
    if (reached) return reached;
    const along = Math.min(0, dot(slope, point) - distance) / (1 + dot(slope, slope));
    const goal = slope.map((value) => value * along);
    const length = apart(goal, point);
    if (!(length > 0.03)) break;
    for (let part = Math.min(1, 3 / length); part * length > 0.01; part /= 2) {
      const next = visit(point.map((value, f) => value + part * (goal[f] - value)));
      if (next.rate < rate) {
        here = next;
        break;
      }
    }
    if (rate - here.rate < 1e-3) break;
  }
  return here;
}

/** The origin, a general downturn, and each strong factor, alone and with enough others. */
function* startingPoints(rng: Rng, landscape: Landscape, drivers: Driver[], target: number) {
  yield new Float64Array(landscape.dimension);
  yield landscape.downturn(drivers, target);
  for (const driver of drivers.slice(0, MOST_STARTS)) {
    const point = new Float64Array(landscape.dimension);
    point[driver.factor] = STRESS * driver.sign;
    yield point.slice();
    // Unequal and severe, or the search would stop at a saddle where many sectors share the loss.
    const severe = () => STRESS + 1 + 2 * rng.uniform();
    point[driver.factor] = severe() * driver.sign;
    let added = 0;
    for (; added < MOST_COMPANIONS && landscape.meanLoss(point) < 0.8 * target; added++) {
      const { factor, sign } = drivers[Math.floor(rng.uniform() * drivers.length)];
      point[factor] = severe() * sign;
    }
    if (added > 0 || drivers.length > MOST_STARTS) yield point;
  }
}

/**
 * When any few of many sectors can cause the loss, the modes are too many to list. These shifts let
 * each sector fail independently, about as often as sectors do in the modes that were found.
 */
function independentFailures(modes: Mode[], drivers: Driver[]): Omit<Shift, "share">[] {
  const mean = Array.from(modes[0].point, (_, f) => {
    const values = modes.map(({ point }) => point[f]);
    return values.reduce((a, b) => (Math.abs(b) < Math.abs(a) ? b : a));
  });
  const seen = drivers.map(({ factor, sign }) =>
    modes.map(({ point }) => sign * (point[factor] - mean[factor])).filter((x) => x > LEAST_JUMP),
  );
  const sizes = seen.flat();
  if (sizes.length === 0) return [];
  const failures = sizes.length / modes.length;
  const totalGain = sumOf(drivers.map(({ gain }) => gain));
  const jumps = drivers.map(({ factor, sign, gain }, i) => ({
    factor,
    size: sign * median(seen[i].length > 0 ? seen[i] : sizes),
    chance: Math.min(0.5, failures * ((0.75 * gain) / totalGain + 0.25 / drivers.length)),
  }));
  // A factor has one jump, so that the density is a product over factors.
  const strongest = new Map(jumps.toReversed().map((jump) => [jump.factor, jump]));
  const severe = [...strongest.values()];
  // Modes miss the many ways in which more sectors each lose less, which together can outweigh them.
  const mild = severe.map(({ factor, size, chance }) => ({
    factor,
    size: 0.8 * size,
    chance: Math.min(0.5, 2 * chance),
  }));
  return [severe, mild].map((each) => ({ mean, jumps: each }));
}

/**
 * A weaker sector's failure may be no mode, only a ridge that leads up to a stronger one's. Such
 * points are taken from the searches' trail, by target² / proposal: what they add to the variance.
 */
function shouldersOf(modes: readonly Mode[], trail: readonly Mode[], best: number): Mode[] {
  const served = [...modes];
  const logExcess = ({ point, rate }: Mode): number => {
    const gap = Math.min(...served.map((mode) => apart(mode.point, point)));
    return gap < SHOULDERS.apart ? -Infinity : gap ** 2 / 2 - 2 * (rate - best);
  };
  const likely = trail.filter(({ rate }) => rate < best + NEGLIGIBLE);
  while (served.length < modes.length + SHOULDERS.most) {
    const excesses = likely.map(logExcess);
    const worst = Math.max(...excesses);
    if (!(worst > SHOULDERS.logExcess)) break;
    served.push(likely[excesses.indexOf(worst)]);
  }
  return served.slice(modes.length);
}

/**
 * Where much of a loss's rarity lies in who defaults, it can happen over a broad range of factors,
 * whose flanks a shift of unit width leaves bare. Each shift then gives a part to a wider twin.
 */
function withFlanks(shifts: readonly Shift[], modes: readonly Mode[]): Shift[] {
  const { point, rate } = modes.reduce((a, b) => (b.rate < a.rate ? b : a));
  if (rate - dot(point, point) / 2 < FLANKS.fromRate) return [...shifts];
  const sd = Array.from(point, () => 1 + FLANKS.spread / Math.sqrt(point.length));
  return [
    ...shifts.map(({ share, mean }) => ({ share: (1 - FLANKS.share) * share, mean })),
    ...shifts.map(({ share, mean }) => ({ share: FLANKS.share * share, mean, sd })),
  ];
}

/** A mixture of shifts that covers the separate ways in which the loss can pass `target`. */
export function* shiftsFor(rng: Rng, landscape: Landscape, target: number): Pilot<Shift[]> {
  const drivers = landscape.drivers();
  const trail: Mode[] = [];
  let modes: Mode[] = [];
  for (const start of startingPoints(rng, landscape, drivers, target)) {
    const found = yield* ask(0, () => descend(landscape, target, start, modes, trail));
    const far = modes.filter(({ point }) => apart(point, found.point) >= SAME_MODE);
    if (modes.every((mode) => far.includes(mode) || found.rate < mode.rate))
      modes = [...far, found];
  }
  const best = Math.min(...modes.map(({ rate }) => rate));
  // A single sector's mode stands for all the sectors that were not searched.
  modes = modes.filter(({ rate }) => rate <= best + NEGLIGIBLE + Math.log1p(drivers.length));
  modes.push(...shouldersOf(modes, trail, best));
  const scattered = modes.length > 1 ? independentFailures(modes, drivers) : [];
  const scatteredShare = scattered.length === 0 ? 0 : drivers.length > MOST_STARTS ? 0.7 : 0.3;
  // Rates are rough, so the shares are flatter than the probabilities that they suggest.
  const weights = modes.map(({ rate }) => Math.exp((best - rate) / 2));
  const shifts = modes.map(({ point }, i) => ({
    share: ((1 - scatteredShare) * weights[i]) / sumOf(weights),
    mean: Array.from(point, (value) => value + 0),
  }));
  const share = scatteredShare / scattered.length;
  return [...scattered.map((shift) => ({ share, ...shift })), ...withFlanks(shifts, modes)];
}
