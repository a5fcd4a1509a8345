import { InputError } from "@is/core";
import * as z from "zod";
import { codeSchema } from "./codes/plan.js";
import { modulations, type Modulation } from "./modulation.js";

export interface BitErrorInput {
  readonly modulation: Modulation;
  /** The points of the curve, in decibels. */
  readonly ebN0Db: number | readonly number[];
  /** Real taps one symbol apart, the main one first. They are scaled to unit energy. */
  readonly channel?: readonly number[];
  /** The default is `"none"`. */
  readonly fading?: "none" | "rayleigh";
  /** A block code, for BPSK or QPSK without interference. */
  readonly code?: z.output<typeof codeSchema>;
  /** `"plain"` simulates without importance sampling. The default is `"auto"`. */
  readonly method?: "auto" | "plain";
}

const MOST_POINTS = 64;
const MOST_TAPS = 64;
const LARGEST_ECHO = 1000;
/** Past these, rounding would show beside the noise. */
const MOST_DB = { steady: 80, fadedSums: 200, faded: 300 };

const decibels = z.number().min(-50);

export const bitErrorSchema: z.ZodType<BitErrorInput> = z.strictObject({
  modulation: z.enum(modulations),
  ebN0Db: z.union([z.array(decibels).min(1).max(MOST_POINTS), decibels]),
  channel: z.array(z.number()).min(1).max(MOST_TAPS).optional(),
  fading: z.enum(["none", "rayleigh"]).optional(),
  code: codeSchema.optional(),
  method: z.enum(["auto", "plain"]).optional(),
});

export const pointsOf = ({ ebN0Db }: BitErrorInput): number[] => [ebN0Db].flat();

/** Refuses what the schema cannot see, field by field. */
export function checkLink(input: BitErrorInput): void {
  const { channel = [1], fading } = input;
  if (channel[0] === 0 || channel.some((tap) => Math.abs(tap / channel[0]) > LARGEST_ECHO))
    throw new InputError(
      `The main tap is ${channel[0]}. Put it first: it must not be 0, nor below 1/${LARGEST_ECHO} of another.`,
      ["channel", 0],
    );
  if (input.code && channel.length > 1)
    throw new InputError(
      `The channel has ${channel.length} taps, and a coded link takes 1. Leave out channel or code.`,
      ["channel"],
    );
  const fadedLimit = channel.length > 1 || input.code ? MOST_DB.fadedSums : MOST_DB.faded;
  const most = fading === "rayleigh" ? fadedLimit : MOST_DB.steady;
  const points = pointsOf(input);
  for (const [i, point] of points.entries()) {
    const path = Array.isArray(input.ebN0Db) ? ["ebN0Db", i] : ["ebN0Db"];
    if (point > most)
      throw new InputError(`Give at most ${most} dB for this link; got ${point}.`, path);
    if (points.indexOf(point) < i)
      throw new InputError(`${point} dB is listed twice. Give each point once.`, path);
  }
}
