import { addScaled, dot, effectiveSize, normaliseInto, scaleBy, type Points } from "@is/math";
import { withTotalShare } from "../../population/mixture.js";
import type { Component, Mixture } from "../mixture/component.js";
import { clip } from "./em.js";
import { guarded, type Guards } from "../mixture/guards.js";
import { logRatios } from "../mixture/density.js";
import type { Cloud } from "../../population/pool.js";
import { fitSteps } from "../mixture/steps.js";
import { bridged, fitWarps, type Warped } from "../mixture/warps.js";
import { SETTINGS } from "../settings.js";

const { shares, requiredGain, seamShare, memory } = SETTINGS.product;

/**
 * One product density for the whole event, as a rival to the mixture of normals. Many normals
 * flatter themselves on the points they were fitted to, so the two are judged on fresh draws.
 */
export class ProductFit {
  #product: Component | undefined;
  #warped: Warped | undefined;
  /** For each of `shares`, a running mean of the terms' log third moment, which minds a heavy tail. */
  #losses = shares.map(() => 0);
  #evidence = 0;

  /** The share that the product has earned. */
  get share(): number {
    if (this.#evidence === 0) return this.#product ? 0.5 : 0;
    const least = Math.min(...this.#losses);
    const gain = Math.exp((least - this.#losses[0]) / this.#evidence);
    return gain < requiredGain ? shares[this.#losses.indexOf(least)] : 0;
  }

  fit(cloud: Cloud): void {
    const { points } = cloud;
    if (points.length < 2) return;
    const weights = clip(cloud.weights.slice());
    const size = (cloud.size * effectiveSize(weights)) / effectiveSize(cloud.weights);
    const members = { points, weights, size };
    const warped = { share: 1, warps: fitWarps(members) };
    this.#warped = warped;
    const stepped = { share: 1, steps: fitSteps(members) };
    const likelihood = (of: Component): number => dot(logRatios([of], points), weights);
    this.#product = likelihood(stepped) > likelihood(warped) ? stepped : warped;
  }

  /** `mixture`, with `share` of it given over to the guarded product. */
  joined(mixture: Mixture, guards: Guards, share = this.share): Mixture {
    if (!this.#product || share === 0) return mixture;
    return [
      ...withTotalShare(mixture, 1 - share),
      ...withTotalShare(guarded([this.#product], guards), share),
    ];
  }

  /** `mixture`, with a share for the seams where two modes act together. */
  seamed(mixture: Mixture, guards: Guards): Mixture {
    if (!this.#warped) return mixture;
    const seams = guarded(
      [{ share: 1, warps: bridged(this.#warped.warps, guards.dimension) }],
      guards,
    );
    return [...withTotalShare(mixture, 1 - seamShare), ...withTotalShare(seams, seamShare)];
  }

  /** Scores each share on `hits`: points of the event, drawn from `source`, that neither has seen. */
  judge(
    mixture: Mixture,
    guards: Guards,
    source: Mixture,
    hits: Points,
    logHeights: Float64Array,
  ): void {
    if (!this.#product || hits[0].length === 0) return;
    const weights = logRatios(source, hits);
    scaleBy(weights, -1);
    addScaled(weights, logHeights, 1);
    const logMass = normaliseInto(weights, weights);
    const [theirs, ours] = [mixture, [this.#product]].map((each) => {
      const service = logRatios(guarded(each, guards), hits);
      for (let i = 0; i < service.length; i++)
        service[i] = Math.exp(Math.min(service[i] + logMass - logHeights[i], 200));
      return service;
    });
    this.#losses = shares.map((share, k) => {
      let moment = 0;
      for (let i = 0; i < weights.length; i++) {
        const service = (1 - share) * theirs[i] + share * ours[i] + 1e-100;
        moment += weights[i] / (service * service);
      }
      return memory * this.#losses[k] + Math.log(moment);
    });
    this.#evidence = memory * this.#evidence + 1;
  }
}
