import { libraryCall, type Problem, type RunOptions, type TypedResult } from "@is/core";
import { bitErrorCharts } from "./charts.js";
import { codedLink } from "./codes/link.js";
import { planCode, type CodePlan } from "./codes/plan.js";
import { curveSampler, estimatePoint, pointName } from "./curve.js";
import { bitErrorSchema, checkLink, pointsOf, type BitErrorInput } from "./input.js";
import { uncodedLink, type Link } from "./link.js";
import { receiverOf, type Transmission } from "./receiver.js";
import { referenceOf } from "./reference.js";

interface BitErrorPlan extends Transmission {
  readonly points: readonly number[];
  readonly plain: boolean;
  readonly code: CodePlan | null;
}

type Details = Readonly<Record<"ebN0Db" | "transmissions", readonly number[]>>;

const DEFAULT_PER_POINT = 200_000;
const DEFAULT_NANOSECONDS = 5e8;
const LEAST_PER_POINT = 1000;

const template = `# The bit-error rate of a digital link, at each Eb/N0.
problem: reliability/bit-error
modulation: bpsk # bpsk, qpsk, 8psk, 16qam or 64qam, with Gray mapping
ebN0Db: [10, 14, 18, 22] # energy per bit over noise density, in decibels
channel: [1, 0.3, -0.2] # taps, the main one first; leave it out for no interference
# fading: rayleigh # flat fading, known to the receiver
# code: golay-24-12 # a block code, in place of channel
# method: plain # no importance sampling, for comparison
`;

function planOf(input: BitErrorInput): BitErrorPlan {
  checkLink(input);
  const { modulation, channel = [1], fading = "none", method } = input;
  const code = input.code ? planCode(input.code, { modulation, fading }) : null;
  return { modulation, channel, fading, code, points: pointsOf(input), plain: method === "plain" };
}

function linkAt(plan: BitErrorPlan, point: number): Link {
  return plan.code ? codedLink(plan.code, point, plan) : uncodedLink(receiverOf(plan, point), plan);
}

function referenceAt(plan: BitErrorPlan, point: number) {
  return plan.code ? codedLink(plan.code, point).reference : referenceOf(receiverOf(plan, point));
}

export const bitErrorProblem: Problem<BitErrorInput, BitErrorPlan> = {
  name: "reliability/bit-error",
  description: "Bit-error rates of a digital link, with interference, fading or a block code",
  template,
  schema: bitErrorSchema,
  defaultSamples(input) {
    const plan = planOf(input);
    const { length } = plan.points;
    const affordable = Math.floor(DEFAULT_NANOSECONDS / linkAt(plan, plan.points[0]).cost / length);
    return length * Math.max(LEAST_PER_POINT, Math.min(DEFAULT_PER_POINT, affordable));
  },
  plan: (input) => ({ plan: planOf(input), evaluations: 0 }),
  sampler: (plan) =>
    curveSampler(
      plan.points,
      plan.points.map((point) => linkAt(plan, point)),
    ),
  summarise(plan, tally) {
    const { points, plain } = plan;
    const rates = points.map((point, i) => {
      const reference = referenceAt(plan, point);
      return { ...estimatePoint(tally, i, plain), ...(reference && { reference }) };
    });
    return {
      method: plain ? "plain" : "error-event mixture",
      estimates: Object.fromEntries(points.map((point, i) => [pointName(point), rates[i]])),
      // The points have separate weights: each estimate carries its own diagnostics.
      diagnostics: { ess: null, paretoK: null, meanWeight: null },
      details: {
        ebN0Db: points,
        transmissions: tally.outputs[0].strata.map(({ count }) => count),
      } satisfies Details,
      charts: () => bitErrorCharts(points, rates),
      tables: {
        curve: () => ({
          ebN0Db: points,
          ber: rates.map(({ value }) => value || NaN),
          log10: rates.map(({ log10 }) => log10 ?? NaN),
          relativeError: rates.map(({ relativeError }) => relativeError ?? NaN),
          verdict: rates.map(({ verdict }) => verdict),
        }),
      },
    };
  },
};

/** Estimates a link's bit-error rate at each Eb/N0, as `estimates["ber@14"]`. */
export const bitError = /* @__PURE__ */ libraryCall<
  BitErrorInput & RunOptions,
  TypedResult<`ber@${string}`, Details>
>(bitErrorProblem);
