import { decayRate } from "../decay.js";
import { depthOf, type SlabPlan } from "./plan.js";

/** Each goal has particles of its own, as what helps one to be seen hides the others. */
export const GOALS = ["transmission", "uncollided", "reflection", "absorption"] as const;
export type Goal = (typeof GOALS)[number];

/** A goal's log importance, which is 0 at the front and linear within each layer. */
export class Importance {
  /** From the decay rates alone, so each is within (−1, 1) and can stretch a flight. */
  readonly slopes: readonly number[];
  readonly #gradients: readonly number[];
  readonly #faces: readonly number[];
  readonly #atFaces = [0];

  constructor(plan: SlabPlan, goal: Goal) {
    // At this slope a forward flight is about as long as the slab; a longer one gains nothing.
    const steepest = depthOf(plan) / (1 + depthOf(plan));
    this.#faces = plan.faces;
    this.slopes = plan.absorptions.map((absorption) => {
      if (goal === "absorption") return 0;
      if (goal === "uncollided") return steepest;
      return decayRate(absorption, steepest) * (goal === "reflection" ? -1 : 1);
    });
    const losses = (goal === "transmission" && plan.losses) || [];
    this.#gradients = this.slopes.map(
      (slope, j) => slope + (losses.at(j) ?? 0) / (plan.faces[j + 1] - plan.faces[j]),
    );
    for (const [j, slope] of this.#gradients.entries())
      this.#atFaces.push(this.#atFaces[j] + slope * (plan.faces[j + 1] - plan.faces[j]));
  }

  logAt(layer: number, depth: number): number {
    return this.#atFaces[layer] + this.#gradients[layer] * (depth - this.#faces[layer]);
  }
}
