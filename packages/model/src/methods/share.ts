import * as z from "zod";

export const DEFAULT_DEFENSIVE = 0.1;

export const shareSchema = z.number().min(0).lt(1);
export const defensiveSchema = z.union([shareSchema, z.literal("auto")]);
