import { crossEntropy as fit, learntSampler, type LearntProposal } from "@is/adaptive";
import * as z from "zod";
import { aimOf, learntLogWeights } from "./auto.js";
import { fittingOptions, planFit } from "./fitted.js";
import type { Method } from "./method.js";

const schema = z.strictObject({ method: z.literal("cross-entropy"), ...fittingOptions });

/** One normal in standard normal space, fitted by the cross-entropy method. */
export const crossEntropy: Method<z.output<typeof schema>, LearntProposal> = {
  schema,
  plan(model, options, context) {
    const aim = aimOf(model.onNormals, model.variables.joint.dimension);
    const name = (options.smoothing ?? 1) < 1 ? "smoothed cross-entropy" : "cross-entropy";
    const rng = context.rng.fork("cross-entropy");
    const fitted = (samples: number) => fit.pilot(rng, aim, { ...options, samples });
    return planFit(model, { ...options, name }, context, fitted, learntLogWeights);
  },
  sampler: ({ onNormals }, proposal) => learntSampler(proposal, onNormals),
};
