import type { Chart } from "./chart.js";

/** `ok` promises that the interval covers as stated. */
export type Verdict = "ok" | "caution" | "unreliable";

/** What a warning casts doubt on: one estimate, all that is estimated of its output, or the whole run. */
export type WarningScope = "estimate" | "output" | "run";

export interface Warning {
  /** A stable identifier, such as `"heavy-tail"`. */
  readonly code: string;
  /** The evidence, in its first sentence, and then a remedy. */
  readonly message: string;
  /** The best verdict that it allows. `withWarning` fills in this and `scope`. */
  readonly severity?: Verdict;
  readonly scope?: WarningScope;
  /** In a result: the code of the warning that explains this one, and gives the remedy for both. */
  readonly symptomOf?: string;
}

/** The health of a set of weights. What cannot be computed is null. */
export interface Diagnostics {
  /** Effective sample size, (ΣW)² / ΣW². */
  readonly ess: number | null;
  /** Tail shape of the weights: their variance is infinite above 0.5, and their mean above 1. */
  readonly paretoK: number | null;
  /** Should be near 1. Null unless the weights are normalised. */
  readonly meanWeight: number | null;
}

/** The health of one estimate's terms, weight × output. */
export interface TermDiagnostics {
  /** Draws whose term is not 0. */
  readonly hits: number;
  /** (Σ|term|)² / Σterm². */
  readonly effectiveHits: number;
  /** Tail shape of |term|. */
  readonly paretoK: number | null;
  /** Skewness of the estimate's own sampling distribution. */
  readonly skewness: number | null;
}

/** A number with its simulation error. What cannot be computed is null, never NaN. */
export interface Estimate {
  readonly value: number | null;
  /** log10 of |value|, right even when `value` underflows. */
  readonly log10: number | null;
  readonly stdError: number | null;
  /** stdError / |value|, right even when `value` underflows. */
  readonly relativeError: number | null;
  /** The 95% interval. */
  readonly interval: readonly [number, number] | null;
  readonly verdict: Verdict;
  readonly warnings: readonly Warning[];
  /**
   * What the error is judged against, where the value's own size means little: 1 for a logarithm,
   * or the spread of a quantity whose mean may be 0. A run that stops at a precision uses it.
   */
  readonly scale?: number;
  /** True for a by-product, which a run that stops at a precision does not wait for. */
  readonly incidental?: boolean;
  /** A closed form or a bound, shown beside the estimate for comparison. */
  readonly reference?: { readonly label: string; readonly value: number };
  /** The estimator that made it. */
  readonly estimator?: string;
  /**
   * How many times more evaluations plain Monte Carlo would need for the same error. It rests on
   * the error bar, so a result gives it only under the verdict `ok`.
   */
  readonly gain?: number | null;
  readonly diagnostics?: TermDiagnostics;
  /** The estimator's bias, as estimated from the draws. Present when asked for. */
  readonly bias?: number | null;
  /** Figures of the estimator's own. */
  readonly details?: Readonly<Record<string, unknown>>;
}

/** A table that a run hands out: columns of one length, by name. */
export type OutputTable = Readonly<Record<string, ArrayLike<number> | string[]>>;

/** What a problem makes of its tally or its data. */
export interface Summary {
  readonly method: string;
  readonly estimates: Readonly<Record<string, Estimate>>;
  readonly diagnostics: Diagnostics;
  readonly details: Readonly<Record<string, unknown>>;
  /** Sentences for the reader, which the command prints under the estimates. */
  readonly notes?: readonly string[];
  /** Pictures for a report, made only when called. Like `tables`, never in the JSON. */
  readonly charts?: () => readonly Chart[];
  /**
   * Tables on offer, each made only when called. They are never in the JSON: on a result, this
   * property is not enumerable. The name `draws` is reserved for the `keepDraws` option.
   */
  readonly tables?: Readonly<Record<string, () => OutputTable>>;
}

/** The result of a run, as `is run --json` prints it. */
export interface Result extends Summary {
  readonly format: 1;
  readonly problem: string;
  readonly seed: string;
  /** Model evaluations, pilot work included. */
  readonly evaluations: number;
  readonly seconds: number;
}

type Letters<Text> = Text extends `${infer First}${infer Rest}` ? First | Letters<Rest> : never;

/** An interface, so that `Object.values` goes by this signature alone. */
interface ByAnyName {
  readonly [name: string]: Estimate;
}

/**
 * Estimates whose names are known. A key of type `string` still gives an estimate, but any other
 * word that is spelt out is `unknown`, so the compiler refuses its use.
 */
export type Estimates<Name extends string> = string extends Name
  ? ByAnyName
  : Readonly<Record<Name, Estimate>> &
      ByAnyName & {
        readonly [misspelt in `${string}${Letters<"abcdefghijklmnopqrstuvwxyz">}`]: unknown;
      };

/** A result with the names of its estimates and the types of its details. */
export type TypedResult<Name extends string, Details = unknown> = Omit<Result, "estimates"> & {
  readonly estimates: Estimates<Name>;
  readonly details: Details & { readonly stopped?: "budget" | "precision" | "interrupted" };
};
