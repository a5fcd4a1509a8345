/** The most numbers that may wait: 64 MB. */
const MOST_NUMBERS = 2 ** 23;

/** A stack of paths that wait their turn. The copies from one split share one row. */
export class Bank {
  readonly #columns: readonly Float64Array[];
  readonly #width: number;
  #rows: Float64Array;
  #top = 0;

  /** Paths come from and return to `columns`. */
  constructor(columns: readonly Float64Array[]) {
    this.#columns = columns;
    this.#width = columns.length + 1;
    this.#rows = new Float64Array(256 * this.#width);
  }

  get isFull(): boolean {
    return this.#top + this.#width > MOST_NUMBERS;
  }

  clear(): void {
    this.#top = 0;
  }

  push(path: number, copies: number): void {
    if (this.#top === this.#rows.length) {
      const grown = new Float64Array(Math.min(2 * this.#top, MOST_NUMBERS));
      grown.set(this.#rows);
      this.#rows = grown;
    }
    const columns = this.#columns;
    for (let j = 0; j < columns.length; j++) this.#rows[this.#top++] = columns[j][path];
    this.#rows[this.#top++] = copies;
  }

  /** Fills the columns from place `size` on, newest first, and returns the new size. */
  refill(size: number): number {
    const columns = this.#columns;
    const rows = this.#rows;
    let filled = size;
    while (this.#top > 0 && filled < columns[0].length) {
      const row = this.#top - this.#width;
      for (let j = 0; j < columns.length; j++) columns[j][filled] = rows[row + j];
      filled++;
      if (--rows[this.#top - 1] === 0) this.#top = row;
    }
    return filled;
  }
}
