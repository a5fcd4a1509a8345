import { expInto } from "@is/core";
import type { Contract } from "./contract.js";
import type { Bend } from "./drift.js";
import type { PathModel } from "./model.js";

/** The payoff jumps at the barrier, which pathwise Greeks would miss, so these use the scores. */
export function barrierModel(contract: Contract, bends: readonly Bend[]): PathModel {
  const { kind, fixings, trend, step, spot, sign, side, volatility, logBarrier } = contract;
  const strike = Math.exp(contract.logStrike);
  const squares = bends.map(
    ({ date, before, after }) => date * before ** 2 + (fixings - date) * after ** 2,
  );
  const offsets = bends.map(({ share }, k) => Math.log(share) - squares[k] / 2);
  const walk = new Float64Array(fixings + 1);
  const ratios = new Float64Array(bends.length);

  return {
    shift(rng, normals, along) {
      let k = 0;
      for (let left = rng.uniform(); k < bends.length - 1 && left > bends[k].share; k++)
        left -= bends[k].share;
      if (squares[k] === 0) return;
      const { date, before, after } = bends[k];
      let product = 0;
      for (let i = 0; i < fixings; i++) product += (i < date ? before : after) * normals[i];
      const move = 1 + along / Math.sqrt(squares[k]) - product / squares[k];
      for (let i = 0; i < fixings; i++) normals[i] += move * (i < date ? before : after);
    },
    evaluate(normals, terms) {
      let isReached = false;
      let energy = 0;
      for (let i = 1; i <= fixings; i++) {
        walk[i] = walk[i - 1] + normals[i - 1];
        energy += normals[i - 1] ** 2;
        if (side * (i * trend + step * walk[i] - logBarrier) >= 0) isReached = true;
      }
      const payoff = sign * spot * (Math.exp(fixings * trend + step * walk[fixings]) - strike);
      if (payoff <= 0 || isReached !== (kind === "in")) return false;
      const score = normals[0] / step;
      terms.price = payoff;
      terms.delta = (payoff * score) / spot;
      terms.gamma = (payoff * (score ** 2 - score - 1 / step ** 2)) / spot ** 2;
      terms.vega = (payoff * (energy - fixings - step * walk[fixings])) / volatility;
      return true;
    },
    // A bend's ratio needs only two points of the walk, so the whole mixture costs one pass.
    logRatio() {
      let top = -Infinity;
      for (let k = 0; k < bends.length; k++) {
        const { date, before, after } = bends[k];
        ratios[k] = offsets[k] + before * walk[date] + after * (walk[fixings] - walk[date]);
        if (ratios[k] > top) top = ratios[k];
      }
      expInto(ratios, ratios, top);
      let sum = 0;
      for (let k = 0; k < bends.length; k++) sum += ratios[k];
      return top + Math.log(sum);
    },
  };
}
