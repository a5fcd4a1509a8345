import type { Case } from "@is/core";

const problem = "finance/option";
const market = { spot: 100, rate: 0.05, volatility: 0.2, maturity: 1 };
const call = { ...market, payoff: "call", strike: 110 };
const path = { ...market, dividend: 0.02, greeks: "all" };

/** The Black–Scholes formula and its derivatives, by mpmath: see option/fixtures. */
function terminalCases(): Case[] {
  return [
    {
      name: "call",
      problem,
      input: { ...call, greeks: ["delta", "vega"] },
      samples: 10_000,
      truth: { price: 6.040088129724239, delta: 0.44964793063717595, vega: 39.57604803881934 },
    },
    {
      name: "far-digital",
      problem,
      input: { ...market, payoff: "digital-call", strike: 200, greeks: ["delta"] },
      samples: 10_000,
      truth: { price: 0.00043472212643947924, delta: 7.777246612122728e-5 },
    },
    {
      name: "deep-put",
      problem,
      input: { ...market, payoff: "put", strike: 400, greeks: ["gamma", "ultima"] },
      samples: 4000,
      truth: { gamma: 7.833933489434203e-12, ultima: 0.000727805744116384 },
    },
    {
      name: "likelihood-ratio",
      problem,
      input: { ...call, greeks: ["theta", "rho"], method: "likelihood-ratio" },
      samples: 30_000,
      truth: { theta: -5.903840050581602, rho: 38.92470493399337 },
    },
    {
      name: "partition",
      problem,
      input: { ...call, greeks: ["vanna", "color"], method: "partition" },
      samples: 10_000,
      truth: { vanna: 0.6461797033399721, color: -0.008859090840389387 },
    },
    {
      // An asset digital less 100 cash digitals: see truths.py.
      name: "gap-formula",
      problem,
      input: {
        ...market,
        payoff: "formula",
        formula: "S > 120 ? S - 100 : 0",
        greeks: ["delta", "vega"],
      },
      samples: 20_000,
      truth: { price: 7.492758478886127, delta: 0.5711403235468784, vega: 50.02062148744953 },
    },
  ];
}

/** Quadrature over the fixings, with central differences: see option/path/fixtures. */
function pathCases(): Case[] {
  return [
    {
      name: "asian",
      problem,
      input: { ...path, payoff: "asian-call", strike: 100, fixings: 3 },
      samples: 10_000,
      truth: { price: 6.538072556, delta: 0.5643939, gamma: 0.02629912, vega: 27.288003 },
    },
    {
      name: "far-asian",
      problem,
      input: { ...path, payoff: "asian-put", strike: 45, fixings: 3 },
      samples: 10_000,
      truth: { price: 4.013607241e-9, gamma: 7.90785e-10, vega: 7.39557e-7 },
      slack: { gamma: 5e-14 },
    },
    {
      name: "knock-in",
      problem,
      input: { ...path, payoff: "down-and-in-call", strike: 110, fixings: 12, barrier: 65 },
      samples: 10_000,
      truth: { price: 6.901706e-7, delta: -1.8928e-7, vega: 9.25429e-5 },
    },
    {
      name: "knock-out",
      problem,
      input: { ...path, payoff: "up-and-out-call", strike: 100, fixings: 12, barrier: 120 },
      samples: 10_000,
      truth: { price: 1.769318604, gamma: -0.00772394, vega: -13.766117 },
    },
  ];
}

export const optionCases = (): Case[] => [...terminalCases(), ...pathCases()];
