import { ask, type Pilot, type PlanContext, type Planned, type Rng } from "@is/core";
import { Importance } from "./importance.js";
import { Particle } from "./particle.js";
import { slabOf, type SlabInput, type SlabPlan } from "./plan.js";

/** This keeps the pilot short enough to be one batch. */
const MOST_FLIGHTS = 1e6;
/** Roulette is played on a pilot particle whose weight × importance falls below this. */
const LOG_CUTOFF = Math.log(0.02);

/** Plans a slab, with a pilot run if it has enough interfaces to need one. */
export function* planSlab(input: SlabInput, context: PlanContext): Pilot<Planned<SlabPlan>> {
  const plan = slabOf(input);
  const population = Math.min(1000, Math.floor(context.samples / 10));
  if (plan.absorptions.length <= 3 || population < 50) return { plan, evaluations: 0 };
  const losses = yield* ask(population, () => measureLosses(context.rng, plan, population));
  return { plan: { ...plan, losses }, evaluations: population };
}

/**
 * How much more each layer attenuates, in logs, than its own decay rate says. That rate holds only
 * deep in a layer, and over many interfaces the shortfall would let roulette end every particle.
 * A population of fixed size is carried from face to face. Layers that it does not pass get no entry.
 */
function measureLosses(rng: Rng, slab: SlabPlan, population: number): number[] {
  const plan = { ...slab, exponentialTransform: true };
  const importance = new Importance(plan, "transmission");
  const losses: number[] = [];
  let cosines: number[] = [];
  let flights = 0;
  for (let layer = 0; layer < plan.absorptions.length; layer++) {
    const faces = plan.faces.slice(0, layer + 2);
    const particle = new Particle({ ...plan, faces }, "transmission", importance);
    const crossings: { cosine: number; weight: number }[] = [];
    for (let i = 0; i < population; i++) {
      particle.layer = layer;
      particle.depth = faces[layer];
      particle.logWeight = -importance.logAt(layer, faces[layer]);
      if (layer === 0) particle.emit(rng);
      else particle.cosine = cosines[i];
      let arrival = particle.fly(rng);
      for (; arrival === "collision"; arrival = particle.fly(rng)) {
        if (++flights > MOST_FLIGHTS) return losses;
        particle.logWeight += Math.log1p(-plan.absorptions[particle.layer]);
        const gap =
          particle.logWeight + importance.logAt(particle.layer, particle.depth) - LOG_CUTOFF;
        if (gap < 0 && rng.uniform() >= Math.exp(gap)) break;
        if (gap < 0) particle.logWeight -= gap;
        particle.scatter(rng);
      }
      if (arrival !== "back") continue;
      const weight = Math.exp(particle.logWeight + importance.logAt(layer, particle.depth));
      crossings.push({ cosine: particle.cosine, weight });
    }
    const total = crossings.reduce((sum, { weight }) => sum + weight, 0);
    if (total === 0) break;
    losses.push(Math.log(population / total));
    cosines = [];
    let owed = rng.uniform();
    for (const { cosine, weight } of crossings)
      for (owed += (population * weight) / total; owed >= 1; owed--) cosines.push(cosine);
  }
  return losses;
}
