import { createColumns, type Pilot, type Points, type Rng } from "@is/core";
import { dot } from "@is/math";
import { askColumns, joined } from "../../columns.js";
import { Pool, type Cloud } from "../../population/pool.js";
import { refit } from "../fit/em.js";
import { balanced, pruned } from "../fit/shares.js";
import { spherical, type Component, type Mixture } from "../mixture/component.js";
import { logRatios } from "../mixture/density.js";
import { drawFrom } from "../mixture/draws.js";
import { guarded, reachingScale, type Guards } from "../mixture/guards.js";
import { withBirths } from "./births.js";
import type { Integrands } from "./integrands.js";

/** Heights average about 1. A floor keeps their logarithms finite. */
const MIN_HEIGHT = 1e-6;

/** One mixture for what plain and wide draws can find of all the outputs. */
export class Bulk {
  evaluations = 0;
  /** Each output at all the draws so far. */
  values: Points;
  /** The outputs that have a proposal of their own, and would only spoil this fit. */
  readonly excluded = new Set<number>();
  readonly #pool: Pool<Component>;
  readonly #guards: Guards;
  #mixture: Mixture = [spherical(1)];

  constructor(
    private readonly rng: Rng,
    private readonly integrands: Integrands,
  ) {
    const { dimension, outputs } = integrands;
    const wideScale = reachingScale(2.5, dimension);
    this.#guards = { dimension, standard: 0.3, wide: 0.05, wideScale, twin: 0.2 };
    this.#pool = new Pool(dimension, logRatios);
    this.values = createColumns(outputs, 0);
  }

  /** The proposal if there is nothing to fit. */
  get unfitted(): Mixture {
    return [spherical(0.8), spherical(0.2, this.#guards.wideScale)];
  }

  /** The draws' weights under the standard normal, which sum to 1. */
  get weights(): Float64Array {
    return this.#pool.cloud()?.weights ?? new Float64Array(0);
  }

  /** Evaluates `size` draws of a mixture, and returns the outputs at them. */
  *draw(mixture: Mixture, size: number): Pilot<Points> {
    const { dimension, outputs } = this.integrands;
    if (size === 0) return createColumns(outputs, 0);
    const points = drawFrom(this.rng, mixture, dimension, size);
    const fresh = yield* askColumns(outputs, size, (out) => this.integrands.evaluate(points, out));
    this.values = joined(this.values, fresh);
    this.evaluations += size;
    this.#pool.add(mixture, size, points);
    return fresh;
  }

  /** Fits afresh, in some rounds of drawing and refitting. */
  *learn(rounds: number, size: number): Pilot<void> {
    this.#mixture = [spherical(1)];
    for (let round = 0; round < rounds; round++) {
      const cloud = this.#idealCloud();
      if (!cloud) return;
      this.#mixture = refit(withBirths(this.#mixture, cloud, this.#guards), cloud);
      const broad = { ...this.#guards, standard: 0.15, wide: 0.15, twin: 0.3 };
      yield* this.draw(guarded(this.#mixture, broad), size);
    }
  }

  /** The fitted proposal, unless no output is left to fit. */
  frozen(): Mixture | undefined {
    const [cloud, guards] = [this.#idealCloud(), this.#guards];
    if (!cloud) return undefined;
    const mixture = pruned(refit(withBirths(this.#mixture, cloud, guards), cloud), cloud, guards);
    return balanced(refit(mixture, cloud), cloud, guards);
  }

  /**
   * The pool weighted by √Σ((f − mean) / spread)², which minimises the sum of the outputs' scaled
   * variances under the ratio and regression estimators. The spread is the mean absolute deviation,
   * which gives a rare output as much of the proposal as a common one.
   */
  #idealCloud(): Cloud | undefined {
    const { values, weights } = this;
    const heights = new Float64Array(weights.length);
    const served = values.filter((_, output) => !this.excluded.has(output));
    for (const column of [...served, ...(this.integrands.derive?.(values, weights) ?? [])]) {
      // Offsets from a typical value are exactly 0 for a constant, and for most of a rare output.
      const typical = column.find(Number.isFinite) ?? 0;
      const offsets = column.map((value) => (Number.isFinite(value) ? value - typical : 0));
      const mean = dot(offsets, weights);
      const deviations = offsets.map((offset) => Math.abs(offset - mean));
      const spread = dot(deviations, weights);
      if (!(spread > 0 && spread < Infinity)) continue;
      for (let i = 0; i < heights.length; i++)
        heights[i] = Math.hypot(heights[i], Math.min(deviations[i] / spread, 1e300));
    }
    if (heights.every((height) => height === 0)) return undefined;
    return this.#pool.cloud(heights.map((height) => Math.log(height + MIN_HEIGHT)));
  }
}
