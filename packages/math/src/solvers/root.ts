import { clamp } from "../vectors.js";

/**
 * An interval that closes on the root of a rising function. The caller evaluates the function, so
 * it can keep its own stopping rule, and can be a generator that waits for each value.
 */
export class Bracket {
  low: number;
  high: number;
  /** The values at the ends, for false position. NaN until that end has been tried. */
  #atLow = NaN;
  #atHigh = NaN;
  #wasBelow = false;
  #steps = 0;
  #earlierWidth = Infinity;

  constructor(low: number, high: number) {
    this.low = low;
    this.high = high;
  }

  /** Whether the function has been seen on both sides of 0. */
  get isClosed(): boolean {
    return !Number.isNaN(this.#atLow) && !Number.isNaN(this.#atHigh);
  }

  /** Makes x an end. An end that stays twice has its value halved (the Illinois rule). NaN is high. */
  narrow(x: number, value: number): void {
    const isBelow = value < 0;
    const damping = isBelow === this.#wasBelow ? 0.5 : 1;
    if (isBelow) this.low = x;
    else this.high = x;
    this.#atLow = isBelow ? value : damping * this.#atLow;
    this.#atHigh = isBelow ? damping * this.#atHigh : value;
    this.#wasBelow = isBelow;
  }

  /**
   * The point to try next: `guess`, such as Newton's, if it is inside, and else the middle. Toward
   * an untried upper end, which may be ∞, a positive point at most doubles.
   */
  next(guess = this.#falsePosition()): number {
    const { low, high } = this;
    if (guess > low && guess < high) return guess;
    const middle = (low + high) / 2;
    return low > 0 && Number.isNaN(this.#atHigh) ? Math.min(2 * low, middle) : middle;
  }

  /** It crawls on a sharp bend, so every third step gives way unless the width has halved. */
  #falsePosition(): number {
    const width = this.high - this.low;
    if (!this.isClosed) return NaN;
    if (this.#steps++ % 3 === 0) {
      const isSlow = width > this.#earlierWidth / 2;
      this.#earlierWidth = width;
      if (isSlow) return NaN;
    }
    return this.low + (width * this.#atLow) / (this.#atLow - this.#atHigh);
  }
}

/** The last point tried, and the bracket. None is `found` if the sign never changed, or a value was NaN. */
export type Root = Readonly<{ at: number; low: number; high: number; found: boolean }>;

export interface RootOptions {
  /** The first point to try. The default is the middle. */
  readonly start?: number;
  /** Walks from `start` in steps of this length until the sign changes, to meet the nearest root. */
  readonly stride?: number;
  /** The search ends at a width of `absolute` + `relative` × |x|. By default it uses every digit. */
  readonly absolute?: number;
  readonly relative?: number;
  /** Once the sign has changed, a value this small ends the search too. */
  readonly residual?: number;
}

/**
 * Where a rising function passes 0 between `least` and `most`. A test, false below a point and true
 * above, is bisected.
 */
export function findRoot(
  rising: (x: number) => number | boolean,
  [least, most]: readonly [number, number],
  { start, stride, absolute = 0, relative = 0, residual = 0 }: RootOptions = {},
): Root {
  const bracket = new Bracket(least, most);
  for (let at = start ?? bracket.next(); ;) {
    const given = rising(at);
    const value = typeof given === "number" ? given : given ? Infinity : -Infinity;
    if (Number.isNaN(value)) return { at, low: bracket.low, high: bracket.high, found: false };
    if (Math.abs(value) <= (bracket.isClosed ? residual : 0))
      return { at, low: at, high: at, found: true };
    bracket.narrow(at, value);
    const { low, high, isClosed } = bracket;
    const walks = stride !== undefined && !isClosed;
    const next = walks ? clamp(at - Math.sign(value) * stride, least, most) : bracket.next();
    const isNarrow = high - low <= absolute + relative * Math.abs(at);
    if (walks ? next === at : isNarrow || !(next > low && next < high))
      return { at, low, high, found: isClosed };
    at = next;
  }
}
