// Label switching and sign ambiguities permute and negate the coordinates, and keep the height.
import type { Pilot } from "@is/core";
import type { Vector } from "@is/math";
import { placeOn } from "./climb.js";
import { predicted, fitOf, type Mode } from "./mode.js";
import type { Modes } from "./modes.js";

/** Coordinate j of an image is `sign` times coordinate `from` of the point. */
type Symmetry = readonly { readonly from: number; readonly sign: number }[];

/** Heights that differ by less are taken for equal. */
const SAME_HEIGHT = 0.03;
/** With more coordinates, only neighbours are swapped. */
const MOST_FOR_ALL_SWAPS = 8;

const imageOf = (symmetry: Symmetry, point: Vector): Vector =>
  symmetry.map(({ from, sign }) => sign * point[from]);

/** The negation of all coordinates and of each, and swaps of two. */
function simpleSymmetries(dimension: number): Symmetry[] {
  const same = Array.from({ length: dimension }, (_, from) => ({ from, sign: 1 }));
  const swaps = same.flatMap((a, j) =>
    same
      .slice(j + 1, dimension > MOST_FOR_ALL_SWAPS ? j + 2 : dimension)
      .map((b) => same.with(j, b).with(b.from, a)),
  );
  return [
    same.map(({ from }) => ({ from, sign: -1 })),
    ...(dimension > 1 ? same.map(({ from }) => same.with(from, { from, sign: -1 })) : []),
    ...swaps,
  ];
}

/** The symmetry that takes one mode to another, if there is one. */
function symmetryBetween(a: Mode, b: Mode): Symmetry | undefined {
  if (Math.abs(a.height - b.height) > SAME_HEIGHT) return undefined;
  const unused = new Set(a.point.keys());
  const symmetry = b.point.map((x) => {
    const gap = (k: number): number => Math.abs(Math.abs(a.point[k]) - Math.abs(x));
    const from = [...unused].reduce((best, k) => (gap(k) < gap(best) ? k : best));
    unused.delete(from);
    return { from, sign: x * a.point[from] < 0 ? -1 : 1 };
  });
  return predicted(b, imageOf(symmetry, a.point)) > b.height - 0.1 ? symmetry : undefined;
}

/** Finds the images of the modes under simple symmetries, and under any that two modes reveal. */
export class Symmetries {
  /** Those that have held, each with the modes that it has been applied to. */
  readonly #known = new Map<Symmetry, Set<Mode>>();
  readonly #seen = new Set<Mode>();
  readonly #modes: Modes;

  constructor(modes: Modes) {
    this.#modes = modes;
  }

  /** Returns false if the budget ran out first. */
  *complete(): Pilot<boolean> {
    const modes = this.#modes;
    const [best] = modes.all;
    if (!this.#seen.has(best))
      for (const symmetry of simpleSymmetries(modes.target.dimension)) {
        if (modes.left < 1) return false;
        if (yield* this.#apply(symmetry, best)) this.#known.set(symmetry, new Set([best]));
      }
    for (const mode of modes.weighty()) {
      if (this.#seen.has(mode)) continue;
      for (const other of this.#seen) {
        const symmetry = other.arrivals !== mode.arrivals && symmetryBetween(other, mode);
        if (!symmetry) continue;
        this.#known.set(symmetry, new Set([other]));
        this.#join(other, mode);
      }
      this.#seen.add(mode);
    }
    for (let count = 0; count < modes.all.length;) {
      count = modes.all.length;
      for (const [symmetry, done] of this.#known)
        for (const mode of modes.weighty().filter((each) => !done.has(each))) {
          if (modes.left < 1 || modes.isCrowded) return false;
          done.add(mode);
          yield* this.#apply(symmetry, mode);
        }
    }
    return true;
  }

  /** Whether the image is another mode of the same height. One that is nearly as high is climbed. */
  *#apply(symmetry: Symmetry, mode: Mode): Pilot<boolean> {
    const modes = this.#modes;
    const point = imageOf(symmetry, mode.point);
    const known = modes.at({ point, height: mode.height });
    if (known === mode || predicted(mode, point) > mode.height - 2) return false;
    if (known && symmetryBetween(mode, known)) {
      this.#join(mode, known);
      return true;
    }
    const image = yield* placeOn(modes.target, point);
    if (Math.abs(image.height - mode.height) > SAME_HEIGHT) {
      const isHigh = !modes.isNegligible(mode.logMass + image.height - mode.height);
      const isSurprising = image.height > predicted(modes.nearest(image), point) + 1;
      if (isHigh && isSurprising && modes.canClimb) yield* modes.climbFrom(image);
      return false;
    }
    const scale = symmetry.map((a) =>
      symmetry.map((b) => a.sign * b.sign * mode.scale[a.from][b.from]),
    );
    const fit = fitOf({ ...mode, ...image, scale });
    const isNew = predicted(modes.nearest(image), point) < image.height - 1;
    if (fit && isNew) this.#seen.add(modes.add(fit, mode.arrivals));
    return true;
  }

  /** A start that leads to one mode would, mirrored, lead to its image. */
  #join(a: Mode, b: Mode): void {
    const { arrivals } = b;
    if (arrivals === a.arrivals) return;
    a.arrivals.count += arrivals.count;
    for (const mode of this.#modes.all) if (mode.arrivals === arrivals) mode.arrivals = a.arrivals;
  }
}
