import { learntSampler, type LearntProposal } from "@is/adaptive";
import { simulate, type Batch, type Pilot, type Points, type Rng, type Tally } from "@is/core";
import { countingUndefined, type Model } from "@is/variables";

/** Draws from an automatic proposal, and shows `observe` each batch with its standard normal points. */
export function observedRun(
  { onNormals }: Model,
  proposal: LearntProposal,
  options: { readonly samples: number; readonly seed: number },
  observe: (normals: Points, batch: Batch) => void,
): Pilot<Tally> {
  let drawn: Points = [];
  const evaluate = (normals: Points, out: Points): void =>
    onNormals.evaluate((drawn = normals), out);
  const inner = learntSampler(proposal, { ...onNormals, evaluate });
  function sample(rng: Rng, batch: Batch): void {
    inner.sample(rng, batch);
    observe(drawn, batch);
  }
  return simulate.pilot(countingUndefined({ ...inner, sample }), options);
}
