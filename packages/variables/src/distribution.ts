import * as core from "@is/core";
import * as z from "zod";

/** The most random inputs that a model may have, counting each element of a vector. */
export const MAX_INPUTS = 10_000;

const number = z.number();
const optional = number.optional();
const bound = z.union([number, z.literal([Infinity, -Infinity])]).optional();

/** Each family's parameters. Its constructor checks their values, and which of them go together. */
const families = {
  normal: { make: core.normal, shape: { mean: number, sd: number } },
  lognormal: {
    make: core.lognormal,
    shape: { mean: optional, sd: optional, meanLog: optional, sdLog: optional },
  },
  gumbel: {
    make: core.gumbel,
    shape: { mean: optional, sd: optional, location: optional, scale: optional },
  },
  uniform: { make: core.uniform, shape: { min: number, max: number } },
  exponential: { make: core.exponential, shape: { rate: number } },
  weibull: { make: core.weibull, shape: { shape: number, scale: number } },
  gamma: { make: core.gamma, shape: { shape: number, rate: optional, scale: optional } },
  "half-normal": { make: core.halfNormal, shape: { sd: number } },
  beta: { make: core.beta, shape: { alpha: number, beta: number } },
  "chi-square": { make: core.chiSquare, shape: { df: number } },
  "student-t": { make: core.studentT, shape: { df: number, location: optional, scale: optional } },
  cauchy: { make: core.cauchy, shape: { location: number, scale: number } },
  logistic: { make: core.logistic, shape: { location: number, scale: number } },
  triangular: { make: core.triangular, shape: { min: number, mode: number, max: number } },
  "generalized-pareto": {
    make: core.generalizedPareto,
    shape: { shape: number, scale: number, location: optional },
  },
  bernoulli: { make: core.bernoulli, shape: { p: number } },
  binomial: { make: core.binomial, shape: { n: number, p: number } },
  poisson: { make: core.poisson, shape: { rate: number } },
  discrete: {
    make: core.discrete,
    shape: { values: z.array(number), probabilities: z.array(number) },
  },
};
type Families = typeof families;

/** A distribution as a problem file gives it. `lower` and `upper` truncate it. */
export type DistributionSpec = {
  [Name in keyof Families]: { dist: Name; lower?: number; upper?: number } & Parameters<
    Families[Name]["make"]
  >[0];
}[keyof Families];

/** A distribution, or with `size` a vector of independent copies. */
export type VariableSpec = DistributionSpec & { size?: number };

function schemaWith<Spec>(extra: z.ZodRawShape): z.ZodType<Spec> {
  const [first, ...rest] = Object.entries(families).map(([name, { shape }]) =>
    z.strictObject({ dist: z.literal(name), ...shape, lower: bound, upper: bound, ...extra }),
  );
  // An infinite bound is no bound, and would not survive JSON on its way to a worker.
  const schema: z.ZodType = z
    .discriminatedUnion("dist", [first, ...rest])
    .transform(({ lower, upper, ...spec }) => ({
      ...spec,
      ...(lower !== undefined && lower !== -Infinity && { lower }),
      ...(upper !== undefined && upper !== Infinity && { upper }),
    }));
  return schema as z.ZodType<Spec>;
}

export const distributionSchema = schemaWith<DistributionSpec>({});
export const variableSchema = schemaWith<VariableSpec>({
  size: z.int().min(1).max(MAX_INPUTS).optional(),
});

/** Builds a distribution. Errors have paths within `spec`. */
export function buildDistribution(spec: DistributionSpec): core.Distribution {
  const make = families[spec.dist].make as (parameters: DistributionSpec) => core.Distribution;
  return core.truncate(make(spec), spec);
}
