import { BATCH_SIZE, type Points, type Proposal, type Rng } from "@is/core";
import { drawPoints, formatPoint, logDensities } from "./batches.js";
import type { ProposalFailure } from "./report.js";

/** Two whole batches and a ragged one, so that anything left over between calls shows. */
const REPLAYED = 2 * BATCH_SIZE + 37;

const OFFSET = 3;
const ROUNDING = 1e-9;

const same = (a: Points, b: Points): boolean =>
  a.every((column, j) => column.every((value, i) => Object.is(value, b[j][i])));

export function checkReplay(rng: Rng, proposal: Proposal): ProposalFailure | undefined {
  const replay = (): Points => drawPoints(proposal, rng.fork("replay"), REPLAYED);
  if (same(replay(), replay())) return undefined;
  return {
    check: "replay",
    message:
      "One seed gave two different sets of draws. Take all randomness from `rng`, " +
      "and keep nothing between calls.",
  };
}

export function checkSupport(proposal: Proposal, draws: Points): ProposalFailure | undefined {
  for (const column of draws) {
    const index = column.findIndex((value) => !Number.isFinite(value));
    if (index < 0) continue;
    const message = `A draw is ${formatPoint(draws, index)}. Fill every column with finite numbers.`;
    return { check: "support", message };
  }
  const copy = draws.map((column) => column.slice());
  const logs = logDensities(proposal, copy);
  const index = logs.findIndex((value) => !Number.isFinite(value));
  if (index < 0) return undefined;
  return {
    check: "support",
    message:
      `The draw ${formatPoint(draws, index)} has log density ${logs[index]}, so it cannot be ` +
      "weighted. Draw only where the density is positive and finite.",
  };
}

export function checkDensity(proposal: Proposal, draws: Points): ProposalFailure | undefined {
  const copy = draws.map((column) => column.slice());
  const logs = logDensities(proposal, copy);
  if (!same(copy, draws))
    return { check: "density", message: "`addLogDensity` changed the points. Work on a copy." };
  const added = logDensities(proposal, copy, OFFSET);
  const index = logs.findIndex(
    (log, i) => Math.abs(added[i] - OFFSET - log) > ROUNDING * (1 + Math.abs(log)),
  );
  if (index < 0) return undefined;
  return {
    check: "density",
    message:
      `At ${formatPoint(draws, index)}, \`addLogDensity\` turned a sum of 0 into ${logs[index]} ` +
      `and a sum of ${OFFSET} into ${added[index]}. Add to the sum; do not overwrite it.`,
  };
}

export function checkShares({ components }: Proposal): ProposalFailure | undefined {
  if (!components) return undefined;
  const shares = components.map(({ share }) => share);
  const total = shares.reduce((sum, share) => sum + share, 0);
  if (shares.every((share) => share >= 0) && Math.abs(total - 1) <= ROUNDING) return undefined;
  return {
    check: "components",
    message: `The shares are ${shares.join(", ")}. They must sum to 1, and none be negative.`,
  };
}
