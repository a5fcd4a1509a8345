import { createColumns, InputError, piloted, type Pilot, type Proposal, type Rng } from "@is/core";
import { largest, logAdd } from "@is/math";
import { askColumns } from "../columns.js";
import type { Integrands } from "../automatic/means/integrands.js";
import { logRatio } from "../cross-entropy/weights.js";

/** The shares compared. The least still bounds the weights by 20, whatever the pilot missed. */
const SHARES = [0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9];
/** The pilot's own share, which stands if the pilot sees too little to choose. */
const EVEN = 0.5;
const MIN_HITS = 10;
/** A relative variance below this is rounding. */
const NEGLIGIBLE = 1e-9;

export interface ShareProblem extends Pick<Integrands, "outputs" | "evaluate"> {
  readonly target: Proposal;
  /** The proposal without any defensive share. */
  readonly proposal: Proposal;
}

export interface ChosenShare {
  readonly share: number;
  readonly evaluations: number;
}

/** Weight × output over its largest magnitude, or null if too few are finite and not 0. */
function scaledTerms(values: Float64Array, logWeights: Float64Array): Float64Array | null {
  const logs = values.map((value, i) =>
    Number.isFinite(value) ? Math.log(Math.abs(value)) + logWeights[i] : -Infinity,
  );
  if (logs.filter(Number.isFinite).length < MIN_HITS) return null;
  const peak = largest(logs);
  return logs.map((log, i) => (values[i] < 0 ? -1 : 1) * Math.exp(log - peak));
}

/**
 * The regression estimate's variance under another share, up to a factor: what is left of the terms
 * after a fit on both parts' densities, reweighted to that mixture. `weights` are the pilot's.
 */
function varianceAt(share: number, terms: Float64Array, weights: Float64Array): number {
  let [aa, ab, bb, ay, by, yy] = [0, 0, 0, 0, 0, 0];
  for (let i = 0; i < terms.length; i++) {
    const [a, b, y] = [weights[i], 2 - weights[i], terms[i]];
    const mixed = share * a + (1 - share) * b;
    aa += (a * a) / mixed;
    ab += (a * b) / mixed;
    bb += (b * b) / mixed;
    ay += (a * y) / mixed;
    by += (b * y) / mixed;
    yy += (y * y) / mixed;
  }
  const across = bb - ab ** 2 / aa;
  const further = across > NEGLIGIBLE * bb ? (by - (ab * ay) / aa) ** 2 / across : 0;
  const scale = terms.reduce((sum, y) => sum + y * y, 0);
  return Math.max((yy - ay ** 2 / aa - further) / scale, NEGLIGIBLE);
}

/**
 * Chooses the defensive share from a pilot that takes a twentieth of `samples`, 2000 at most
 * (Hesterberg 1988, §6.1.1.2): the share at which the worst-served output loses least against its
 * own best. The estimate stays unbiased provided that it uses fresh draws.
 */
export const chooseShare = /* @__PURE__ */ piloted(function* (
  rng: Rng,
  problem: ShareProblem,
  { samples }: { readonly samples: number },
): Pilot<ChosenShare> {
  const { target, proposal, outputs } = problem;
  if (target.dimension !== proposal.dimension)
    throw new InputError(
      `The proposal has ${proposal.dimension} dimensions and the target has ${target.dimension}. Give both the same.`,
      ["proposal"],
    );
  const half = Math.floor(Math.min(samples / 40, 1000));
  if (!(half >= MIN_HITS)) return { share: EVEN, evaluations: 0 };
  const points = createColumns(target.dimension, 2 * half);
  [target, proposal].forEach((part, k) =>
    part.draw(
      rng,
      points.map((column) => column.subarray(k * half, (k + 1) * half)),
    ),
  );
  const values = yield* askColumns(outputs, 2 * half, (out) => problem.evaluate(points, out));

  const logWeights = logRatio(proposal, target, points).map((gap) => Math.LN2 - logAdd(0, gap));
  const weights = logWeights.map(Math.exp);
  const losses = values.flatMap((column) => {
    const terms = scaledTerms(column, logWeights);
    if (!terms) return [];
    const variances = SHARES.map((share) => varianceAt(share, terms, weights));
    const least = Math.min(...variances);
    return [variances.map((variance) => variance / least)];
  });
  const worst = SHARES.map((_, k) => Math.max(...losses.map((loss) => loss[k])));
  const best = losses.length > 0 ? worst.indexOf(Math.min(...worst)) : -1;
  return { share: best < 0 ? EVEN : SHARES[best], evaluations: 2 * half };
});
