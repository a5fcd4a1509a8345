// Compiled, and never run.
import type { Estimate, Result } from "@is/core";
import { bootstrapInterval } from "../src/index.js";

const hours = [3, 5, 7, 18];
const result = bootstrapInterval(hours, { method: "tilting", nullValue: 4 });

export const released: Result = result;
export const ends: (number | null)[] = [
  result.estimates.lower.value,
  result.estimates.pValue.value,
];
export const byName = (name: string): Estimate => result.estimates[name];
export const rows: number = result.details.rows;
export const acceleration: number | undefined = result.details.acceleration;
// @ts-expect-error The name is misspelt.
export const misspelt = result.estimates.lowr.value;

bootstrapInterval({ hours }, { statistic: (data, weights) => data.hours[0] * weights[0] });
// @ts-expect-error The direct call cannot wait.
bootstrapInterval(hours, { statistic: async (x: number[]) => x[0] });
// @ts-expect-error There is no such method.
bootstrapInterval(hours, { method: "studentized" });

await bootstrapInterval.async(hours);
const awaited = await bootstrapInterval.async(
  hours,
  { statistic: async (x, weights) => x[0] * weights[0] },
  { signal: { aborted: false }, concurrency: 2 },
);
// @ts-expect-error The name is misspelt.
export const misspeltAwaited = awaited.estimates.lowr.value;
