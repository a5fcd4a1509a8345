import { scratchColumns } from "../columns.js";
import type { Density, Distribution, Points, Proposal } from "../contracts/density.js";
import { addQuadratics, type Quadratic } from "../kernels/linear.js";
import { logSum } from "./log-sum.js";
import { factorsOf } from "./product.js";

/** Adds something of each point to `sum`. */
type Addend = (points: Points, sum: Float64Array) => void;

/** Sets `out` to `offset` plus the log of target over proposal. */
type LogRatio = (points: Points, out: Float64Array, offset: number) => void;

function isNormal({ family, support }: Distribution): boolean {
  return family === "normal" && support[0] === -Infinity && support[1] === Infinity;
}

/** The log ratio of two normals. */
function quadratic(
  column: number,
  target: Distribution,
  proposal: Distribution,
): Quadratic & { constant: number } {
  const f = target.parameters as { mean: number; sd: number };
  const g = proposal.parameters as { mean: number; sd: number };
  const shift = (g.mean - f.mean) / f.sd;
  return {
    column,
    centre: g.mean,
    constant: Math.log(g.sd / f.sd) - 0.5 * shift * shift,
    linear: -shift / f.sd,
    square: 0.5 * (g.sd ** -2 - f.sd ** -2),
  };
}

function quotient(addTarget: Addend, addProposal: Addend): LogRatio {
  const scratch = scratchColumns(1);
  return (points, out, offset) => {
    const [below] = scratch(out.length);
    addTarget(points, out.fill(offset));
    addProposal(points, below.fill(0));
    // Where the target is impossible the weight is 0, whatever this part of a mixture says.
    for (let i = 0; i < out.length; i++) if (out[i] !== -Infinity) out[i] -= below[i];
  };
}

/** Shared factors cancel, and pairs of normals need no density at all. */
function ofProducts(target: readonly Distribution[], proposal: readonly Distribution[]): LogRatio {
  const differing = [...target.keys()].filter((j) => target[j] !== proposal[j]);
  const bothNormal = (j: number): boolean => isNormal(target[j]) && isNormal(proposal[j]);
  const quadratics = differing.filter(bothNormal).map((j) => quadratic(j, target[j], proposal[j]));
  const constant = quadratics.reduce((sum, term) => sum + term.constant, 0);
  const others = differing.filter((j) => !bothNormal(j));
  const adding =
    (factors: readonly Distribution[]): Addend =>
    (points, sum) =>
      others.forEach((j) => factors[j].addLogDensity([points[j]], sum));
  const ofOthers = quotient(adding(target), adding(proposal));
  return (points, out, offset) => {
    if (others.length > 0) ofOthers(points, out, offset + constant);
    else out.fill(offset + constant);
    addQuadratics(quadratics, points, out);
  };
}

function logRatio(target: Density, proposal: Proposal): LogRatio {
  if (target === proposal) return (_, out, offset) => out.fill(offset);
  const [above, below] = [factorsOf(target), factorsOf(proposal)];
  if (above && below) return ofProducts(above, below);
  return quotient(
    (points, sum) => target.addLogDensity(points, sum),
    (points, sum) => proposal.addLogDensity(points, sum),
  );
}

function negate(values: Float64Array): void {
  for (let i = 0; i < values.length; i++) values[i] = -values[i];
}

/** Sets `out` to each point's log weight. */
export type LogWeight = (points: Points, out: Float64Array) => void;

/** 1/W = Σ share / (that part's own weight). */
function overParts(parts: readonly { share: number; ratio: LogRatio }[]): LogWeight {
  const sumTerms = logSum(parts.length);
  return (points, out) => {
    sumTerms(out, (k, column) => {
      parts[k].ratio(points, column, -Math.log(parts[k].share));
      negate(column);
    });
    negate(out);
  };
}

/** The log weight under a mixture, from the log weight under each part. The shares sum to 1. */
export function mixLogWeights(
  parts: readonly { readonly share: number; readonly logWeight: LogWeight }[],
): LogWeight {
  return overParts(
    parts.map(({ share, logWeight }) => ({
      share,
      ratio(points, out, offset) {
        logWeight(points, out);
        for (let i = 0; i < out.length; i++) out[i] += offset;
      },
    })),
  );
}

/** Makes a function that sets `out` to the log of target over proposal, at the proposal's draws. */
export function logWeights(target: Density, proposal: Proposal): LogWeight {
  const { components } = proposal;
  // Going part by part pays only when factors cancel: it evaluates the target once for each.
  if (!components || !factorsOf(target)) {
    const ratio = logRatio(target, proposal);
    return (points, out) => ratio(points, out, 0);
  }
  return overParts(
    components.map((part) => ({ share: part.share, ratio: logRatio(target, part.proposal) })),
  );
}
