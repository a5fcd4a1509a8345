import { InputError, parseInput, piloted, type PlanContext, type Problem } from "@is/core";
import * as z from "zod";
import { defaultResamples, methodFields, refuseIdleFields } from "./intervals/fields.js";
import { stepsFor, type MethodPlan, type Steps } from "./intervals/steps.js";
import { intervalProblem } from "./problem.js";
import {
  customStatistic,
  isList,
  looksSmooth,
  type CustomOptions,
  type OwnStatistic,
} from "./statistics/custom.js";
import { influenceOf, observe } from "./statistics/influence.js";
import type { Statistic } from "./statistics/statistic.js";
import { rowCountOf } from "./statistics/strata.js";

const schema = z.strictObject({
  ...methodFields,
  smooth: z.boolean().optional(),
  strata: z
    .custom<CustomOptions["strata"]>(isList, "Give a list with one label for each row.")
    .optional(),
});

type Input = z.output<typeof schema>;

/** What the pilot learns of the function. The plan holds it, so a resumed run need not ask again. */
interface Learnt {
  readonly traits: Pick<Statistic, "isSmooth" | "isAsync">;
  readonly observed: number;
  readonly influence: { readonly values: readonly number[]; readonly method: string };
}

type Method = Omit<
  Problem<Input, Learnt & { interval: MethodPlan }>,
  "description" | "template" | "schema"
>;

/** The interval problem around a function as the statistic, if that is what the fields hold. */
export function customMethod(given: {
  readonly data?: unknown;
  readonly statistic?: unknown;
}): { method: Method; input: Input } | undefined {
  const { data, statistic, ...fields } = given;
  if (typeof statistic !== "function") return undefined;
  const input = parseInput(schema, fields);
  refuseIdleFields(input);
  const own = customStatistic(data, statistic as OwnStatistic, input.strata);
  const stepsOf = ({ traits, observed, influence: { values, method } }: Learnt): Steps =>
    stepsFor({ ...own, ...traits }, observed, { values: Float64Array.from(values), method });

  const method: Method = {
    name: intervalProblem.name,
    defaultSamples: () => defaultResamples(rowCountOf(own.strata)),
    plan: piloted(function* (_: Input, context: PlanContext) {
      const observed = yield* observe(own);
      if (own.isAsync && input.method === "tilting")
        throw new InputError(
          "The statistic returned a promise, and tilting cannot wait for one while it solves for " +
            "the ends. Use another method, such as bca, or a statistic that returns a number.",
          ["method"],
        );
      const isSmooth = input.smooth ?? (yield* looksSmooth(own, observed));
      const { values, method } = yield* influenceOf({ ...own, isSmooth }, observed);
      const traits = { isSmooth, isAsync: own.isAsync };
      const learnt = { traits, observed, influence: { values: Array.from(values), method } };
      const interval = yield* stepsOf(learnt).plan(input, context);
      return { plan: { ...learnt, interval }, evaluations: 0 };
    }),
    sampler: (plan) => stepsOf(plan).sampler(plan.interval),
    summarise: (plan, tally) => stepsOf(plan).summarise(plan.interval, tally),
  };
  return { method, input };
}
