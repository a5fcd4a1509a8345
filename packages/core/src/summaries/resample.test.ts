import { expect, it } from "vitest";
import { createRng } from "@is/math";
import { acceptReject, resample, resamplingSchemes } from "./resample.js";

const shares = [0, 0.05, 0.32, 0, 0.63, 0];
const logWeights = shares.map((share) => Math.log(share) - 5000);

it.each(resamplingSchemes)("%s resampling copies each draw in proportion", (scheme) => {
  const rng = createRng(scheme);
  const [runs, count] = [2000, 7];
  const copies = shares.map(() => 0);
  for (let run = 0; run < runs; run++)
    for (const i of resample(rng, logWeights, count, scheme)) copies[i]++;
  for (const [i, p] of shares.entries())
    expect(Math.abs(copies[i] / (runs * count) - p)).toBeLessThanOrEqual(
      4 * Math.sqrt((p * (1 - p)) / (runs * count)),
    );
});

it.each(["systematic", "stratified", "residual"] as const)(
  "%s keeps equal draws once",
  (scheme) => {
    const indices = resample(createRng(1), new Float64Array(49).fill(1e15), 49, scheme);
    expect([...indices]).toEqual([...indices.keys()]);
  },
);

it("accepts with probability weight / bound", () => {
  const logs = Float64Array.from({ length: 20_000 }, (_, i) => (i % 2 ? 0 : -Infinity));
  const kept = acceptReject(createRng(1), logs, { logBound: Math.log(4) });
  expect(kept.every((i) => i % 2 === 1)).toBe(true);
  expect(Math.abs(kept.length - 2500)).toBeLessThan(4 * Math.sqrt(10_000 * 0.25 * 0.75));
});

it("refuses weights that make no sense", () => {
  const rng = createRng(1);
  expect(() => resample(rng, [0, NaN], 2)).toThrow(/NaN/);
  expect(() => resample(rng, [-Infinity], 2)).toThrow(/above 0/);
  expect(() => resample(rng, [0], 1.5)).toThrow(/whole number/);
  expect(() => acceptReject(rng, [0, 1], { logBound: 0.5 })).toThrow(/bound/);
});
