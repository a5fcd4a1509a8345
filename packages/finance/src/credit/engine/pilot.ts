import { ask, createColumns, type Pilot, type Rng } from "@is/core";
import type { Book } from "./book.js";
import type { ScenarioProposal } from "./proposal.js";
import { scenarioSource } from "./source.js";

const BATCH_NANOSECONDS = 2e7;

/** A pilot scenario. The weights of a pilot sum to about 1. */
export interface PilotDraw {
  readonly loss: number;
  readonly logWeight: number;
  readonly point: Float64Array;
}

/** Draws `size` scenarios, and returns them with the greatest loss first. */
export function* runPilot(
  rng: Rng,
  book: Book,
  proposal: ScenarioProposal,
  size: number,
): Pilot<PilotDraw[]> {
  const source = yield* ask(0, () => scenarioSource(book, proposal));
  const batch = Math.ceil(BATCH_NANOSECONDS / source.cost);
  const draws: PilotDraw[] = [];
  let covered = 0;
  for (const [stratum, share] of source.strata.entries()) {
    const end = Math.round((covered += share) * size);
    while (draws.length < end) {
      const [logWeights, losses] = createColumns(2, Math.min(batch, end - draws.length));
      yield* ask(losses.length, () =>
        source.draw(rng, stratum, logWeights, losses, (row, _defaulted, _count, point) => {
          const logWeight = logWeights[row] - Math.log(size);
          draws.push({ loss: losses[row], logWeight, point: point.slice() });
        }),
      );
    }
  }
  return draws.toSorted((a, b) => b.loss - a.loss);
}

export function pilotQuantile(draws: readonly PilotDraw[], level: number): number {
  let tail = 0;
  for (const { loss, logWeight } of draws) {
    tail += Math.exp(logWeight);
    if (tail > 1 - level) return loss;
  }
  return draws.at(-1)?.loss ?? 0;
}
