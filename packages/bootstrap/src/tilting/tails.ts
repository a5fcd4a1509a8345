import { drawsOf, samplingError, type Draws, type Tally } from "@is/core";
import { coefficientsAt } from "./expansion.js";
import type { Tilts } from "./family.js";
import type { EndPlan, Side, TiltingPlan } from "./plan.js";
import { UNDEFINED } from "./sampler.js";

/** A term that no resample gave may be this many times the largest that one did. */
const UNSEEN = 1.5;

/** An estimate of the chance, under a tilt, of a statistic at or beyond the data's. */
export interface Tail {
  readonly logProbability: number;
  readonly relativeError: number | null;
  readonly degreesOfFreedom: number;
  /** (Σ term)² / Σ term². */
  readonly effectiveHits: number;
  /** The chance of a resample with no statistic, over that of the tail. */
  readonly undefinedRatio: number;
}

/** One set of resamples, reweighted to any tilt: Hesterberg (4.66), with (4.65) the right way up. */
export class Reweighting {
  private readonly draws: Draws;
  private readonly totals: readonly Float64Array[];
  /** Each resample's log weight for the tilt last set. */
  private readonly logWeights: Float64Array;

  constructor(
    private readonly tilts: Tilts,
    private readonly plan: TiltingPlan,
    private readonly tally: Tally,
  ) {
    this.draws = drawsOf(tally, 0);
    this.totals = tally.outputs.slice(1).map((_, k) => drawsOf(tally, k + 1).values);
    this.logWeights = new Float64Array(tally.count);
  }

  /** Reweights to a position in the search for one endpoint. */
  moveTo(end: EndPlan, position: number): void {
    if (!end.expansion) return this.tiltExponentially(Math.sinh(position));
    const first = end.side < 0 ? 0 : (this.plan.ends[0].expansion?.nodes.length ?? 0);
    this.combine(first, coefficientsAt(end.expansion, position), 0);
  }

  /** Reweights to the null value's tilt, exactly in both families. */
  moveToNull(tilt: number): void {
    if (this.plan.family === "exponential") this.tiltExponentially(tilt);
    else this.combine(this.totals.length - 1, [1], 0);
  }

  /** Tilting down asks for P(T* ≥ T), and up for P(T* ≤ T). Ties count in both (Hesterberg 4.61). */
  logTail(side: Side): number {
    return this.logChance(-side, 0);
  }

  tail(side: Side): Tail {
    const { values, mass } = this.draws;
    const logProbability = this.logTail(side);
    const terms = this.logWeights.map((logWeight, i) =>
      values[i] === -side || values[i] === 0 ? Math.exp(logWeight - logProbability) : 0,
    );
    const squares = terms.reduce((sum, term, i) => sum + (mass[i] * term) ** 2, 0);
    const { stdError, degreesOfFreedom = Infinity } = samplingError(this.tally, terms);
    return {
      logProbability,
      relativeError:
        squares > 0 && stdError !== null
          ? Math.hypot(stdError, this.unseenTerm(terms, logProbability))
          : null,
      degreesOfFreedom,
      effectiveHits: squares > 0 ? 1 / squares : 0,
      undefinedRatio: Math.exp(this.logChance(UNDEFINED, UNDEFINED) - logProbability),
    };
  }

  /**
   * A curved statistic's heaviest terms are rare, and a run with too few of them has too small an
   * error as well. So the error allows for one more: as a share of the tail, somewhat above the
   * largest seen, unless no resample on either side weighs that much.
   */
  private unseenTerm(terms: Float64Array, logProbability: number): number {
    if (this.tilts.isStraight) return 0;
    const { mass } = this.draws;
    let [inTail, anywhere] = [0, 0];
    this.logWeights.forEach((logWeight, i) => {
      inTail = Math.max(inTail, mass[i] * terms[i]);
      anywhere = Math.max(anywhere, mass[i] * Math.exp(logWeight - logProbability));
    });
    return Math.min(UNSEEN * inTail, anywhere);
  }

  private tiltExponentially(tilt: number): void {
    this.combine(0, [tilt], -this.tilts.cumulant(tilt));
  }

  private combine(first: number, coefficients: readonly number[], constant: number): void {
    const { logWeights } = this;
    const plain = this.draws.logWeights;
    for (let i = 0; i < logWeights.length; i++) logWeights[i] = plain[i] + constant;
    coefficients.forEach((coefficient, k) => {
      const total = this.totals[first + k];
      for (let i = 0; i < logWeights.length; i++) logWeights[i] += coefficient * total[i];
    });
  }

  /** The log of the chance that a resample has one of two outcomes. */
  private logChance(one: number, other: number): number {
    const { logWeights } = this;
    const { values, mass } = this.draws;
    let [peak, sum] = [-Infinity, 0];
    for (let i = 0; i < values.length; i++) {
      if (values[i] !== one && values[i] !== other) continue;
      if (logWeights[i] > peak) {
        sum *= Math.exp(peak - logWeights[i]);
        peak = logWeights[i];
      }
      sum += mass[i] * Math.exp(logWeights[i] - peak);
    }
    return peak + Math.log(sum);
  }
}
