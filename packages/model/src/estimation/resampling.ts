import {
  createRng,
  drawsOf,
  InputError,
  type OutputTable,
  type Summary,
  type Tally,
} from "@is/core";
import {
  acceptReject,
  resample,
  resamplingSchemes,
  type ResamplingScheme,
} from "@is/core/summaries";
import * as z from "zod";

export interface ResampleSpec {
  /** The rows wanted. `accept-reject` takes no count: it gives as many as it accepts. */
  readonly count?: number;
  /** The default is `"systematic"`. */
  readonly scheme?: ResamplingScheme | "accept-reject";
}

const MOST_ROWS = 10_000_000;

export const resampleSchema = z
  .strictObject({
    count: z.int().min(1).max(MOST_ROWS).optional(),
    scheme: z.enum([...resamplingSchemes, "accept-reject"]).optional(),
  })
  .refine(({ count, scheme }) => (count === undefined) === (scheme === "accept-reject"), {
    error: "Give a count of rows, such as 1000, or else the scheme accept-reject with no count.",
  });

function resampled(tally: Tally, spec: ResampleSpec, seed: number): OutputTable {
  const { count = tally.count, scheme } = spec;
  const rng = createRng(seed);
  const { logWeights, mass } = drawsOf(tally, 0);
  const logMasses = logWeights.map((log, i) => log + Math.log(mass[i]));
  const rows =
    scheme === "accept-reject"
      ? acceptReject(rng, logMasses)
      : resample(rng, logMasses, count, scheme);
  // Shuffled (Fisher and Yates), so that any part of the table is a sample too.
  for (let i = rows.length - 1; i > 0; i--) {
    const j = Math.floor(rng.uniform() * (i + 1));
    [rows[i], rows[j]] = [rows[j], rows[i]];
  }
  return Object.fromEntries(
    tally.layout.outputs.flatMap(({ name, weight = 0 }, output) => {
      if (weight !== 0 || name.startsWith("\0")) return [];
      const { values } = drawsOf(tally, output);
      return [[name, Float64Array.from(rows, (row) => values[row])]];
    }),
  );
}

/** The table `resampled`, of equally weighted rows of outputs, if it is asked for. */
export function resampledTables(
  tally: Tally,
  spec: ResampleSpec | undefined,
  seed: number,
): Pick<Summary, "tables"> {
  if (!spec) return {};
  if (tally.layout.normalization === "partial")
    throw new InputError(
      "These draws cover only part of the target, so they cannot be resampled. " +
        "Use a proposal that covers all of it.",
      ["resample"],
    );
  return { tables: { resampled: () => resampled(tally, spec, seed) } };
}
