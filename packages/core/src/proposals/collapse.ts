// Draws that rounding would put on an end of the support all land on the last double inside it.
// Their right weight is a ratio of probabilities, which the ratio of densities there need not be.
import { InputError, logSumExp } from "@is/math";
import type { Density, Distribution, Proposal } from "../contracts/density.js";
import { shown } from "../diagnostics/verdict.js";
import { asLifted } from "../distributions/lifting/define.js";
import { factorsOf } from "./product.js";

/** The probability that weights may put in the wrong place. */
export const MOST_MISPLACED = 1e-4;

interface Part {
  readonly share: number;
  readonly law: Distribution;
}

/** One coordinate's distribution as a mixture, if the density shows it. */
function partsAt(density: Density, column: number): Part[] | undefined {
  const factors = factorsOf(density);
  if (factors) return [{ share: 1, law: factors[column] }];
  const { components, marginal } = density as Partial<Proposal>;
  if (!components)
    return marginal && density.dimension > 1 ? partsAt(marginal([column]), 0) : undefined;
  const all: Part[] = [];
  for (const { share, proposal } of components) {
    const parts = partsAt(proposal, column);
    if (!parts) return undefined;
    all.push(...parts.map((part) => ({ ...part, share: share * part.share })));
  }
  return all;
}

function logDensity(parts: readonly Part[], x: number): number {
  return logSumExp(parts.map(({ share, law }) => Math.log(share) + law.logPdf(x)));
}

/** The probability between an end and a point just inside it. */
function massBetween(parts: readonly Part[], end: number, x: number): number {
  const within = (law: Distribution): number =>
    end < x ? law.cdf(x) - law.cdf(end) : law.survival(x) - law.survival(end);
  return parts.reduce((sum, { share, law }) => sum + share * within(law), 0);
}

/** A cheap bound on the share of draws that collapse at one end: the mass near that end. */
function massNear({ law }: Part, side: 0 | 1): number {
  const [end, inward] = [law.support[side], side === 0 ? 1 : -1];
  const x = Number.isFinite(end)
    ? end + inward * Math.max(1e-300, 1e-15 * Math.abs(end))
    : -inward * 1e300;
  return side === 0 ? law.cdf(x) : law.survival(x);
}

function checkEnd(target: Part[], drawn: Part[], side: 0 | 1, tolerance: number): void {
  if (![...target, ...drawn].some((part) => massNear(part, side) > tolerance)) return;
  for (const { law } of drawn) {
    const [end, x] = [law.support[side], asLifted(law).drawable()[side]];
    const wanted = massBetween(target, end, x);
    const given =
      massBetween(drawn, end, x) * Math.exp(logDensity(target, x) - logDensity(drawn, x));
    if (!(Math.abs(given - wanted) > tolerance)) continue;
    throw new InputError(
      `A ${target[0].law.family} variable has probability ${shown(wanted)} of lying too close to ${end} ` +
        "for a computer's numbers to tell its values apart, so reweighting it from another shape " +
        "would be wrong. Leave its shape as it is, or model the log of its size or of its distance from that end.",
    );
  }
}

/**
 * Refuses to weight the draws of `proposal` to `target` where rounding would make the weights wrong.
 * It sees only the coordinates that are distributions, or mixtures of them, in both.
 */
export function requireResolved(
  target: Density,
  proposal: Density,
  tolerance = MOST_MISPLACED,
): void {
  if (target === proposal) return;
  for (let column = 0; column < target.dimension; column++) {
    const wanted = partsAt(target, column);
    const drawn = wanted && partsAt(proposal, column);
    if (!wanted || !drawn) continue;
    const laws = new Set([...wanted, ...drawn].map(({ law }) => law));
    if (laws.size === 1 || [...laws].some(({ discrete }) => discrete)) continue;
    for (const side of [0, 1] as const) checkEnd(wanted, drawn, side, tolerance);
  }
}
