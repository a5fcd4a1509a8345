import { chooseShare, type ChosenShare } from "@is/adaptive";
import { mixture, type PlanContext } from "@is/core";
import * as z from "zod";
import type { Model } from "@is/variables";
import type { Part } from "./parts.js";

export const DEFAULT_DEFENSIVE = 0.1;

export const defensiveSchema: z.ZodType<number | "auto"> = z.union([
  z.number().min(0).lt(1),
  z.literal("auto"),
]);

/** The share that the file gives, or for `auto` the one that a pilot run chooses. */
export function defensiveShare(
  { variables, evaluator }: Model,
  parts: readonly Part[],
  defensive: number | "auto",
  { rng, samples }: PlanContext,
): ChosenShare {
  if (defensive !== "auto") return { share: defensive, evaluations: 0 };
  const problem = {
    ...evaluator,
    outputs: evaluator.outputs.length,
    target: variables.joint,
    proposal: mixture(parts),
  };
  return chooseShare(rng.fork("defensive share"), problem, { samples });
}
