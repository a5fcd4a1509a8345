import { expect, test } from "vitest";
import type { BitErrorInput } from "./input.js";
import { modulations } from "./modulation.js";
import { bitError } from "./problem.js";

const rate = (input: BitErrorInput, samples = 40_000) =>
  Object.values(bitError({ ...input, samples, seed: 1 }).estimates)[0];

// Q(√(2γ)); the Gray 16-QAM sum; the mean over four patterns; 1/(4γ) for large γ.
test.each<[BitErrorInput, number]>([
  [{ modulation: "bpsk", ebN0Db: [18, 14] }, 1.396014310906732e-29],
  [{ modulation: "16qam", ebN0Db: 18 }, 4.5223090048184457e-13],
  [{ modulation: "bpsk", ebN0Db: 18, channel: [1, 0.3, -0.2] }, 1.5817043476068796e-8],
  [{ modulation: "qpsk", ebN0Db: 300, fading: "rayleigh" }, 2.5e-31],
])("matches the known rate of %j", (input, truth) => {
  const { value, relativeError, reference, verdict } = rate(input);
  expect(relativeError).toBeLessThan(0.03);
  expect(Math.abs(value! / truth - 1)).toBeLessThan(4 * relativeError!);
  expect(reference!.value / truth).toBeCloseTo(1, 6);
  expect(verdict).toBe("ok");
});

test.each<BitErrorInput>([
  { modulation: "8psk", ebN0Db: 22 },
  { modulation: "64qam", ebN0Db: 30, channel: [-1, 0.04, 0.02] },
  { modulation: "bpsk", ebN0Db: 26, channel: [1, ...Array<number>(12).fill(0.06)] },
  { modulation: "16qam", ebN0Db: 60, channel: [1, 0.3, 0.1], fading: "rayleigh" },
])("matches the closed form of %j", (input) => {
  const { value, relativeError, reference } = rate(input);
  expect(relativeError).toBeLessThan(0.03);
  expect(Math.abs(value! / reference!.value - 1)).toBeLessThan(4 * relativeError!);
});

test.each(modulations)("%s agrees with plain simulation under echoes and fading", (modulation) => {
  const link = { modulation, ebN0Db: 5, channel: [1, 0.3, -0.1], fading: "rayleigh" } as const;
  const [tilted, plain] = [rate(link), rate({ ...link, method: "plain" })];
  const error = Math.hypot(tilted.stdError!, plain.stdError!);
  expect(error / plain.value!).toBeLessThan(0.03);
  expect(Math.abs(tilted.value! - plain.value!)).toBeLessThan(4 * error);
});

test("a coded link meets its union bound where errors are rare", () => {
  const input = { modulation: "bpsk", ebN0Db: 14, code: "hamming-7-4" } as const;
  const { value, relativeError, reference } = rate(input, 5000);
  expect(relativeError).toBeLessThan(0.02);
  expect(Math.abs(value! / reference!.value - 1)).toBeLessThan(4 * relativeError!);
});

test("shares the budget, and gives a point without errors a bound but no rate", () => {
  const { estimates, evaluations, details } = bitError({
    modulation: "bpsk",
    ebN0Db: [0, 18],
    method: "plain",
    samples: 20_000,
    seed: 1,
  });
  expect([evaluations, details.transmissions]).toEqual([20_000, [10_000, 10_000]]);
  expect(estimates["ber@0"].gain).toBeCloseTo(1, 1);
  expect(estimates["ber@18"]).toMatchObject({ value: null, verdict: "unreliable" });
  expect(estimates["ber@18"].interval![1]).toBeCloseTo(3e-4, 5);
});

test.each([
  [{ modulation: "256qam" }, /256qam/],
  [{ channel: [0, 1] }, /main tap is 0/],
  [{ ebN0Db: [3, 3] }, /twice/],
  [{ code: "hamming-7-4", channel: [1, 0.1] }, /2 taps/],
  [{ ebN0Db: 90 }, /at most 80 dB/],
])("refuses %j", (fields, message) => {
  const input = { modulation: "bpsk", ebN0Db: 10, ...fields } as BitErrorInput;
  expect(() => bitError(input)).toThrow(message);
});
