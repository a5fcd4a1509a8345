import { withTotalShare } from "@is/adaptive/population";
import { mixture, multivariateT, normal, product, type Proposal } from "@is/core";
import type { Matrix, Vector } from "@is/math";

/** A Student t with its share of a mixture. */
export interface Student {
  readonly share: number;
  readonly df: number;
  readonly location: Vector;
  readonly scale: Matrix;
}

/** A frozen proposal on free space, as JSON. The shares of all its parts sum to 1. */
export interface PosteriorProposal {
  /** Fitted to the posterior. */
  readonly body: readonly Student[];
  /** Wider and heavier twins of the body, and components for rare events. */
  readonly guards: readonly Student[];
  readonly priorShare: number;
}

/** Few enough degrees of freedom to outlast any exponential tail. */
export const HEAVY_DF = 4;

/** A t's radius varies more than a normal's by a factor that grows with dimension / df. */
export const bodyDf = (dimension: number): number => Math.max(7, 4 + dimension);

/** p·a + q·b. */
export const blend = (p: number, a: Matrix, q: number, b: Matrix): number[][] =>
  a.map((row, j) => row.map((value, k) => p * value + q * b[j][k]));

export const widened = (part: Student, factor: number): Student => ({
  ...part,
  df: HEAVY_DF,
  scale: part.scale.map((row) => row.map((value) => factor * value)),
});

export const totalShare = (parts: readonly Student[]): number =>
  parts.reduce((sum, { share }) => sum + share, 0);

/** Rescales the shares to sum to `total`, after raising each to `floor` of their sum. */
export function sharing(total: number, parts: readonly Student[], floor = 0): Student[] {
  const least = floor * totalShare(parts);
  const raised = parts.map((part) => ({ ...part, share: Math.max(part.share, least) }));
  return withTotalShare(raised, total);
}

export const studentMixture = (parts: readonly Student[]): Proposal =>
  mixture(parts.map((part) => ({ share: part.share, proposal: multivariateT(part) })));

export const standardNormals = (dimension: number): Proposal =>
  product(Array.from({ length: dimension }, () => normal({ mean: 0, sd: 1 })));

/** The proposal to draw from. Each part of the body is a stratum; so are the guards and the prior. */
export function posteriorProposal({ body, guards, priorShare }: PosteriorProposal): Proposal {
  return mixture([
    { share: totalShare(body), proposal: studentMixture(body) },
    { share: totalShare(guards), proposal: asOneStratum(studentMixture(guards)) },
    { share: priorShare, proposal: asOneStratum(standardNormals(body[0].location.length)) },
  ]);
}

function asOneStratum(whole: Proposal): Proposal {
  return {
    dimension: whole.dimension,
    normalized: true,
    draw: (rng, points) => whole.draw(rng, points),
    addLogDensity: (points, sum) => whole.addLogDensity(points, sum),
  };
}
