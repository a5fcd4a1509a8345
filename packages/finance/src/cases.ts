import type { Case } from "@is/core";

const market = { spot: 100, rate: 0.05, volatility: 0.2, maturity: 1 };

export function cases(): Case[] {
  return [
    {
      // The Black–Scholes formula and its derivatives. With many more draws, only rounding is left.
      name: "call",
      problem: "finance/option",
      input: { ...market, payoff: "call", strike: 110, greeks: ["delta", "vega"] },
      samples: 300,
      truth: { price: 6.040088129724239, delta: 0.44964793063717595, vega: 39.57604803881934 },
    },
    {
      // The discounted Φ(d₂), and its derivative in the spot.
      name: "far-digital",
      problem: "finance/option",
      input: { ...market, payoff: "digital-call", strike: 200, greeks: ["delta"] },
      samples: 10_000,
      truth: { price: 0.00043472212643947924, delta: 7.777246612122728e-5 },
    },
    {
      // All 64 patterns of default, integrated over the factor by SciPy's quad.
      name: "six-obligors",
      problem: "finance/credit",
      input: {
        portfolio: {
          pd: [0.01, 0.02, 0.005, 0.03, 0.015, 0.04],
          exposure: [5, 3, 8, 2, 3, 1],
          f1: [0.5, 0.4, 0.6, 0.3, 0.5, 0.2],
        },
        thresholds: [10, 15],
      },
      samples: 10_000,
      truth: { "tail@10": 0.00111421957, "tail@15": 9.182525501e-5 },
    },
    {
      // The walk's density, carried forward step by step on a grid.
      name: "uniform-walk",
      problem: "finance/ruin",
      input: { capital: 30, step: { dist: "uniform", min: -1.9, max: 2 }, horizon: 100 },
      samples: 4000,
      truth: { probability: 0.001760371338 },
    },
  ];
}
