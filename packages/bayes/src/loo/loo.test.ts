import { readFileSync } from "node:fs";
import { createRng, normalQuantile } from "@is/core";
import { sumOf } from "@is/math";
import { readTable } from "@is/tables/read";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { loo } from "./problem.js";
import { leaveOneOut, type LooDetails } from "./psis.js";

const r = JSON.parse(readFileSync(new URL("fixtures/r-loo.json", import.meta.url), "utf8"));
const drawsOf = (model: string) => ({ logLikelihood: r[model].logLikelihood, chains: 2 });
const near = (values: number[]) => values.map((value) => expect.closeTo(value, 7));

describe("against R's loo", () => {
  it.each(["narrow", "wide"])("agrees on the %s model", (model) => {
    const result = loo({ draws: drawsOf(model) });
    const details = result.details as LooDetails;
    expect(details.pointwise.relativeEfficiency).toEqual(near(r[model].relativeEfficiency));
    expect(details.paretoK).toEqual(near(r[model].paretoK));
    expect([result.estimates.elpd.value, details.elpdDataError]).toEqual(near(r[model].elpd));
    expect([result.estimates.pLoo.value, details.pLooDataError]).toEqual(near(r[model].pLoo));
  });

  it("agrees on a comparison", () => {
    const { details, estimates } = loo({
      models: { narrow: drawsOf("narrow"), wide: drawsOf("wide") },
    });
    expect(estimates["difference@narrow"].verdict).toBe("unreliable");
    const [difference, dataError] = near(r.difference);
    expect(details.comparison).toEqual([
      { model: "wide", difference: 0, dataError: 0 },
      { model: "narrow", difference, dataError },
    ]);
  });
});

describe("CmdStan's files", () => {
  const columns: number[][] = r.narrow.logLikelihood;
  function file(chain: number, flag: string, marker: string, kept = 200) {
    const rows = Array.from({ length: kept }, (_, s) =>
      ["NaN", "inf", ...columns.map((column) => column[200 * chain + s])].join(),
    );
    const lines = [
      `# num_warmup = 5\n#   save_warmup = ${flag}\n#   thin = 2`,
      ["lp__", "energy__", ...columns.map((_, i) => `log_lik.${i + 1}`)].join(),
      ...Array.from({ length: 3 }, () => "0,0,NaN,-inf,-9,-9,-9"),
      `# ${marker}\n# Diagonal elements of inverse mass matrix:\n# 0.5, 0.25`,
      ...rows,
      "# \n#  Elapsed Time: 0.1 seconds (Warm-up)\n",
    ];
    return readTable(new TextEncoder().encode(lines.join("\n")), `chain${chain}.csv`);
  }

  it.each([
    ["1", "Adaptation terminated"],
    ["1", ""],
    ["true", ""],
  ])("drops the warm-up under the flag %s and the comment '%s'", async (flag, marker) => {
    const draws = await Promise.all([0, 1].map((chain) => file(chain, flag, marker)));
    expect(loo({ draws }).estimates).toEqual(loo({ draws: drawsOf("narrow") }).estimates);
  });

  it("names a bad cell, and refuses a file of warm-up alone", async () => {
    const [bad, unfinished] = await Promise.all([file(0, "false", ""), file(0, "1", "", 0)]);
    expect(() => loo({ draws: bad })).toThrow(/chain0.csv, row 5, column log_lik.1.*NaN/);
    expect(() => loo({ draws: unfinished })).toThrow(/only warm-up/);
  });
});

describe("a normal mean, whose leave-one-out density is known", () => {
  const y = Array.from({ length: 12 }, (_, i) => normalQuantile((i + 0.5) / 12));
  const logNormal = (x: number, variance: number) =>
    -0.5 * (Math.log(2 * Math.PI * variance) + x ** 2 / variance);
  const exact = sumOf(y.map((value) => logNormal((value * 12) / 11, 12 / 11)));

  it.each([1, 1.5])("has honest errors from a proposal %s times as wide", (width) => {
    const rng = createRng(3);
    const scores = Array.from({ length: 100 }, () => {
      const z = Float64Array.from({ length: 1000 }, () => width * normalQuantile(rng.uniform()));
      const { elpd } = leaveOneOut({
        observations: 12,
        logLikelihood: (i) => z.map((value) => logNormal(y[i] - value / Math.sqrt(12), 1)),
        logWeights: z.map((value) => logNormal(value, 1) - logNormal(value, width ** 2)),
      }).estimates;
      expect(elpd.stdError).toBeLessThan(0.08);
      return (elpd.value! - exact) / elpd.stdError!;
    });
    // The root mean square of 100 standard normals has a standard error of 0.07.
    expect(Math.abs(Math.sqrt(sumOf(scores.map((z) => z * z)) / 100) - 1)).toBeLessThan(0.28);
  });
});

it("moves elpd by a shift of the log likelihoods, and nothing else", () => {
  const columns: number[][] = r.wide.logLikelihood;
  const run = (shift: number) =>
    loo({ draws: { logLikelihood: columns.map((c) => Float64Array.from(c, (v) => v + shift)) } });
  const { elpd, pLoo } = run(0).estimates;
  fc.assert(
    fc.property(fc.integer({ min: -1500, max: 1500 }), (shift) => {
      const moved = run(shift).estimates;
      expect([moved.elpd.value, moved.pLoo.value]).toEqual(
        near([elpd.value! + 5 * shift, pLoo.value!]),
      );
    }),
    { seed: 1, numRuns: 20 },
  );
});

it("flags an outlier, but not an observation whose likelihood is constant", () => {
  const outlier = loo({ draws: drawsOf("narrow") });
  expect(outlier.estimates.elpd.verdict).toBe("unreliable");
  expect(outlier.details.flagged).toContain(5);
  const constant = loo({ draws: { logLikelihood: [new Float64Array(400).fill(-2)] } });
  expect(constant.estimates.elpd).toMatchObject({ value: expect.closeTo(-2, 12), verdict: "ok" });
});

it.each([
  [{}, /missing/],
  [{ draws: { x: [1, 2] } }, /no columns log_lik.1/],
  [{ draws: { logLikelihood: [Float64Array.of(-1, NaN)] } }, /NaN at draw 2/],
  [{ draws: drawsOf("wide"), relativeEfficiency: [1] }, /each of the 5/],
  [{ models: { a: drawsOf("wide"), b: { "log_lik.1": [-1, -2] } } }, /other observations/],
])("refuses bad input %#", (input, message) => {
  expect(() => loo(input)).toThrow(message);
});
