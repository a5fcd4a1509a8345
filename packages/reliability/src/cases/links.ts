import { normalSurvival, type Case } from "@is/core";

const snrAt = (decibels: number): number => 10 ** (decibels / 10);

/** A link at one point. */
function link(name: string, fields: object, ebN0Db: number, rate: number, samples = 10_000): Case {
  const input = { ...fields, ebN0Db: [ebN0Db] };
  const truth = { [`ber@${ebN0Db}`]: rate };
  return { name, problem: "reliability/bit-error", input, samples, truth };
}

/** The error rate of BPSK on one branch of a Rayleigh channel. */
const faded = (snr: number): number => (1 - Math.sqrt(snr / (1 + snr))) / 2;

/** Rates that are given as numbers are from truths.py. */
export function bitErrorCases(): Case[] {
  const bpsk = { modulation: "bpsk" };
  const hamming = { ...bpsk, code: "hamming-8-4" };
  const branch = faded(snrAt(30) / 2);
  return [
    link("bpsk", bpsk, 14, normalSurvival(Math.sqrt(2 * snrAt(14)))),
    link("8psk", { modulation: "8psk" }, 16, 1.109869978e-9),
    link("16qam-echo", { modulation: "16qam", channel: [1, 0.1] }, 18, 7.009598833e-8),
    link("rayleigh", { modulation: "qpsk", fading: "rayleigh" }, 50, faded(snrAt(50))),
    link("hamming-noisy", hamming, 2, 0.02711453457, 5000),
    link("hamming", hamming, 8, 1.746820642e-6, 5000),
    // Maximal-ratio combining of two branches.
    link(
      "repetition-rayleigh",
      { ...bpsk, code: { generator: [[1, 1]] }, fading: "rayleigh" },
      30,
      branch ** 2 * (3 - 2 * branch),
      5000,
    ),
    // 759 words at distance 8 each have a third of their bits wrong. The rest add under 1e-6 of this.
    link(
      "golay",
      { ...bpsk, code: "golay-24-12" },
      12,
      253 * normalSurvival(Math.sqrt(8 * snrAt(12))),
      500,
    ),
  ];
}

/** The sum of ten standard normals passes ±12.303132 with probability 1e-4. */
export function noiseCases(): Case[] {
  const input = { coefficients: Array.from({ length: 10 }, () => 1), threshold: 12.303132 };
  const tenTaps = {
    problem: "reliability/noise",
    truth: { probability: 1e-4 },
    slack: { probability: 1e-9 },
  };
  return [
    { name: "ten-taps", ...tenTaps, input, samples: 10_000 },
    { name: "plain-weights", ...tenTaps, input: { ...input, weights: "plain" }, samples: 200_000 },
  ];
}
