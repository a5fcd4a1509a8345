import type { Case } from "@is/core";

const problem = "finance/credit";

/** The loss's exact law given the factors, integrated over them: see truths.py. */
function fortyObligors(): Case[] {
  const rows = Array.from({ length: 40 }, (_, k) => k);
  const portfolio = {
    pd: rows.map((k) => 0.005 * (1 + (k % 4))),
    exposure: rows.map((k) => 10 + ((7 * k) % 41)),
  };
  const book = { portfolio, assetCorrelation: 0.2 };
  return [
    {
      name: "one-factor",
      problem,
      input: { ...book, thresholds: [500], levels: [0.999] },
      samples: 4000,
      truth: { "tail@500": 9.696295086e-6, "var@0.999": 254, "es@0.999": 306.2544194 },
    },
    {
      name: "two-sectors",
      problem,
      input: {
        ...book,
        portfolio: { ...portfolio, sector: rows.map((k) => (k % 2 === 0 ? "energy" : "retail")) },
        thresholds: [400],
        levels: [0.999],
      },
      samples: 4000,
      truth: { "tail@400": 2.482417051e-6, "es@0.999": 231.4967807 },
    },
    {
      name: "t-copula",
      problem,
      input: { ...book, copula: "t", df: 5, thresholds: [800], levels: [0.999] },
      samples: 4000,
      truth: { "tail@800": 7.20118e-5, "var@0.999": 529, "es@0.999": 635.4074 },
    },
  ];
}

/** A mixture of binomials: see truths.py. These methods move the factor alone, which suits it. */
function equalObligors(): Case[] {
  const column = (value: number) => Array.from({ length: 100 }, () => value);
  const portfolio = { pd: column(0.01), exposure: column(1) };
  return ["cross-entropy", "defensive", "weight-bounded"].map((method) => ({
    name: method,
    problem,
    input: { portfolio, assetCorrelation: 0.4, thresholds: [40], method },
    samples: 6000,
    truth: { "tail@40": 4.12073191e-4 },
  }));
}

export function creditCases(): Case[] {
  return [
    {
      // All 64 patterns of default, integrated over the factor by SciPy's quad.
      name: "six-obligors",
      problem,
      input: {
        portfolio: {
          pd: [0.01, 0.02, 0.005, 0.03, 0.015, 0.04],
          exposure: [5, 3, 8, 2, 3, 1],
          f1: [0.5, 0.4, 0.6, 0.3, 0.5, 0.2],
        },
        thresholds: [10, 15],
      },
      samples: 10_000,
      truth: { expectedLoss: 0.295, "tail@10": 0.00111421957, "tail@15": 9.182525501e-5 },
    },
    ...fortyObligors(),
    ...equalObligors(),
  ];
}
