import { InputError, type Table } from "@is/core";
import { tableSchema } from "@is/tables";
import * as z from "zod";

const METHODS = ["two-step", "plain", "cross-entropy", "defensive", "weight-bounded"] as const;

export type CreditMethod = (typeof METHODS)[number];

/** How obligors depend on one another, where the portfolio has no loadings. */
export interface Correlations {
  /** Between two obligors of one sector: one number, or one for each sector by name. */
  readonly assetCorrelation?: number | Readonly<Record<string, number>>;
  /** Between sectors' factors: one number, or `[sector, sector, value]` for each correlated pair. */
  readonly sectorCorrelation?:
    number | readonly (readonly [string | number, string | number, number])[];
}

export interface CreditInput<Portfolio = Table> extends Correlations {
  /** Columns `pd`, `exposure` or `ead`, optional `lgd`, and loadings `f1`… or a `sector`. */
  readonly portfolio: Portfolio;
  /** Losses x for which P(loss > x) is wanted. */
  readonly thresholds?: readonly number[];
  /** Levels of value at risk and expected shortfall. With no thresholds either, 0.99 and 0.999. */
  readonly levels?: readonly number[];
  /** The default is `"gaussian"`. */
  readonly copula?: "gaussian" | "t";
  /** The t copula's degrees of freedom. */
  readonly df?: number;
  /** The default is `"two-step"`. */
  readonly method?: CreditMethod;
  /** The share of plain scenarios under `method: "defensive"`. The default is 0.1. */
  readonly defensive?: number;
  /** Of the test that finds the bound under `method: "weight-bounded"`. The default is 0.05. */
  readonly significance?: 0.1 | 0.05 | 0.025 | 0.01;
}

const MOST_TARGETS = 50;

const share = z.number().min(0).max(1);
const sectorName = z.union([z.string(), z.number()]);
const level = z.number().refine((value) => value > 0 && value < 1, {
  error: ({ input }) => `A level lies between 0 and 1, such as 0.999; got ${String(input)}.`,
});

export const creditSchema: z.ZodType<CreditInput> = z.strictObject({
  portfolio: tableSchema,
  thresholds: z.array(z.number()).max(MOST_TARGETS).optional(),
  levels: z.array(level).max(MOST_TARGETS).optional(),
  assetCorrelation: z.union([share, z.record(z.string(), share)]).optional(),
  sectorCorrelation: z
    .union([share, z.array(z.tuple([sectorName, sectorName, z.number().gt(-1).lt(1)]))])
    .optional(),
  copula: z.enum(["gaussian", "t"]).optional(),
  df: z.number().min(1).optional(),
  method: z.enum(METHODS).optional(),
  defensive: z.number().gt(0).lt(1).optional(),
  significance: z.literal([0.1, 0.05, 0.025, 0.01]).optional(),
});

/** Refuses a field that would otherwise be ignored. */
export function requireConsistent(input: CreditInput): void {
  if (input.copula === "t" && input.df === undefined)
    throw new InputError("The t copula needs its degrees of freedom, as in df: 5.", ["df"]);
  const needs = [
    ["df", "copula", "t"],
    ["defensive", "method", "defensive"],
    ["significance", "method", "weight-bounded"],
  ] as const;
  for (const [field, key, value] of needs)
    if (input[field] !== undefined && input[key] !== value)
      throw new InputError(
        `This applies only with ${key}: ${value}. Set that, or remove ${field}.`,
        [field],
      );
}
