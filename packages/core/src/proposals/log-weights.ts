import { addQuadratics, scaleBy, scratchColumns, type Points, type Quadratic } from "@is/math";
import type { Density, Distribution, Proposal } from "../contracts/density.js";
import { logSum } from "./log-sum.js";
import { factorsOf } from "./product.js";

/** Adds something of each point to `sum`. */
type Addend = (points: Points, sum: Float64Array) => void;

/** Sets `out` to `offset` plus the log of target over proposal. */
type LogRatio = (points: Points, out: Float64Array, offset: number) => void;

function isNormal({ family, support }: Distribution): boolean {
  return family === "normal" && support[0] === -Infinity && support[1] === Infinity;
}

type Exponent = Omit<Quadratic, "column"> & { readonly constant: number };

function ofNormals(target: Distribution, proposal: Distribution): Exponent | undefined {
  if (!(isNormal(target) && isNormal(proposal))) return undefined;
  const f = target.parameters as { mean: number; sd: number };
  const g = proposal.parameters as { mean: number; sd: number };
  const shift = (g.mean - f.mean) / f.sd;
  return {
    centre: g.mean,
    constant: Math.log(g.sd / f.sd) - 0.5 * shift * shift,
    linear: -shift / f.sd,
    square: 0.5 * (g.sd ** -2 - f.sd ** -2),
  };
}

/** The shape and rate of an untruncated gamma or exponential. */
function asGamma({ family, parameters, support }: Distribution): [number, number] | undefined {
  if (support[0] !== 0 || support[1] !== Infinity) return undefined;
  const { shape, scale, rate } = parameters as Record<string, number>;
  return family === "gamma" ? [shape, 1 / scale] : family === "exponential" ? [1, rate] : undefined;
}

/** Holds for values that are not negative. */
function ofGammas(target: Distribution, proposal: Distribution): Exponent | undefined {
  const [f, g] = [asGamma(target), asGamma(proposal)];
  if (!f || !g || f[0] !== g[0]) return undefined;
  return { centre: 0, constant: f[0] * Math.log(f[1] / g[1]), linear: g[1] - f[1], square: 0 };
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

/** Says if a coordinate of the points is known never to be negative. */
type SignTest = (column: number) => boolean;

/** Shared factors cancel, and pairs of normals, or of gammas of one shape, need no density at all. */
function ofProducts(
  target: readonly Distribution[],
  proposal: readonly Distribution[],
  isNeverNegative?: SignTest,
): LogRatio {
  const quadratics: Quadratic[] = [];
  const others: number[] = [];
  let constant = 0;
  target.forEach((f, column) => {
    const g = proposal[column];
    if (f === g) return;
    const exponent = ofNormals(f, g) ?? (isNeverNegative?.(column) ? ofGammas(f, g) : undefined);
    if (!exponent) return void others.push(column);
    quadratics.push({ ...exponent, column });
    constant += exponent.constant;
  });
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

function logRatio(target: Density, proposal: Proposal, isNeverNegative?: SignTest): LogRatio {
  if (target === proposal) return (_, out, offset) => out.fill(offset);
  const [above, below] = [factorsOf(target), factorsOf(proposal)];
  if (above && below) return ofProducts(above, below, isNeverNegative);
  return quotient(
    (points, sum) => target.addLogDensity(points, sum),
    (points, sum) => proposal.addLogDensity(points, sum),
  );
}

/** Sets `out` to each point's log weight. */
export type LogWeight = (points: Points, out: Float64Array) => void;

/** 1/W = Σ share / (that part's own weight). */
function overParts(parts: readonly { share: number; ratio: LogRatio }[]): LogWeight {
  const sumTerms = logSum(parts.length);
  return (points, out) => {
    sumTerms(out, (k, column) => {
      parts[k].ratio(points, column, -Math.log(parts[k].share));
      scaleBy(column, -1);
    });
    scaleBy(out, -1);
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
export function logWeights(
  target: Density,
  proposal: Proposal,
  isNeverNegative?: SignTest,
): LogWeight {
  const { components } = proposal;
  // Going part by part pays only when factors cancel: it evaluates the target once for each.
  if (!components || !factorsOf(target)) {
    const ratio = logRatio(target, proposal, isNeverNegative);
    return (points, out) => ratio(points, out, 0);
  }
  return overParts(
    components.map((part) => ({
      share: part.share,
      ratio: logRatio(target, part.proposal, isNeverNegative),
    })),
  );
}
