import {
  InputError,
  simulate,
  weightDiagnostics,
  type Estimate,
  type PlanContext,
  type Planned,
  type Sampler,
  type Summary,
  type Tally,
} from "@is/core";
import * as z from "zod";
import { influenceOf } from "../statistics/index.js";
import type { Statistic } from "../statistics/statistic.js";
import { rowCountOf } from "../statistics/strata.js";
import { tiltingMethod, type TiltingPlan } from "../tilting/index.js";
import { intervalCharts } from "./charts.js";
import { exact, shown } from "./estimates.js";
import { linearPart } from "./linear.js";
import { planInterval, resamplingMethods, type IntervalPlan } from "./plan.js";
import { intervalSampler } from "./sampler.js";
import { summariseInterval } from "./summary.js";

/** The fields that choose an interval, whatever the statistic. */
export const methodFields = {
  method: z.enum([...resamplingMethods, "tilting"]).default("bca"),
  level: z
    .number()
    .refine((level) => level > 0 && level < 1, {
      error: ({ input }) => `A level lies between 0 and 1, such as 0.95; got ${String(input)}.`,
    })
    .default(0.95),
  biasConstant: z.enum(["analytic", "simulated"]).optional(),
  tilting: z.enum(["exponential", "maximum-likelihood"]).optional(),
  nullValue: z.number().optional(),
};

export type MethodInput = z.output<z.ZodObject<typeof methodFields>>;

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

/** About a second's work at most: each resample picks as many rows as there are. */
export function defaultResamples(rows: number): number {
  return Math.max(200, Math.min(20_000, Math.round(1e8 / rows)));
}

function refuseIdleFields(input: MethodInput): void {
  const users = { biasConstant: ["bca", "bc"], tilting: ["tilting"], nullValue: ["tilting"] };
  for (const field of ["biasConstant", "tilting", "nullValue"] as const)
    if (input[field] !== undefined && !users[field].includes(input.method))
      throw new InputError(
        `This has no effect on method ${input.method}. ` +
          `Remove it, or set the method to ${users[field].join(" or ")}.`,
        [field],
      );
}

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
  readonly rows: number;
  readonly plan: (input: MethodInput, context: PlanContext) => Planned<MethodPlan>;
  readonly sampler: (plan: MethodPlan) => Sampler;
  readonly summarise: (plan: MethodPlan, tally: Tally, dropped?: number) => Summary;
}

export function stepsFor(statistic: Statistic): Steps {
  const rows = rowCountOf(statistic.strata);
  const observed = statistic.evaluate(new Float64Array(rows).fill(1));
  if (!Number.isFinite(observed))
    throw new InputError(
      `The statistic (${statistic.name}) is ${observed} on the data as they are. ` +
        "Look for a constant column or a denominator of 0.",
      ["statistic"],
    );
  const influence = influenceOf(statistic);
  const linear = linearPart(statistic, influence);

  /** A tilting run keeps no values of the statistic, so its picture needs resamples of its own. */
  function freshResamples(level: number, spent: number): Tally {
    const plan = planInterval(statistic, observed, linear, { method: "percentile", level });
    const samples = Math.max(PICTURED.least, Math.min(PICTURED.most, spent));
    return simulate(intervalSampler(statistic, linear, plan), { samples, seed: "charts" });
  }

  return {
    rows,

    plan(input, context) {
      refuseIdleFields(input);
      const { level, biasConstant, tilting: family = "exponential", nullValue } = input;
      const isStandIn = input.method === "tilting" && linear.unit === 0 && nullValue === undefined;
      const method = isStandIn ? "percentile" : input.method;
      if (method === "tilting") {
        const options = { level, family, nullValue };
        const { plan, evaluations } = tiltingMethod.plan(statistic, influence, options, context);
        return { plan: { method, level, tilting: plan }, evaluations };
      }
      const resampling = planInterval(statistic, observed, linear, { method, level, biasConstant });
      return { plan: { method, level, resampling, isStandIn }, evaluations: 0 };
    },

    sampler(plan) {
      return "tilting" in plan
        ? tiltingMethod.sampler(statistic, influence, plan.tilting)
        : intervalSampler(statistic, linear, plan.resampling);
    },

    summarise(plan, tally, dropped = 0) {
      const { method, level } = plan;
      const found =
        "tilting" in plan
          ? tiltingMethod.summarise(statistic, influence, plan.tilting, tally)
          : summariseInterval(plan.resampling, tally);
      const { lower, upper } = found.estimates;
      const notes = [...readingNotes(plan, statistic.name, [lower, upper]), ...(found.notes ?? [])];
      if ("isStandIn" in plan && plan.isStandIn)
        notes.push("No row has any influence to tilt by, so the percentile interval stands in.");
      if (!statistic.isSmooth) notes.push(`Influence values: ${influence.method}.`);
      if (dropped > 0) notes.push(`Rows dropped for an empty or non-numeric cell: ${dropped}.`);
      const pictured = (): Tally =>
        "tilting" in plan ? freshResamples(level, tally.count) : tally;
      return {
        method,
        estimates: {
          statistic: exact(observed),
          ...found.estimates,
          lower: withScale(lower, upper),
          upper: withScale(upper, lower),
        },
        diagnostics: weightDiagnostics(tally),
        details: { level, rows, dropped, influence: influence.method, ...found.details },
        notes,
        charts: () =>
          intervalCharts(statistic.name, pictured(), { statistic: exact(observed), lower, upper }),
      };
    },
  };
}
