import type { Rng } from "@is/core";
import type { Goal, Importance } from "./importance.js";
import { depthOf, type SlabPlan } from "./plan.js";

/** How a flight ends. A `surface` is a pause, at which the particle may be split. */
export type Arrival = "collision" | "surface" | "front" | "back";

/** Importance changes by a factor of 2 at most between splitting surfaces. */
const SURFACE_GAP = Math.LN2;
/** Below this a stretch changes nothing that matters, and its formulas lose digits. */
const LEAST_STRETCH = 1e-6;

/** The moves of one particle, whose fields are loaded from a path and stored back. */
export class Particle {
  depth = 0;
  layer = 0;
  /** The cosine of the angle to the inward normal. */
  cosine = 1;
  logWeight = 0;
  readonly #plan: SlabPlan;
  /** The exponential transform: a flight in layer j has the rate 1 − stretches[j] × cosine. */
  readonly #stretches: readonly number[];
  readonly #surfaceGap: number;
  /** For each layer, the log of what a first collision there is roughly worth. */
  readonly #logWorths: readonly number[];
  readonly #odds: Float64Array;
  readonly #reach: number;
  readonly #direct: boolean;

  constructor(plan: SlabPlan, goal: Goal, importance: Importance) {
    this.#plan = plan;
    this.#stretches = importance.slopes.map((slope) =>
      plan.exponentialTransform && Math.abs(slope) > LEAST_STRETCH ? slope : 0,
    );
    this.#surfaceGap = plan.splitting && !plan.exponentialTransform ? SURFACE_GAP : Infinity;
    this.#logWorths = plan.absorptions.map((absorption, j) =>
      goal === "reflection" ? Math.log1p(-absorption) + importance.logAt(j, plan.faces[j]) : 0,
    );
    this.#odds = new Float64Array(plan.absorptions.length);
    this.#reach = this.#reachOf(goal);
    this.#direct = goal === "uncollided";
  }

  /** How deep a source particle must go to count: the deeper, the more its direction leans inward. */
  #reachOf(goal: Goal): number {
    const { faces, exponentialTransform } = this.#plan;
    if (!exponentialTransform || goal === "absorption") return 0;
    if (goal === "uncollided") return depthOf(this.#plan);
    if (goal === "transmission") return this.#stretches[0] / (1 - this.#stretches[0]);
    const worths = this.#logWorths.map((logWorth, j) => logWorth - faces[j]);
    return faces[worths.indexOf(Math.max(...worths))];
  }

  /** Draws the source's direction. */
  emit(rng: Rng): void {
    const { source } = this.#plan;
    const reach = this.#reach;
    this.cosine = 1;
    if (source === "normal") return;
    if (this.#direct && reach > 2) {
      // 1 / cosine − 1 is exponential among those that get through. Half its rate keeps weights light.
      const excess = -Math.log(rng.uniform());
      this.cosine = 1 / (1 + (2 * excess) / reach);
      this.logWeight += excess + Math.log((2 * this.cosine ** 2) / reach);
    } else this.#turn(rng, 0, reach > LEAST_STRETCH ? reach / (1 + reach) : 0);
    if (source === "cosine") this.logWeight += Math.log(2 * this.cosine);
  }

  scatter(rng: Rng): void {
    this.#turn(rng, -1, this.#stretches[this.layer]);
  }

  /** Stands for a cosine uniform on (least, 1) by one with density ∝ 1 / (1 − stretch × cosine). */
  #turn(rng: Rng, least: number, stretch: number): void {
    if (stretch === 0) {
      this.cosine = least + (1 - least) * rng.uniform();
      return;
    }
    const start = Math.log1p(-stretch * least);
    const span = start - Math.log1p(-stretch);
    const logRate = start - span * rng.uniform();
    this.cosine = -Math.expm1(logRate) / stretch;
    this.logWeight += logRate + Math.log(span / (stretch * (1 - least)));
  }

  /** Flies on through the layers. Flights have no memory, so each layer draws afresh. */
  fly(rng: Rng): Arrival {
    const { faces } = this.#plan;
    const forward = this.cosine > 0;
    const slant = Math.abs(this.cosine);
    for (;;) {
      const face = faces[forward ? this.layer + 1 : this.layer];
      const toFace = Math.abs(face - this.depth);
      const toStop = Math.min(toFace, this.#surfaceGap);
      const lean = this.#stretches[this.layer] * this.cosine;
      const length = -Math.log(rng.uniform()) / (1 - lean);
      if (length * slant < toStop) {
        this.depth += length * this.cosine;
        this.logWeight -= lean * length + Math.log1p(-lean);
        return "collision";
      }
      const move = forward ? toStop : -toStop;
      this.logWeight -= this.#stretches[this.layer] * move;
      if (toStop < toFace) {
        this.depth += move;
        return "surface";
      }
      this.depth = face;
      this.layer += forward ? 1 : -1;
      if (this.layer < 0) return "front";
      if (this.layer === faces.length - 1) return "back";
      if (this.#surfaceGap < Infinity) return "surface";
    }
  }

  /**
   * Makes a source particle collide, in a layer drawn by its chance times its worth. So a foil
   * still absorbs, and a reflector behind an absorber is still reached.
   */
  forceCollision(rng: Rng): void {
    const { faces } = this.#plan;
    const odds = this.#odds;
    let top = -Infinity;
    for (let j = 0; j < odds.length; j++) {
      odds[j] = Math.log(this.#chanceWithin(j)) - faces[j] / this.cosine + this.#logWorths[j];
      top = Math.max(top, odds[j]);
    }
    if (top === -Infinity) {
      this.logWeight = -Infinity;
      return;
    }
    let total = 0;
    for (let j = 0; j < odds.length; j++) odds[j] = total += Math.exp(odds[j] - top);
    const pick = total * rng.uniform();
    let layer = 0;
    while (odds[layer] < pick) layer++;
    this.layer = layer;
    this.depth =
      faces[layer] - this.cosine * Math.log1p(-rng.uniform() * this.#chanceWithin(layer));
    this.logWeight += top + Math.log(total) - this.#logWorths[layer];
  }

  /** The chance that a particle which enters a layer collides in it. */
  #chanceWithin(layer: number): number {
    const { faces } = this.#plan;
    return -Math.expm1((faces[layer] - faces[layer + 1]) / this.cosine);
  }
}
