import type { Rng, Sampler } from "@is/core";
import { BiasedCycle, type Bias } from "./biasing.js";
import { Chain } from "./chain.js";
import type { System } from "./input.js";

export interface AvailabilityPlan {
  readonly system: System;
  readonly home: readonly number[];
  readonly cycleSteps: number;
  readonly downBias: Bias;
  readonly failureBias: Bias;
}

/** A drawn stay, not its mean: a run that meets only the commonest cycle still shows an error. */
function stay(rng: Rng, chain: Chain): number {
  return -Math.log(rng.uniform()) / chain.totalRate;
}

function upTime(rng: Rng, chain: Chain): number {
  let time = 0;
  chain.start("home");
  do {
    if (!chain.isDown) time += stay(rng, chain);
    chain.step(rng);
  } while (chain.distance > 0);
  return time;
}

/** The time until the system is down or comes to the regeneration state. */
function timeToStop(rng: Rng, chain: Chain, from: "home" | "new"): number {
  let time = 0;
  chain.start(from);
  while (!chain.isDown) {
    time += stay(rng, chain);
    chain.step(rng);
    if (chain.distance === 0) break;
  }
  return time;
}

/** Every output has a walk of its own, so their estimates are independent (Hesterberg, 4.1). */
export function cycleSampler(plan: AvailabilityPlan): Sampler {
  const chain = new Chain(plan.system, plan.home);
  const down = new BiasedCycle(chain, plan.downBias);
  const failing = new BiasedCycle(chain, plan.failureBias);
  const hasLeadIn = plan.home.some((failed) => failed > 0);
  return {
    normalization: "partial",
    cost: 100 * (plan.cycleSteps + plan.system.fatal) * (2 + plan.home.length),
    outputs: [
      { name: "downTime", range: [0, Infinity] },
      { name: "fails", range: [0, 1], weight: 1 },
      { name: "upTime", range: [0, Infinity], weight: 2 },
      { name: "timeToStop", range: [0, Infinity], weight: 2 },
      { name: "leadTime", range: [0, Infinity], weight: 2 },
      { name: "survivesLead", range: [0, 1], weight: 2 },
    ],
    sample(rng, { size, logWeights, outputs }) {
      const [downTimes, fails, upTimes, stopTimes, leadTimes, survives] = outputs;
      logWeights[2].fill(0);
      leadTimes.fill(0);
      survives.fill(1);
      for (let i = 0; i < size; i++) {
        downTimes[i] = down.downTime(rng);
        logWeights[0][i] = down.logWeight;
        fails[i] = failing.fails(rng);
        logWeights[1][i] = failing.logWeight;
        upTimes[i] = upTime(rng, chain);
        stopTimes[i] = timeToStop(rng, chain, "home");
        if (!hasLeadIn) continue;
        leadTimes[i] = timeToStop(rng, chain, "new");
        // A second walk, so that the chance is independent of the time.
        timeToStop(rng, chain, "new");
        survives[i] = chain.isDown ? 0 : 1;
      }
    },
  };
}
