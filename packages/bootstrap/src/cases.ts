import type { Case } from "@is/core";

/** Hours between failures of air-conditioning equipment: `aircondit` in R's boot. */
const AIRCONDIT = { hours: [3, 5, 7, 18, 43, 85, 91, 98, 100, 130, 230, 487] };

/** Thousands of people in ten cities, in 1930 and in 1920: `city` in R's boot. */
const CITY = {
  x: [143, 104, 69, 260, 75, 63, 50, 48, 111, 50],
  u: [138, 93, 61, 179, 48, 37, 29, 23, 30, 2],
};

function known(name: string, input: Case["input"], truth: Case["truth"], samples = 4000): Case {
  return { name, problem: "bootstrap/interval", input, samples, truth };
}

function meanTilting(tilting: string, nullValue: number, truth: Case["truth"]): Case {
  const input = { data: AIRCONDIT, statistic: "mean", method: "tilting", tilting, nullValue };
  return known(`aircondit-${tilting}`, input, truth);
}

function correlationTilting(tilting: string, truth: Case["truth"]): Case {
  const input = { data: CITY, statistic: "correlation", method: "tilting", tilting };
  return known(`city-correlation-${tilting}`, input, truth, 12_000);
}

function ratio(fields: { method: string; biasConstant?: string }, truth: Case["truth"]): Case {
  const name = ["city-ratio", ...Object.values(fields)].join("-");
  // The standard intervals come from ordinary resamples, which seldom reach the ratio's long tail.
  const samples = fields.method.endsWith("standard") ? 20_000 : undefined;
  return known(name, { data: CITY, statistic: "ratio", ...fields }, truth, samples);
}

/**
 * What infinitely many resamples would give, from exact bootstrap distributions:
 * tilting/fixtures/exact.py convolves the mean's, and fixtures/cases.py lists the cities' resamples.
 */
export function cases(): Case[] {
  const moments = { bias: 0.0394736, standardError: 0.22149805 };
  return [
    ratio({ method: "percentile" }, { lower: 1.25111607, upper: 2.10697674, ...moments }),
    ratio({ method: "bc" }, { lower: 1.25158028, upper: 2.10899183 }),
    ratio({ method: "bca" }, { lower: 1.25243665, upper: 2.11270983 }),
    ratio({ method: "bca", biasConstant: "simulated" }, { lower: 1.25255102, upper: 2.11280488 }),
    ratio({ method: "standard" }, { lower: 1.08618429, upper: 1.95444071, ...moments }),
    ratio({ method: "corrected-standard" }, { lower: 1.04671069, upper: 1.91496711 }),
    meanTilting("exponential", 45, { lower: 59.975291, upper: 211.320768, pValue: 0.00206102149 }),
    meanTilting("maximum-likelihood", 250, {
      lower: 54.175423,
      upper: 215.579798,
      pValue: 0.0128226673,
    }),
    correlationTilting("exponential", { lower: 0.64898231, upper: 0.96827657 }),
    // The lower end, 0.4487, needs a tilt too extreme to sample, and is never called ok.
    correlationTilting("maximum-likelihood", { upper: 0.9677557 }),
  ];
}
