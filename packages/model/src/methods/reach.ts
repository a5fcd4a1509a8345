import type { Batch, Density, Points, Warning } from "@is/core";

/** A point is out of reach if one draw there would move the estimate by this much. */
const JOLT = 0.02;
/** The fewest draws that reach is judged for, so that an ordinary term is never a jolt. */
const MIN_DRAWS = 5000;
/** More of an output than this, left out of reach, is a mode that was missed. */
const MAX_UNREACHED = 0.02;

/** A batch of another method's draws in standard normal space, which outlives its sampler. */
export interface Witness extends Pick<Batch, "outputs"> {
  readonly normals: Points;
  readonly logWeights: Float64Array;
}

export const witnessOf = (normals: Points, batch: Batch): Witness => ({
  normals: normals.map((column) => column.slice()),
  logWeights: batch.logWeights[0].slice(),
  outputs: batch.outputs.map((column) => column.slice()),
});

/** A fit's two densities, and the map from standard normals to their space if it is another. */
export interface Reach {
  readonly target: Density;
  readonly proposal: Density;
  readonly place?: (normals: Points) => Points;
}

function weightsAt({ target, proposal, place }: Reach, normals: Points): Float64Array {
  const points = place?.(normals) ?? normals;
  const logs = new Float64Array(normals[0].length);
  proposal.addLogDensity(points, logs);
  const logWeights = logs.map((log) => -log);
  target.addLogDensity(points, logWeights);
  return logWeights.map(Math.exp);
}

/**
 * Warns if the witnesses found part of an output where `draws` draws of the fit would hardly go.
 * This shows a far smaller mode than a comparison of the two estimates can.
 */
export function missedModes(witnesses: readonly Witness[], reach: Reach, draws: number): Warning[] {
  if (witnesses.length === 0) return [];
  const own = witnesses.flatMap(({ normals }) => [...weightsAt(reach, normals)]);
  const theirs = witnesses.flatMap(({ logWeights }) => Array.from(logWeights, Math.exp));
  const shares = witnesses[0].outputs.map((_, k) => {
    const sizes = witnesses
      .flatMap(({ outputs }) => [...outputs[k]])
      .map((value) => (Number.isFinite(value) ? Math.abs(value) : 0));
    const mass = sizes.reduce((sum, size, i) => sum + size * theirs[i], 0);
    const limit = (JOLT * Math.max(draws, MIN_DRAWS) * mass) / sizes.length;
    const far = sizes.reduce(
      (sum, size, i) => sum + (size * own[i] > limit ? size * theirs[i] : 0),
      0,
    );
    return mass > 0 ? far / mass : 0;
  });
  const worst = Math.max(...shares);
  if (!(worst > MAX_UNREACHED)) return [];
  const message =
    `An independent run found about ${Math.round(100 * worst)}% of an estimate where the fitted ` +
    "proposal hardly draws, so that part may be missing. Use method: auto.";
  return [{ code: "unfitted-mode", message }];
}

/** The effective number of the witnesses' draws that fall in an event. */
export function effectiveHits(witnesses: readonly Witness[]): number {
  const terms = witnesses.flatMap(({ outputs: [hit], logWeights }) =>
    Array.from(
      logWeights.filter((_, i) => hit[i] > 0),
      Math.exp,
    ),
  );
  const sum = terms.reduce((all, term) => all + term, 0);
  return sum > 0 ? 1 / terms.reduce((all, term) => all + (term / sum) ** 2, 0) : 0;
}
