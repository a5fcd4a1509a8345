/** Bounds on a value wherever it is not NaN. */
export type Range = readonly [number, number];

export const ANY: Range = [-Infinity, Infinity];
export const NON_NEGATIVE: Range = [0, Infinity];
export const UNIT: Range = [0, 1];

/** Fills `out`, element by element, from columns of its length. `out` may be one of them. */
export type Kernel = (
  out: Float64Array,
  args: readonly Float64Array[],
  parameters: readonly number[],
) => void;

/**
 * One step of a compiled formula. The common ones each spell out their own loop:
 * a shared loop around a callback cannot be inlined, and is several times slower.
 */
export interface Operation {
  /** Rough nanoseconds a point. */
  readonly cost: number;
  readonly run: Kernel;
  readonly range?: (args: readonly Range[], parameters: readonly number[]) => Range;
  /** Set if finite arguments cannot give NaN where `range` is finite. Leaving it out is always safe. */
  readonly total?: true;
  /** Whether the result is always 1, 0 or NaN, given which arguments are. */
  readonly logical?: (args: readonly boolean[]) => boolean;
}

/** The smallest range that holds all the values. */
export function hull(...values: number[]): Range {
  return [Math.min(...values), Math.max(...values)];
}
