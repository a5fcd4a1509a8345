import { ask, type Pilot, type PlanContext, type Planned, type Warning } from "@is/core";
import { planScenarios, type ScenarioProposal } from "./engine/index.js";
import { requireConsistent, type CreditInput, type CreditMethod } from "./input.js";
import { readPortfolio, rounded, type Portfolio } from "./portfolio.js";

export interface CreditPlan {
  readonly portfolio: Portfolio;
  readonly method: CreditMethod;
  readonly significance?: number;
  readonly thresholds: readonly number[];
  readonly levels: readonly number[];
  /** Null when no default is uncertain. */
  readonly proposal: ScenarioProposal | null;
  readonly doubts: readonly Warning[];
}

const DEFAULT_LEVELS = [0.99, 0.999];
const DEFAULT_DEFENSIVE = 0.1;

/** P(loss > threshold) where the bounds of the loss settle it, and otherwise null. */
export function settledTail(
  { certainLoss, greatestLoss }: Portfolio,
  threshold: number,
): 0 | 1 | null {
  const x = rounded(threshold);
  return x >= greatestLoss ? 0 : x < certainLoss ? 1 : null;
}

/** The paper's three variants share one cross-entropy proposal. */
function proposalOptions(method: CreditMethod, defensive = DEFAULT_DEFENSIVE) {
  if (method === "two-step" || method === "plain") return { method };
  return { method: "cross-entropy" as const, defensive: method === "defensive" ? defensive : 0 };
}

export function* planCredit(input: CreditInput, context: PlanContext): Pilot<Planned<CreditPlan>> {
  requireConsistent(input);
  const portfolio = yield* ask(0, () => readPortfolio(input));
  const thresholds = [...new Set(input.thresholds)];
  const levels = [...new Set(input.levels ?? (thresholds.length > 0 ? [] : DEFAULT_LEVELS))];
  const open = thresholds
    .filter((x) => settledTail(portfolio, x) === null)
    .map((x) => Math.max(0, x - portfolio.certainLoss));
  const hasTarget = portfolio.rows.length > 0 && open.length + levels.length > 0;
  const method = hasTarget ? (input.method ?? "two-step") : "plain";
  const options = { thresholds: open, levels, ...proposalOptions(method, input.defensive) };
  const planned =
    portfolio.rows.length > 0 ? yield* planScenarios.pilot(portfolio.book, options, context) : null;
  return {
    plan: {
      portfolio,
      method,
      ...(input.significance && { significance: input.significance }),
      thresholds,
      levels,
      proposal: planned?.proposal ?? null,
      doubts: planned?.warnings ?? [],
    },
    evaluations: planned?.evaluations ?? 0,
  };
}
