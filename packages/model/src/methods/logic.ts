import { logicProposal, logicSampler, planLogic } from "@is/adaptive";
import type { LogicPlan, LogicProposal } from "@is/adaptive";
import { ask, type Estimate, type Tally } from "@is/core";
import type { Model } from "@is/variables";
import { hasLogic, logicEventOf } from "./logic/event.js";
import { provenBy, withProof } from "./logic/proven.js";
import { withResamplingError } from "./logic/resampled.js";
import type { Findings, Method } from "./method.js";

type Design = ReturnType<LogicProposal["design"]>;

/** A plan holds only the recipe, so each thread makes the design once. */
const designs = new WeakMap<LogicPlan, Design>();

function designOf(model: Model, plan: LogicPlan): Design {
  const design = designs.get(plan) ?? logicProposal(logicEventOf(model)!, plan).design();
  designs.set(plan, design);
  return design;
}

function findingsOf({ plan, bounds }: LogicProposal): Findings {
  if (plan.kind === "tilts") return { description: "exponential tilt of a discrete sum" };
  if (plan.kind === "populations")
    return { description: "sequential sampling of the event's logic", isResampled: true };
  const proven = bounds && provenBy(bounds);
  return bounds?.isExact
    ? { description: "exact decision diagram", proven, exactOrder: plan.order }
    : { description: "importance sampling from a decision diagram", proven };
}

/** The draws' estimate, amended by what the method knows that their spread does not show. */
export function withLogic(sampled: Estimate, findings: Findings, tally: Tally): Estimate {
  if (findings.proven) return withProof(sampled, findings.proven, tally);
  return findings.isResampled ? withResamplingError(sampled) : sampled;
}

/** Solves an event that is logic over independent inputs, and leaves all else to `otherwise`. */
export function logicFirst<Options, Plan extends object>(
  otherwise: Method<Options, Plan>,
): Method<Options, Plan | { readonly logic: LogicPlan }> {
  return {
    schema: otherwise.schema,
    *plan(model, options, context) {
      const proposal = yield* ask(0, () => {
        const event = logicEventOf(model);
        return event && hasLogic(event) ? planLogic(event, context.samples) : undefined;
      });
      if (!proposal) return yield* otherwise.plan(model, options, context);
      const design = proposal.design();
      designs.set(proposal.plan, design);
      const details = { components: design.strata.length };
      return { plan: { logic: proposal.plan }, evaluations: 0, ...findingsOf(proposal), details };
    },
    sampler: (model, plan) =>
      "logic" in plan
        ? logicSampler(designOf(model, plan.logic), model.variables.marginals, model.evaluator)
        : otherwise.sampler(model, plan),
  };
}
