import type { Problem } from "@is/core";
import { tableSchema } from "@is/tables";
import * as z from "zod";
import {
  defaultResamples,
  methodFields,
  stepsFor,
  type MethodPlan,
  type Steps,
} from "./intervals/steps.js";
import { buildStatistic, prepareSample, statisticFields } from "./statistics/index.js";
import { intervalTemplate } from "./template.js";

const schema = z.strictObject({ data: tableSchema, ...statisticFields, ...methodFields });

type Prepared = ReturnType<typeof prepareSample>;

interface Plan extends Prepared {
  readonly interval: MethodPlan;
}

const built = new WeakMap<Prepared["sample"], Steps>();

/** A plan is plain data, so each thread builds the statistic from it, once. */
function stepsOf({ sample }: Prepared): Steps {
  const steps = built.get(sample) ?? stepsFor(buildStatistic(sample));
  built.set(sample, steps);
  return steps;
}

export const intervalProblem: Problem<z.output<typeof schema>, Plan> = {
  name: "bootstrap/interval",
  description: "A bootstrap confidence interval for a statistic of your data",
  template: intervalTemplate,
  schema,
  tables: ["data"],
  defaultSamples: ({ data }) => defaultResamples(data.rowCount),
  plan(input, context) {
    const prepared = prepareSample(input.data, input);
    const { plan, evaluations } = stepsOf(prepared).plan(input, context);
    return { plan: { ...prepared, interval: plan }, evaluations };
  },
  sampler: (plan) => stepsOf(plan).sampler(plan.interval),
  summarise: (plan, tally) => stepsOf(plan).summarise(plan.interval, tally, plan.dropped),
};
