// Each drift is a mode of payoff × density (Glasserman, Heidelberger and Shahabuddin, 1999).
import { ask, type Pilot } from "@is/core";
import { dot, findRoot, meanOf, norm, normalised, plus, scaled } from "@is/math";
import type { Contract } from "./contract.js";

/** A mean of `before` for the normals up to the fixing `date`, and of `after` for the rest. */
export interface Bend {
  readonly date: number;
  readonly before: number;
  readonly after: number;
  readonly share: number;
}

const FARTHEST = 1e9;
const ROUNDS = 30;
/** The part of a mixture that is spread evenly, since a mode's height only hints at its mass. */
const EVEN_SHARE = 0.1;

/** Where a function peaks, given its falling slope. That may be infinite, so only its sign is used. */
const peak = (slope: (x: number) => number): number =>
  findRoot((x) => !(slope(x) > 0), [-FARTHEST, FARTHEST], { absolute: 1e-15 }).at;

/** The slope of log(payoff) in log(price). Out of the money it is infinite, towards the money. */
function elasticity({ sign, logStrike }: Contract, logPrice: number): number {
  return sign * (logPrice - logStrike) > 0
    ? -1 / Math.expm1(logStrike - logPrice)
    : sign * Infinity;
}

/** The log of the average, and its gradient, where the normals are `distance` × `direction`. */
function averageAt(
  { kind, fixings, trend, step }: Contract,
  direction: number[],
  distance: number,
) {
  let level = 0;
  const logs = direction.map((part) => (level += trend + step * distance * part));
  const top = Math.max(...logs);
  const gradient = logs.map((log) => (kind === "geometric" ? 1 : Math.exp(log - top)));
  for (let i = fixings - 2; i >= 0; i--) gradient[i] += gradient[i + 1];
  const total = gradient[0];
  return {
    log: kind === "geometric" ? meanOf(logs) : top + Math.log(total / fixings),
    gradient: gradient.map((part) => (step * part) / total),
  };
}

const unit = (vector: number[]): number[] => scaled(vector, 1 / norm(vector));

/** At the mode, the drift is parallel to the average's gradient: alternate the two conditions. */
export function* asianDrift(contract: Contract): Pilot<{ direction: number[]; distance: number }> {
  const distanceAlong = (direction: number[]) =>
    peak((distance) => {
      const { log, gradient } = averageAt(contract, direction, distance);
      return elasticity(contract, log) * dot(gradient, direction) - distance;
    });
  let direction = unit(Array.from({ length: contract.fixings }, (_, i) => contract.fixings - i));
  for (let round = 0; ; round++) {
    const distance = yield* ask(0, () => distanceAlong(direction));
    const next = unit(averageAt(contract, direction, distance).gradient);
    if (round === ROUNDS || norm(plus(direction, next, -1)) < 1e-3) return { direction, distance };
    // Half steps, as whole ones swing to and fro for a put far out of the money.
    direction = unit(plus(direction, next));
  }
}

/** The best path that is on the given side of the barrier at `date`. Null if no such path pays. */
function bestPath(contract: Contract, date: number, side: number) {
  const { fixings, trend, step, sign, logStrike, logBarrier } = contract;
  const rest = fixings - date;
  if (rest === 0 && side !== sign && sign * (logBarrier - logStrike) <= 0) return null;
  const wall = (logBarrier - date * trend) / step;
  const held = (walk: number) => (side > 0 ? Math.max(walk, wall) : Math.min(walk, wall));
  const logPrice = (end: number) => fixings * trend + step * end;
  const lastDrift = (end: number) =>
    rest === 0 ? end / fixings : (end - held((end * date) / fixings)) / rest;
  const free = peak((end) => step * elasticity(contract, logPrice(end)) - lastDrift(end));
  const end = rest === 0 ? held(free) : free;
  const before = held((end * date) / fixings) / date;
  const after = lastDrift(end);
  const payoff = Math.max(Math.abs(Math.expm1(logPrice(end) - logStrike)), Number.MIN_VALUE);
  return {
    date,
    before,
    after,
    height: Math.log(payoff) - (date * before ** 2 + rest * after ** 2) / 2,
  };
}

/**
 * A knock-in has a drift for each date on which it can happen. A knock-out has one: a straight
 * path that ends alive is alive throughout. There are none if the option can never pay.
 */
export function barrierDrifts(contract: Contract): Bend[] {
  const { kind, fixings, side } = contract;
  const paths = (
    kind === "in"
      ? Array.from({ length: fixings }, (_, i) => bestPath(contract, i + 1, side))
      : [bestPath(contract, fixings, -side)]
  ).filter((path) => path !== null);
  const { weights } = normalised(paths.map(({ height }) => height));
  return paths.map(({ date, before, after }, i) => ({
    date,
    before,
    after,
    share: (1 - EVEN_SHARE) * weights[i] + EVEN_SHARE / paths.length,
  }));
}
