import {
  finish,
  simulate,
  weightDiagnostics,
  type Estimate,
  type Pilot,
  type PlanContext,
  type Sampler,
  type Summary,
  type Tally,
} from "@is/core";
import type { Influence, Statistic } from "../statistics/statistic.js";
import { Tilts } from "../tilting/family.js";
import { planTilting, type TiltingPlan } from "../tilting/plan.js";
import { tiltingSampler } from "../tilting/sampler.js";
import { summariseTilting } from "../tilting/summarise.js";
import { intervalCharts } from "./charts.js";
import { exact, shown, type IntervalDetails } from "./estimates.js";
import type { MethodInput } from "./fields.js";
import { linearPart } from "./linear.js";
import { planInterval, type IntervalPlan } from "./plan.js";
import { intervalSampler } from "./sampler.js";
import { summariseInterval } from "./summary.js";

export type MethodPlan = Pick<MethodInput, "method" | "level"> &
  (
    | { readonly tilting: TiltingPlan }
    | { readonly resampling: IntervalPlan; readonly isStandIn: boolean }
  );

const TITLES = {
  bca: "BCa",
  bc: "BC",
  percentile: "percentile",
  standard: "standard",
  "corrected-standard": "bias-corrected standard",
  tilting: "tilting",
};

/** The resamples drawn for a picture, where the run kept none. */
const PICTURED = { least: 200, most: 4000 };

/** An end near 0 has no useful relative error, so it is judged against a quarter of the width. */
function withScale(end: Estimate, other: Estimate): Estimate {
  if (end.value === null || other.value === null) return end;
  const scale = Math.abs(end.value / 2 - other.value / 2) / 2;
  return scale > Math.abs(end.value) ? { ...end, scale } : end;
}

/** Says which interval is which, with digits enough to tell the two ends apart. */
function readingNotes({ method, level }: MethodPlan, name: string, ends: Estimate[]): string[] {
  const [low, high] = ends.map(({ value }) => value);
  const title = `The ${shown(100 * level, 12)}% ${TITLES[method]} confidence interval for the statistic (${name})`;
  if (low === null || high === null) return [`${title} could not be found in full.`];
  const closeness = Math.log10(Math.max(Math.abs(low), Math.abs(high)) / Math.abs(high - low));
  const digits = closeness < 11 ? 4 + Math.max(0, Math.floor(closeness)) : 15;
  return [
    `${title} is ${shown(low, digits)} to ${shown(high, digits)}.`,
    "The error and interval beside each figure are simulation error only: more resamples shrink them.",
  ];
}

/** The steps of a run, for one statistic of fixed data. */
export interface Steps {
  readonly plan: (input: MethodInput, context: PlanContext) => Pilot<MethodPlan>;
  readonly sampler: (plan: MethodPlan) => Sampler;
  readonly summarise: (plan: MethodPlan, tally: Tally, dropped?: number) => Summary;
}

export function stepsFor(statistic: Statistic, observed: number, influence: Influence): Steps {
  const linear = linearPart(statistic, influence);
  const tiltsOf = ({ family }: Pick<TiltingPlan, "family">): Tilts =>
    new Tilts(statistic, linear, family);

  /** A tilting run keeps no values of the statistic, so its picture needs resamples of its own. */
  function freshResamples(level: number, spent: number): Tally {
    const plan = finish(planInterval(statistic, observed, linear, { method: "percentile", level }));
    const samples = Math.max(PICTURED.least, Math.min(PICTURED.most, spent));
    return simulate(intervalSampler(statistic, linear, plan), { samples, seed: "charts" });
  }

  return {
    *plan(input, { samples }) {
      const { level, biasConstant, tilting: family = "exponential", nullValue } = input;
      const isStandIn = input.method === "tilting" && linear.unit === 0 && nullValue === undefined;
      const method = isStandIn ? "percentile" : input.method;
      if (method === "tilting") {
        const options = { level, nullValue, samples };
        return {
          method,
          level,
          tilting: yield* planTilting(tiltsOf({ family }), observed, options),
        };
      }
      const options = { method, level, biasConstant };
      const resampling = yield* planInterval(statistic, observed, linear, options);
      return { method, level, resampling, isStandIn };
    },

    sampler(plan) {
      return "tilting" in plan
        ? tiltingSampler(tiltsOf(plan.tilting), plan.tilting)
        : intervalSampler(statistic, linear, plan.resampling);
    },

    summarise(plan, tally, dropped = 0) {
      const { method, level } = plan;
      const found =
        "tilting" in plan
          ? summariseTilting(tiltsOf(plan.tilting), plan.tilting, tally)
          : summariseInterval(plan.resampling, tally);
      const { lower, upper } = found.estimates;
      const notes = [...readingNotes(plan, statistic.name, [lower, upper]), ...found.notes];
      if ("isStandIn" in plan && plan.isStandIn)
        notes.push("No row has any influence to tilt by, so the percentile interval stands in.");
      if (!statistic.isSmooth) notes.push(`Influence values: ${influence.method}.`);
      if (dropped > 0) notes.push(`Rows dropped for an empty or non-numeric cell: ${dropped}.`);
      const pictured = (): Tally =>
        "tilting" in plan ? freshResamples(level, tally.count) : tally;
      const estimates = {
        statistic: exact(observed),
        ...found.estimates,
        lower: withScale(lower, upper),
        upper: withScale(upper, lower),
      };
      const rows = linear.scores.length;
      const details = { level, rows, dropped, influence: influence.method, ...found.details };
      return {
        method,
        estimates,
        diagnostics: weightDiagnostics(tally),
        details: details satisfies IntervalDetails,
        notes,
        charts: () => intervalCharts(statistic.name, pictured(), estimates),
      };
    },
  };
}
