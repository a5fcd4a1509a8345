import { libraryCall, piloted } from "@is/core";
import type { Problem, RunOptions, Table, TypedResult } from "@is/core";
import { creditSchema, type CreditInput } from "./input.js";
import { planCredit, type CreditPlan } from "./plan.js";
import { creditSampler } from "./sampler.js";
import { summariseCredit, type CreditDetails } from "./summary.js";

const template = `# The loss from defaults in a portfolio: its far tail, and who contributes to it.
problem: finance/credit

# A CSV or xlsx file, such as book.csv, or the columns themselves. Other columns are labels.
portfolio:
  name: [A, B, C, D, E, F, G, H]
  sector: [energy, energy, energy, retail, retail, retail, banks, banks]
  pd: [0.01, 0.02, 0.005, 0.03, 0.015, 0.04, 0.002, 0.004]
  exposure: [120, 80, 200, 45, 70, 30, 310, 150]
  lgd: [0.45, 0.45, 0.4, 0.6, 0.55, 0.6, 0.35, 0.45]

# Within a sector, and between sectors. Or give loadings as columns f1, f2, ...
assetCorrelation: 0.2
sectorCorrelation: 0.5

thresholds: [200, 300] # P(loss > x)
levels: [0.999] # value at risk and expected shortfall

# copula: t
# df: 5
# method: two-step # or plain, cross-entropy, defensive, weight-bounded
`;

/** The default budget is about this many obligors × scenarios, within the bounds below. */
const DEFAULT_WORK = 3e7;

export const creditProblem: Problem<CreditInput, CreditPlan> = {
  name: "finance/credit",
  description: "A credit portfolio's tail losses, value at risk and expected shortfall",
  template,
  schema: creditSchema,
  tables: ["portfolio"],
  defaultSamples: ({ portfolio }) =>
    1000 * Math.round(Math.min(50_000, Math.max(5000, DEFAULT_WORK / portfolio.rowCount)) / 1000),
  plan: /* @__PURE__ */ piloted(planCredit),
  sampler: creditSampler,
  summarise: summariseCredit,
};

type Columns = Readonly<Record<string, ArrayLike<number | string>>>;
type Name = "expectedLoss" | `${"tail" | "var" | "es"}@${string}`;

/**
 * Estimates `expectedLoss`, `tail@x`, `var@level` and `es@level`. The result's
 * `tables.contributions()` splits each shortfall among the obligors.
 */
export const credit = /* @__PURE__ */ libraryCall<
  CreditInput<Table | Columns> & RunOptions,
  TypedResult<Name, CreditDetails>
>(creditProblem);
