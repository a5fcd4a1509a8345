import type { Rng, Sampler } from "@is/core";
import { pathSampler, type PathModel } from "@is/sequential";
import { GOALS, Importance, type Goal } from "./importance.js";
import { Particle, type Arrival } from "./particle.js";
import { likelyFlights, type SlabPlan } from "./plan.js";

/** The share of source particles for each of `GOALS`. */
const SHARES = [0.5, 0.125, 0.25, 0.125];
/** The output after the goals: transmission and reflection together. */
const ESCAPE = GOALS.length;
const EXITS = { transmission: "back", uncollided: "back", reflection: "front", absorption: null };

/** What a path does next. */
const [EMIT, SCATTER, FLY] = [0, 1, 2];

/** Each goal is a stratum, whose particles score for that goal alone. */
export function slabSampler(plan: SlabPlan): Sampler {
  const window = {
    ...(!plan.roulette && { lower: 0 }),
    ...(!plan.splitting && { upper: Infinity }),
    maxSteps: 1e9,
  };
  const samplers = GOALS.map((goal) => pathSampler(transport(plan, goal), window));
  return {
    ...samplers[0],
    strata: SHARES,
    sample: (rng, batch) => samplers[batch.stratum].sample(rng, batch),
  };
}

function transport(plan: SlabPlan, goal: Goal): PathModel {
  const output = GOALS.indexOf(goal);
  const score = 1 / SHARES[output];
  const importance = new Importance(plan, goal);
  const particle = new Particle(plan, goal, importance);
  const forced = EXITS[goal] !== "back" && plan.exponentialTransform;
  const reflects = plan.absorptions.some((absorption) => absorption < 1);

  /** The share of the weight that goes on from a collision. */
  function survival(rng: Rng, absorption: number): number {
    if (goal === "uncollided") return 0;
    if (plan.implicitCapture) return 1 - absorption;
    return rng.uniform() < absorption ? 0 : 1;
  }

  return {
    dimension: 5,
    outputs: [...GOALS, "escape"].map((name) => ({
      name,
      range: [0, name === "reflection" && !reflects ? 0 : 1],
    })),
    cost: 150 * likelyFlights(plan),
    start(_rng, { state }) {
      for (const column of state) column.fill(0);
    },
    step(rng, { size, state, logWeights, scores, ended }) {
      const [depths, layers, cosines, phases, logOffsets] = state;
      for (let i = 0; i < size; i++) {
        particle.depth = depths[i];
        particle.layer = layers[i];
        particle.cosine = cosines[i];
        particle.logWeight = logWeights[i];
        if (phases[i] === EMIT) particle.emit(rng);
        else if (phases[i] === SCATTER) particle.scatter(rng);
        const forcing = forced && phases[i] === EMIT;
        let arrival: Arrival = "collision";
        if (forcing) particle.forceCollision(rng);
        else arrival = particle.fly(rng);

        if (arrival === "collision") {
          const absorption = plan.absorptions[particle.layer];
          const kept = survival(rng, absorption);
          if (kept === 0) ended[i] = 1;
          else particle.logWeight += Math.log(kept);
          // A score counts at the weight that is left, so the absorbed share is scaled back up.
          if (goal === "absorption" && kept === 0) scores[output][i] = score;
          else if (goal === "absorption" && plan.implicitCapture)
            scores[output][i] = (score * absorption) / kept;
        } else if (arrival !== "surface") {
          ended[i] = 1;
          if (arrival === EXITS[goal]) {
            scores[output][i] = score;
            if (goal !== "uncollided") scores[ESCAPE][i] = score;
          }
        }
        // The window is centred on a forced collision's weight, or roulette would undo the forcing.
        if (forcing)
          logOffsets[i] = -particle.logWeight - importance.logAt(particle.layer, particle.depth);
        depths[i] = particle.depth;
        layers[i] = ended[i] ? 0 : particle.layer;
        cosines[i] = particle.cosine;
        phases[i] = arrival === "surface" ? FLY : SCATTER;
        logWeights[i] = particle.logWeight;
      }
    },
    logImportance([depths, layers, , , logOffsets], out) {
      for (let i = 0; i < out.length; i++)
        out[i] = logOffsets[i] + importance.logAt(layers[i], depths[i]);
    },
  };
}
