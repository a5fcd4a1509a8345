import {
  derive,
  InputError,
  suggest,
  warned,
  type Estimate,
  type Output,
  type Tally,
} from "@is/core";
import {
  tailMean,
  weightedCdf,
  weightedDensity,
  weightedQuantile,
  weightedSd,
  weightedVariance,
} from "@is/core/summaries";
import { mappingSchema } from "@is/variables";
import * as z from "zod";
import { doubtsAbout, type Doubt } from "../methods/doubts.js";

/** What is wanted of one output's distribution, beside its mean. */
export interface OutputSummaries {
  /** Levels, each between 0 and 1. */
  readonly quantiles?: readonly number[];
  /** Levels: the mean above the quantile from 0.5 on, and otherwise below it. */
  readonly tailMeans?: readonly number[];
  /** Points x at which P(output ≤ x) is wanted. */
  readonly cdf?: readonly number[];
  readonly density?: readonly number[];
  /** The half-width of the density's window. By default it is chosen from the draws. */
  readonly bandwidth?: number;
  readonly variance?: boolean;
  readonly sd?: boolean;
}

export interface SummariesInput {
  readonly summaries?: Readonly<Record<string, OutputSummaries>>;
}

/** Each entry costs a pass over the draws. */
const MOST_ENTRIES = 200;

const level = z.number().refine((value) => value > 0 && value < 1, {
  error: ({ input }) => `This is ${String(input)}. Give a level between 0 and 1, such as 0.99.`,
});
const listOf = (entry: z.ZodNumber) => z.array(entry).max(MOST_ENTRIES).optional();

export const summariesSchema = mappingSchema(
  z.strictObject({
    quantiles: listOf(level),
    tailMeans: listOf(level),
    cdf: listOf(z.number()),
    density: listOf(z.number()),
    bandwidth: z.number().positive().optional(),
    variance: z.boolean().optional(),
    sd: z.boolean().optional(),
  }),
);

type Request = readonly [name: string, estimate: (tally: Tally) => Estimate];

function requestsOf(output: string, wanted: OutputSummaries): Request[] {
  const { quantiles = [], tailMeans = [], cdf = [], density = [], bandwidth } = wanted;
  const at = (kind: string, points: readonly number[], of: typeof tailMean): Request[] =>
    points.map((point) => [`${output}.${kind}@${point}`, (tally) => of(tally, output, point)]);
  const whole = (kind: "variance" | "sd", of: typeof weightedSd): Request[] =>
    wanted[kind] ? [[`${output}.${kind}`, (tally) => of(tally, output)]] : [];
  return [
    ...whole("variance", weightedVariance),
    ...whole("sd", weightedSd),
    ...at("quantile", quantiles, (tally, name, p) => weightedQuantile(tally, name, p)),
    ...at("tailMean", tailMeans, tailMean),
    ...at("cdf", cdf, (tally, name, x) => weightedCdf(tally, name, x)),
    ...at("density", density, (tally, name, x) => weightedDensity(tally, name, x, { bandwidth })),
  ];
}

/** Refuses a summary of an output that does not exist, or one that would take an output's name. */
export function checkSummaries({ summaries = {} }: SummariesInput, known: readonly Output[]): void {
  const outputs = known.map(({ name }) => name);
  for (const [output, wanted] of Object.entries(summaries)) {
    const path = ["summaries", output];
    if (!outputs.includes(output))
      throw new InputError(`There is no output "${output}". ${suggest(output, outputs)}`, path);
    const clash = requestsOf(output, wanted).find(([name]) => outputs.includes(name));
    if (clash) throw new InputError(`"${clash[0]}" already names an output. Rename that.`, path);
  }
}

/** Every summary that is asked for, by name. Each inherits what the mean shows to be wrong with the draws. */
export function estimateSummaries(
  tally: Tally,
  { summaries = {} }: SummariesInput,
  means: ReadonlyMap<string, Estimate>,
  doubts?: readonly Doubt[],
): [string, Estimate][] {
  return Object.entries(summaries).flatMap(([output, wanted]) => {
    const mean = means.get(output);
    // Undefined points that are too rare to move a mean may still move a tail.
    const ofPoints = mean?.warnings.find(({ code }) => code === "undefined-points");
    const shared = doubtsAbout(output, doubts);
    if (ofPoints) shared.push({ ...ofPoints, severity: "caution" });
    return requestsOf(output, wanted).map(([name, estimate]): [string, Estimate] => [
      name,
      derive(warned(estimate(tally), ...shared), mean ? [mean] : [], "output"),
    ]);
  });
}
