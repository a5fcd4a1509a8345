import { estimateAll, InputError, weightDiagnostics } from "@is/core";
import type { Summary, Tally } from "@is/core";
import * as z from "zod";
import { costOf, exitWeights, type HalfSpacePlan, type Walk } from "./samplers.js";
import { chooseTilt } from "./tilt.js";

export interface HalfSpaceInput {
  /** The probability that a collision absorbs the particle, in (0, 1]. */
  readonly absorption: number;
  /** From the point of release to the surface, in mean free paths. */
  readonly depth: number;
  /** The default is `"tilt"`. */
  readonly method?: "tilt" | "plain";
  /** The default is `"omega2"`, whose variance is least. */
  readonly weight?: Walk["weight"];
  /** The exit angles that `omega2` averages over. The default is 10. */
  readonly innerSamples?: number;
}

/** A plain path may last about 1/absorption collisions. */
const LEAST_PLAIN_ABSORPTION = 1e-5;

const DEFAULT_BUDGET = { nanoseconds: 5e8, least: 500, most: 200_000 };

export const halfSpaceSchema = z.strictObject({
  absorption: z.number().gt(0).max(1),
  depth: z.number().min(0).max(1e6),
  method: z.enum(["tilt", "plain"]).optional(),
  weight: z.enum(exitWeights).optional(),
  innerSamples: z.int().min(1).max(1000).optional(),
});

export function planHalfSpace(input: HalfSpaceInput): HalfSpacePlan {
  const { absorption, depth, method = "tilt", weight = "omega2", innerSamples = 10 } = input;
  if (method === "plain" && input.weight !== undefined)
    throw new InputError('The method "plain" has no weights. Remove this field.', ["weight"]);
  if (input.innerSamples !== undefined && (method === "plain" || weight !== "omega2"))
    throw new InputError('Only the weight "omega2" uses this. Remove it.', ["innerSamples"]);
  if (method === "tilt")
    return { method, depth, tilt: chooseTilt(absorption, depth), weight, innerSamples };
  if (absorption < LEAST_PLAIN_ABSORPTION)
    throw new InputError(
      `The method "plain" needs at least ${LEAST_PLAIN_ABSORPTION}, or its paths are too long; ` +
        `got ${absorption}. Use the method "tilt".`,
      ["absorption"],
    );
  return { method, absorption, depth };
}

export function halfSpaceDefaultSamples(input: HalfSpaceInput): number {
  const cost = costOf(planHalfSpace(input));
  const { nanoseconds, least, most } = DEFAULT_BUDGET;
  return Math.min(most, least * Math.ceil(nanoseconds / cost / least));
}

export type HalfSpaceDetails = Pick<HalfSpaceInput, "weight" | "innerSamples"> & {
  tilt?: number;
  collisionFactor?: number;
};

export function summariseHalfSpace(
  plan: HalfSpacePlan,
  tally: Tally,
): Summary & { details: HalfSpaceDetails } {
  const found = { estimates: estimateAll(tally), diagnostics: weightDiagnostics(tally) };
  if (plan.method === "plain") return { method: "plain", ...found, details: {} };
  const { tilt, weight, innerSamples } = plan;
  return {
    method: "exponential transform",
    ...found,
    details: {
      tilt: tilt.b,
      collisionFactor: tilt.collisionFactor,
      weight,
      ...(weight === "omega2" && { innerSamples }),
    },
  };
}
