import { InputError } from "@is/core";
import * as z from "zod";

const MOST_LAYERS = 200;
const MOST_DEPTH = 2000;

const layer = z.strictObject({
  thickness: z.number().min(0),
  crossSection: z.number().min(0),
  absorption: z.number().gt(0).max(1),
});

/** The fields of a layered slab. All are optional, as a half-infinite shield has none. */
export const slabFields = {
  layers: z.array(layer).min(1).max(MOST_LAYERS).optional(),
  source: z.enum(["normal", "isotropic", "cosine"]).optional(),
  implicitCapture: z.boolean().optional(),
  exponentialTransform: z.boolean().optional(),
  splitting: z.boolean().optional(),
  roulette: z.boolean().optional(),
};

export type SlabInput = z.infer<z.ZodObject<typeof slabFields>>;

/** A slab in mean free paths, the only length that matters in plane geometry. Voids are left out. */
export interface SlabPlan {
  /** The depth of each face, from 0: one more than there are layers. */
  readonly faces: readonly number[];
  readonly absorptions: readonly number[];
  /** The pilot's corrections to each layer's gain in log importance, for transmission. */
  readonly losses?: readonly number[];
  readonly source: NonNullable<SlabInput["source"]>;
  readonly implicitCapture: boolean;
  readonly exponentialTransform: boolean;
  readonly splitting: boolean;
  readonly roulette: boolean;
}

export function depthOf({ faces }: SlabPlan): number {
  return faces[faces.length - 1];
}

export function slabOf(input: SlabInput): SlabPlan {
  const faces = [0];
  const absorptions: number[] = [];
  let depth = 0;
  for (const { thickness, crossSection, absorption } of input.layers ?? []) {
    if (depth + thickness * crossSection === depth) continue;
    faces.push((depth += thickness * crossSection));
    absorptions.push(absorption);
  }
  if (!(depth > 0 && depth <= MOST_DEPTH))
    throw new InputError(
      `The layers are ${depth} mean free paths thick (the sum of thickness × crossSection). ` +
        `Give more than 0 and at most ${MOST_DEPTH}.`,
      ["layers"],
    );
  const { source = "normal", implicitCapture = true, exponentialTransform = true } = input;
  const { splitting = true, roulette = true } = input;
  const techniques = { implicitCapture, exponentialTransform, splitting, roulette };
  return { faces, absorptions, source, ...techniques };
}

/** Rough flights for a source particle. Without roulette, histories last far longer. */
export function likelyFlights(plan: SlabPlan): number {
  const depth = depthOf(plan);
  return (3 + depth) * (plan.roulette ? 1 : 2 + depth / 10);
}

export function slabDefaultSamples(input: SlabInput): number {
  const affordable = Math.round(3e6 / likelyFlights(slabOf(input)));
  return Math.min(200_000, Math.max(2000, affordable));
}
