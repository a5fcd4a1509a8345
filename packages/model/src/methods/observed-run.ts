import type { LearntProposal } from "@is/adaptive";
import { simulate, type Batch, type Points, type Sampler, type Seed, type Tally } from "@is/core";
import type { Model } from "@is/variables";
import { countingUndefined } from "@is/variables";
import { auto } from "./auto.js";

/** Draws from an automatic proposal, and shows `observe` each batch with its standard normal points. */
export function observedRun(
  model: Model,
  proposal: LearntProposal,
  options: { readonly samples: number; readonly seed: Seed },
  observe: (normals: Points, batch: Batch) => void,
): Tally {
  let drawn: Points = [];
  const evaluate = (normals: Points, out: Points): void =>
    model.onNormals.evaluate((drawn = normals), out);
  const inner = auto.sampler({ ...model, onNormals: { ...model.onNormals, evaluate } }, proposal);
  const observed: Sampler = {
    ...inner,
    sample(rng, batch) {
      inner.sample(rng, batch);
      observe(drawn, batch);
    },
  };
  return simulate(countingUndefined(observed), options);
}
