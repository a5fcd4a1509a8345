import {
  createEstimator,
  estimateFrom,
  estimateOutput,
  warned,
  weightDiagnostics,
  type Estimate,
  type Summary,
  type Tally,
} from "@is/core";
import { tailMean, weightedQuantile } from "@is/core/summaries";
import { creditCharts } from "./charts.js";
import { contributionsTable } from "./contributions.js";
import { exceedanceCurve, exceedanceTable, type ExceedancePoint } from "./exceedance.js";
import { settledTail, type CreditPlan } from "./plan.js";
import type { Portfolio } from "./portfolio.js";
import { LOSS } from "./sampler.js";

const exactly = (value: number): Estimate => estimateFrom({ value, stdError: 0 });

function whySettled(portfolio: Portfolio, x: number): string[] {
  const { totalExposure, greatestLoss, certainLoss } = portfolio;
  const tail = settledTail(portfolio, x);
  if (tail === null) return [];
  const reason =
    tail === 1
      ? `the loss is at least ${certainLoss} in every scenario`
      : x >= totalExposure
        ? `the loss cannot exceed the total exposure, ${totalExposure}`
        : `the loss cannot exceed ${greatestLoss}, the sum of exposure × LGD over all that can default`;
  return [`tail@${x} is exactly ${tail}: ${reason}.`];
}

function tailEstimate(plan: CreditPlan, tally: Tally, x: number): Estimate {
  const { portfolio, method, significance, doubts } = plan;
  const settled = settledTail(portfolio, x);
  if (settled !== null) return exactly(settled);
  const estimator =
    method === "weight-bounded"
      ? createEstimator("weight-bounded", { level: significance })
      : "integration";
  return warned(estimateOutput(tally, `tail@${x}`, { estimator }), ...doubts);
}

function levelEstimate(
  plan: CreditPlan,
  tally: Tally,
  measure: "var" | "es",
  level: number,
): Estimate {
  if (plan.proposal === null) return exactly(plan.portfolio.certainLoss);
  const estimate =
    measure === "var"
      ? weightedQuantile(tally, LOSS, level, { form: "upper" })
      : tailMean(tally, LOSS, level, { side: "upper" });
  return warned(estimate, ...plan.doubts);
}

export type CreditDetails = Pick<Portfolio, "totalExposure" | "certainLoss" | "greatestLoss"> & {
  readonly obligors: number;
  readonly factors: number;
  readonly copula: "gaussian" | "t";
  readonly exceedance: readonly ExceedancePoint[];
};

export function summariseCredit(
  plan: CreditPlan,
  tally: Tally,
): Summary & { details: CreditDetails } {
  const { portfolio, method, thresholds, levels } = plan;
  const { book, certainLoss, greatestLoss, totalExposure } = portfolio;
  const estimates: Record<string, Estimate> = {
    expectedLoss: {
      ...estimateOutput(tally, LOSS),
      reference: { label: "exact", value: portfolio.expectedLoss },
      incidental: thresholds.length + levels.length > 0,
    },
  };
  for (const x of thresholds) estimates[`tail@${x}`] = tailEstimate(plan, tally, x);
  for (const level of levels)
    for (const measure of ["var", "es"] as const)
      estimates[`${measure}@${level}`] = levelEstimate(plan, tally, measure, level);

  const exceedance = exceedanceCurve(tally, certainLoss);
  const valuesAtRisk = levels.map((level) => estimates[`var@${level}`].value);
  const notes = [...portfolio.notes, ...thresholds.flatMap((x) => whySettled(portfolio, x))];
  if (method === "weight-bounded" && levels.length > 0)
    notes.push(
      "The weight bound applies to the tail probabilities. The other figures use every weight.",
    );
  return {
    method,
    estimates,
    diagnostics: weightDiagnostics(tally),
    details: {
      obligors: portfolio.pd.length,
      factors: book.factors,
      copula: book.df === null ? "gaussian" : "t",
      totalExposure,
      certainLoss,
      greatestLoss,
      exceedance,
    },
    notes,
    charts: () => creditCharts(plan, tally, exceedance, valuesAtRisk),
    tables: {
      exceedance: () => exceedanceTable(exceedance),
      contributions: () => contributionsTable(plan, tally, valuesAtRisk),
    },
  };
}
