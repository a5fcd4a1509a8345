import { expect, it } from "vitest";
import { bootstrapInterval, type IntervalOptions } from "./library.js";

const HOURS = [3, 5, 7, 18, 43, 85, 91, 98, 100, 130, 230, 487];
const OUTLIER = Array.from({ length: 12 }, (_, j) => (j === 0 ? 1000 : j % 5));
const tilting = { method: "tilting" } as const;
const likelihood = { method: "tilting", tilting: "maximum-likelihood" } as const;

it.each<[code: string, severity: string, end: string, data: number[], options: IntervalOptions]>([
  ["adjustment-out-of-range", "unreliable", "upper", HOURS, { level: 0.999999 }],
  [
    "bias-constant-disagrees",
    "caution",
    "lower",
    [0, 1],
    { statistic: { formula: "log(mean(x))" } },
  ],
  [
    "bias-constant-unsure",
    "unreliable",
    "lower",
    HOURS,
    { biasConstant: "simulated", samples: 60 },
  ],
  ["degenerate", "unreliable", "lower", [2, 2, 2], {}],
  ["expansion-error", "caution", "upper", OUTLIER, { ...likelihood, level: 0.3, samples: 40_000 }],
  ["few-hits", "caution", "lower", HOURS, { ...tilting, samples: 200 }],
  [
    "flat-tail",
    "caution",
    "lower",
    HOURS,
    { ...likelihood, statistic: "trimmed-mean", nullValue: 2.5 },
  ],
  [
    "no-hits",
    "unreliable",
    "lower",
    [1, 2, 10],
    { ...likelihood, statistic: "variance", level: 0.9999, samples: 14 },
  ],
  ["rounding", "unreliable", "lower", HOURS.map((x) => 1e15 + x), tilting],
  [
    "turned-back",
    "unreliable",
    "upper",
    HOURS,
    { ...tilting, statistic: "variance", nullValue: 5, samples: 20 },
  ],
])("raises %s as %s", (code, severity, end, data, options) => {
  const estimate = bootstrapInterval(data, { samples: 400, seed: 1, ...options }).estimates[end];
  expect(estimate.warnings).toContainEqual(expect.objectContaining({ code, severity }));
  expect(estimate.verdict).toMatch(severity === "caution" ? /caution|unreliable/ : "unreliable");
});

it("passes the doubts of the bias and the standard error to the ends, once each", () => {
  const data = Array.from({ length: 40 }, (_, i) => (i === 0 ? 400 : -Math.log((i + 0.5) / 300)));
  const options = {
    statistic: "variance",
    method: "corrected-standard",
    samples: 400,
    seed: 1,
  } as const;
  const { lower, bias, standardError } = bootstrapInterval(data, options).estimates;
  for (const { warnings } of [lower, bias, standardError])
    expect(warnings.filter(({ code }) => code === "heavy-tail")).toHaveLength(1);
  expect(lower.verdict).not.toBe("ok");
});
