import { ask, piloted, type Pilot, type PlanContext, type Problem } from "@is/core";
import { tableSchema } from "@is/tables";
import * as z from "zod";
import { defaultResamples, methodFields, refuseIdleFields } from "./intervals/fields.js";
import { stepsFor, type MethodPlan, type Steps } from "./intervals/steps.js";
import { buildStatistic } from "./statistics/build.js";
import { statisticFields } from "./statistics/fields.js";
import { influenceOf, observe } from "./statistics/influence.js";
import { prepareSample, type SampleSpec } from "./statistics/sample.js";
import { intervalTemplate } from "./template.js";

const schema = z.strictObject({ data: tableSchema, ...statisticFields, ...methodFields });

type Input = z.output<typeof schema>;

interface Plan {
  readonly sample: SampleSpec;
  readonly dropped: number;
  readonly interval: MethodPlan;
}

const built = new WeakMap<SampleSpec, Steps>();

/** A plan is plain data, so each thread builds the statistic from it, once. */
const stepsOf = /* @__PURE__ */ piloted(function* (sample: SampleSpec): Pilot<Steps> {
  const known = built.get(sample);
  if (known) return known;
  const statistic = yield* ask(0, () => buildStatistic(sample));
  const observed = yield* observe(statistic);
  const steps = stepsFor(statistic, observed, yield* influenceOf(statistic, observed));
  built.set(sample, steps);
  return steps;
});

export const intervalProblem: Problem<Input, Plan> = {
  name: "bootstrap/interval",
  description: "A bootstrap confidence interval for a statistic of your data",
  template: intervalTemplate,
  schema,
  tables: ["data"],
  defaultSamples: ({ data }) => defaultResamples(data.rowCount),
  plan: /* @__PURE__ */ piloted(function* (input: Input, context: PlanContext) {
    const { sample, dropped } = yield* ask(0, () => prepareSample(input.data, input));
    refuseIdleFields(input);
    const steps = yield* stepsOf.pilot(sample);
    const interval = yield* steps.plan(input, context);
    return { plan: { sample, dropped, interval }, evaluations: 0 };
  }),
  sampler: (plan) => stepsOf(plan.sample).sampler(plan.interval),
  summarise: (plan, tally) => stepsOf(plan.sample).summarise(plan.interval, tally, plan.dropped),
};
