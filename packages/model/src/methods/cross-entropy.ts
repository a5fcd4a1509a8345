import {
  crossEntropy as fit,
  learntDensity,
  learntSampler,
  type LearntProposal,
} from "@is/adaptive";
import { normal, product } from "@is/core";
import * as z from "zod";
import { aimOf } from "./auto.js";
import { fittingOptions, planFit } from "./fitted.js";
import type { Method } from "./method.js";
import { logWeightsOf } from "./reach.js";

const schema = z.strictObject({ method: z.literal("cross-entropy"), ...fittingOptions });

/** One normal in standard normal space, fitted by the cross-entropy method. */
export const crossEntropy: Method<z.output<typeof schema>, LearntProposal> = {
  schema,
  plan(model, options, context) {
    const aim = aimOf(model.onNormals, model.variables.joint.dimension);
    const name = (options.smoothing ?? 1) < 1 ? "smoothed cross-entropy" : "cross-entropy";
    const target = product(model.variables.marginals.map(() => normal({ mean: 0, sd: 1 })));
    return planFit(
      model,
      { ...options, name },
      context,
      (samples) => fit.pilot(context.rng.fork("cross-entropy"), aim, { ...options, samples }),
      (plan, normals) => logWeightsOf(target, learntDensity(plan), normals),
    );
  },
  sampler: ({ onNormals }, proposal) => learntSampler(proposal, onNormals),
};
