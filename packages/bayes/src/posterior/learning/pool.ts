import { Pool } from "@is/adaptive/population";
import type { Pilot, Proposal } from "@is/core";
import { createColumns, joined, logAdd, type Points, type Rng } from "@is/math";
import { batchesOf, logDensityOf, type Target } from "./target.js";

interface Round {
  readonly share: number;
  readonly proposal: Proposal;
}

const logIntensity = (rounds: readonly Round[], points: Points): Float64Array =>
  rounds
    .map(({ share, proposal }) =>
      logDensityOf(proposal, points).map((log) => log + Math.log(share)),
    )
    .reduce((sum, logs) => sum.map((log, i) => logAdd(log, logs[i])));

/** A pool that keeps every draw, with the posterior's log density there for its height. */
export class PosteriorPool extends Pool<Round> {
  logTarget: Float64Array = new Float64Array(0);
  readonly target: Target;

  constructor(target: Target) {
    super(target.dimension, logIntensity);
    this.target = target;
  }

  /** Draws a round, and returns its log weights against its own proposal alone. */
  *draw(rng: Rng, proposal: Proposal, count: number): Pilot<Float64Array> {
    const fresh = createColumns(proposal.dimension, count);
    for (const batch of batchesOf(fresh)) proposal.draw(rng, batch);
    const logTarget = yield* this.target.logDensity(fresh);
    this.add([{ share: 1, proposal }], count, fresh);
    this.logTarget = joined(this.logTarget, logTarget);
    return logDensityOf(proposal, fresh).map((log, i) => logTarget[i] - log);
  }
}
