/** A portfolio as the engine sees it. Certain and impossible defaults have been taken out. */
export interface Book {
  /** Default probabilities, strictly between 0 and 1. */
  pd: number[];
  /** Exposure × loss given default, above 0. */
  loss: number[];
  factors: number;
  /** Sparse rows: obligor k has the entries from `start[k]` up to `start[k + 1]`. */
  loadings: { start: number[]; factor: number[]; value: number[] };
  /** Degrees of freedom of a t copula, or null for the Gaussian. */
  df: number | null;
}

/** A scenario's standard normal coordinates: the factors, then a t copula's mixing variable. */
export const dimensionOf = (book: Book): number => book.factors + (book.df === null ? 0 : 1);
