import type { End, Tail } from "./types.js";

/** −1 for the lower end of the domain, and 1 for the upper. */
export type Side = -1 | 1;

/** Tails are truncated this far out, and renormalised, so that no draw or its cube overflows. */
export const REACH = 1e100;

/** The least distance from `bound` at which a different, normal double is sure to lie. */
export const resolutionAt = (bound: number): number =>
  Math.max(Math.abs(bound) * Number.EPSILON, 1e-300);

/** One end of a partition, as a distribution of its own. */
export interface Piece {
  /** The point that has the share `u` of the piece further out than itself. */
  place(u: number): number;
  logDensity(x: number): number;
}

type Pareto = Pick<Tail, "shape" | "scale">;

/** −log of a generalised Pareto law's mass past `distance`, and the inverse of that. */
export const hazardAt = ({ shape, scale }: Pareto, distance: number): number =>
  shape === 0 ? distance / scale : Math.log1p((shape * distance) / scale) / shape;

export const distanceAt = ({ shape, scale }: Pareto, hazard: number): number =>
  scale * (shape === 0 ? hazard : Math.expm1(shape * hazard) / shape);

function tailPiece(tail: Tail, edge: number, side: Side): Piece {
  const lost = Math.exp(-hazardAt(tail, REACH));
  const kept = -Math.expm1(-hazardAt(tail, REACH));
  const logConstant = -Math.log(tail.scale * kept);
  return {
    place: (u) => edge + side * Math.min(distanceAt(tail, -Math.log(lost + u * kept)), REACH),
    logDensity(x) {
      if (side * x > side * edge + REACH) return -Infinity;
      return logConstant - (1 + tail.shape) * hazardAt(tail, side * (x - edge));
    },
  };
}

export function pieceOf(end: End, edge: number, side: Side): Piece {
  if (end.kind === "tail") return tailPiece(end, edge, side);
  const { bound, power } = end;
  const length = side * (bound - edge);
  const logConstant = Math.log(power / length);
  const nearest = Math.min(resolutionAt(bound), length);
  return {
    // A draw that would round onto the pole stops just short of it. That leaves its term as it
    // was, provided that the head has the integrand's power.
    place: (u) => bound - side * Math.max(length * u ** (1 / power), nearest),
    logDensity(x) {
      const distance = side * (bound - x);
      if (!(distance > 0)) return -Infinity;
      return logConstant + (power - 1) * (Math.log(distance) - Math.log(length));
    },
  };
}
