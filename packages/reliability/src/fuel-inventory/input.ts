import * as z from "zod";

export const MONTHS = ["nov", "dec", "jan", "feb", "mar"] as const;

/** Far above any real quantity, and low enough that squared costs cannot overflow. */
const LARGEST = 1e15;
const amount = z.number().min(0).max(LARGEST);
const degrees = z.number().min(-1000).max(1000);

/** One number for every month, or five. It always parses to five. */
function monthly(value: z.ZodNumber, fallback: number | number[]) {
  return z
    .union([value, z.array(value).length(MONTHS.length)])
    .prefault(fallback)
    .transform((given) => (Array.isArray(given) ? given : MONTHS.map(() => given)));
}

const correlation = (fallback: number) => z.number().min(0).max(1).default(fallback);
const section = <Shape extends z.ZodRawShape>(shape: Shape) => {
  const object = z.strictObject(shape);
  return object.prefault({} as z.input<typeof object>);
};
const demand = (mean: number, perDegreeDay: number) =>
  section({
    mean: monthly(amount, mean),
    sd: monthly(amount, 100),
    correlation: correlation(0.2),
    perDegreeDay: amount.default(perDegreeDay),
  });

export const fuelSchema = z.strictObject({
  oil: amount.default(1200),
  curve: z.array(amount).max(50).optional(),
  thresholds: z.array(amount).max(20).default([100, 300, 500, 700]),
  prices: section({ inventory: amount.default(1), outage: amount.default(50) }),
  gasDemand: demand(1800, 1),
  electricDemand: demand(1750, 0.3),
  temperature: section({
    mean: monthly(degrees, [58, 54, 52, 55, 58]),
    sd: monthly(degrees.min(0), 5),
    correlation: correlation(0.3),
    base: degrees.default(65),
    days: monthly(z.number().positive().max(366), [30, 31, 31, 28, 31]),
  }),
  hydro: section({
    mean: monthly(amount, [500, 560, 635, 680, 720]),
    shape: z.number().min(0.5).max(1e4).default(6),
    correlation: correlation(0.7),
  }),
  nuclear: section({
    capacity: monthly(amount, 330),
    slope: z.number().min(-30).max(30).default(2.5),
    correlation: correlation(0.4),
  }),
  otherSupply: monthly(amount, 300),
  gas: section({
    purchases: monthly(amount, 3000),
    initial: amount.default(400),
    capacity: amount.default(800),
    maxInjection: monthly(amount, 150),
    maxWithdrawal: monthly(amount, 200),
  }),
  sampling: section({
    level: z.number().min(0.5).lt(1).default(0.95),
    defensive: z.number().min(0.01).lt(1).default(0.5),
  }),
});

/** The fields of a `reliability/fuel-inventory` file. Each has a default. */
export type FuelInventoryInput = z.input<typeof fuelSchema>;
export type FuelModel = z.output<typeof fuelSchema>;
