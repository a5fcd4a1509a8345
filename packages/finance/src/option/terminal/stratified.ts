import { scratchColumns, type Sampler } from "@is/core";
import { logReturn, normalAt, type Market } from "./greeks.js";
import type { Contract, StruckPayoff } from "./contract.js";
import { fillLattice } from "./lattice.js";
import { mirrorOf } from "./mirror.js";
import { logNormalDensity, payoffFunction, sideOf, termFunction } from "./payoff.js";

/** This far from the proposal's centre, terms are below 1e-70 of the largest and may overflow. */
const REACH = 20;

/**
 * Turns uniform numbers, in place, into draws of z on the paying side of the strike, and gives
 * their log weights. The proposal is a logistic density cut at the strike, entered through u³.
 * So a term falls smoothly to 0 at both ends of (0, 1), and no stratum holds a jump or a rare value.
 * The cube, unlike the square, also leaves the error at a digital's jump symmetric.
 */
function payingSide(market: Market, kind: StruckPayoff, strike: number, share: number) {
  const side = sideOf(kind);
  const edge = side * normalAt(market, strike);
  const peak = kind === "call" ? logReturn(market).spread : 0;
  const centre = Math.max(edge, peak);
  // Past the peak, the integrand decays at the rate centre − peak. The proposal is much wider, so
  // that the last stratum holds next to nothing even under a score of the sixth degree.
  const width = 2.5 / (1 + (centre - peak) / 3);
  const cutOff = 1 / (1 + Math.exp((centre - edge) / width));
  const factor = (3 * width) / share;
  return (points: Float64Array, logWeights: Float64Array): void => {
    for (let i = 0; i < points.length; i++) {
      const u = points[i];
      const beyond = (1 - u) * (1 + u + u * u);
      const before = cutOff + (1 - cutOff) * u * u * u;
      const step = width * Math.log(before / ((1 - cutOff) * beyond));
      const isNear = Math.abs(step) < REACH;
      points[i] = side * (isNear ? centre + step : centre);
      logWeights[i] = isNear
        ? logNormalDensity(centre + step) + Math.log((factor * u * u) / (before * beyond))
        : -Infinity;
    }
  };
}

/**
 * Blocks of finely stratified draws, each with its own random offset, so that block means are
 * independent and unbiased. Greeks taken from the opposite option get half of each block.
 */
export function stratifiedSampler(
  contract: Contract,
  kind: StruckPayoff,
  strike: number,
  blockSize: number,
): Sampler {
  const { market, quantities } = contract;
  const mirror = mirrorOf(contract);
  const options = [{ kind, sign: 1 }, ...(mirror ? [mirror] : [])];
  const size = blockSize / options.length;
  const [z, paid] = scratchColumns(2)(blockSize);
  const parts = options.map((option, k) => ({
    sign: option.sign,
    place: payingSide(market, option.kind, strike, 1 / options.length),
    pay: payoffFunction(market, { kind: option.kind, strike }),
    start: k * size,
    points: z.subarray(k * size, (k + 1) * size),
    amounts: paid.subarray(k * size, (k + 1) * size),
  }));
  const terms = termFunction(contract);
  return {
    outputs: quantities.map((name) => ({
      name,
      weight: mirror?.quantities.includes(name) ? 1 : 0,
    })),
    normalization: "partial",
    blockSize,
    cost: 60 + 25 * quantities.length,
    sample(rng, { logWeights, outputs }) {
      for (const [k, { sign, place, pay, start, points, amounts }] of parts.entries()) {
        fillLattice(rng, points);
        place(points, logWeights[k].fill(-Infinity).subarray(start, start + size));
        pay(points, amounts);
        for (let i = 0; i < size; i++) amounts[i] *= sign;
      }
      terms(z, paid, outputs);
    },
  };
}
