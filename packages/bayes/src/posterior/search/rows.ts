// Under a heavy tail or a mixture, a row or a cluster of rows can raise a mode of its own.
import type { Pilot, Rng } from "@is/core";
import type { Branch } from "../posterior.js";
import { climb, placeOn, stepCost } from "./climb.js";
import { fallTo, type Mode } from "./mode.js";
import type { Modes } from "./modes.js";
import type { Gap } from "./settings.js";
import type { Symmetries } from "./symmetries.js";

/**
 * Climbs from the peak of each row alone, in a random order, and with several parameters from the
 * peaks of a few rows together. `usual` is what it may spend while there seems to be one mode.
 */
export function* searchRows(
  rng: Rng,
  modes: Modes,
  symmetries: Symmetries,
  rows: number,
  branches: readonly Branch[],
  usual: number,
): Pilot<Gap | undefined> {
  const { target } = modes;
  const [began, most] = [target.evaluations, modes.left / 2];
  const spent = (): number => target.evaluations - began;
  const canGoOn = (): boolean =>
    modes.canClimb && spent() < (modes.weighty().length > 1 ? most : Math.min(usual, most));
  const ownPeaks = new Set<Mode>();
  function* fromPeak(branch: Branch, subset: readonly number[]): Pilot<Mode | undefined> {
    const surface = target.under(branch, subset);
    const start = yield* placeOn(surface, modes.all[0].point);
    if (start.height === -Infinity) return undefined;
    const { point } = yield* climb(surface, start, modes.limit - 1);
    const mode = yield* modes.climbFrom(yield* placeOn(target, point));
    if (mode) mode.arrivals.count++;
    if (mode && subset.length === 1 && fallTo(mode, point) < target.dimension + 2)
      ownPeaks.add(mode);
    return mode;
  }

  const keys = Array.from({ length: rows }, () => rng.uniform());
  const order = [...keys.keys()].sort((a, b) => keys[a] - keys[b]);
  /** The rows done when each mode was first known. */
  const foundAfter = new Map(modes.all.map((mode) => [mode, 0]));
  let done = 0;
  while (done < rows && canGoOn()) {
    for (const branch of branches) {
      if (modes.canClimb) yield* fromPeak(branch, [order[done]]);
      if (target.dimension === 1 || !canGoOn()) continue;
      const size = 2 + Math.floor(rng.uniform() * (target.dimension - 1));
      const others = Array.from({ length: size }, () => Math.floor(rng.uniform() * rows));
      yield* fromPeak(branch, others);
    }
    yield* symmetries.complete();
    done++;
    for (const mode of modes.all) if (!foundAfter.has(mode)) foundAfter.set(mode, done);
  }
  if (done === rows) for (const mode of ownPeaks) mode.arrivals.count = Infinity;
  const influential = modes.influential();
  const isYielding = done === 0 || influential.some((mode) => foundAfter.get(mode)! > done / 2);
  if (done === rows || influential.length < 2 || !isYielding) return undefined;
  return {
    what: `climbed from the peaks of only ${done} of the ${rows} rows`,
    evaluations: (2 * rows * Math.max(spent(), 3 * stepCost(target.dimension))) / Math.max(done, 1),
  };
}
