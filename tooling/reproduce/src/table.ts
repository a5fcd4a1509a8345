/** A number with its standard error, which is 0 if nothing in it is random. */
export interface Measured {
  readonly value: number;
  readonly stdError: number | null;
}

/** What our packages gave, such as an `Estimate`. A null fails a tested cell. */
export interface Computed {
  readonly value: number | null;
  readonly stdError: number | null;
}

/** A value found without our packages. */
export interface Truth {
  readonly value: number;
  /** Given when the value itself comes from a simulation. */
  readonly stdError?: number;
  /** Such as "closed form" or "NumPy, 200,000 experiments". */
  readonly how: string;
}

interface Entry {
  readonly label: string;
  /** As the paper has it, or null if it has none. Shown, and never tested against. */
  readonly printed: string | null;
  /** Says so where the print is wrong, or where our route differs from the paper's. */
  readonly note?: string;
}

export interface TestedCell extends Entry {
  readonly truth: Truth;
  readonly ours: Computed;
  /** The largest standard error that a full run may have, so that noise cannot pass for a match. */
  readonly mostError: number;
  /** The allowance for rounding. The default is 1e-9 of the true value. */
  readonly rounding?: number;
}

export interface UntestedCell extends Entry {
  /** Why the cell cannot be tested. */
  readonly untested: string;
  readonly truth?: Truth;
  readonly ours?: Computed;
}

export type Cell = TestedCell | UntestedCell;

export interface Run {
  /** Differs from table to table. Add a suffix for each independent stream. */
  readonly seed: string;
  /** How many draws or experiments to make, given the number for a full run. */
  readonly work: (full: number) => number;
}

/** What each file in `tables/` exports as `table`. */
export interface Table {
  readonly title: string;
  /** The model and the quantity, in a sentence or two. */
  readonly setup: string;
  /** Keeps a table out of `npm run sweeps`. Set it if a quick run takes over half a second. */
  readonly slow?: boolean;
  compute(run: Run): readonly Cell[] | Promise<readonly Cell[]>;
}
