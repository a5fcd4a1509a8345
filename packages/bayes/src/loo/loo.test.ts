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
      { model: "narrow", difference, dataError, caveat: "few-observations" },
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

describe("Stan's generated quantities", () => {
  const columns: number[][] = r.wide.logLikelihood;
  const read = (name: string, lines: string[]) =>
    readTable(new TextEncoder().encode(lines.join("\n")), name);
  const rows = Array.from({ length: 400 }, (_, s) => columns.map((column) => column[s]).join());
  const generated = () =>
    read("out/quantities.csv", [
      "# stan_version_major = 2\n# method = generate_quantities\n#   generate_quantities",
      "#     fitted_params = /my runs/fit.csv",
      columns.map((_, i) => `log_lik.${i + 1}`).join(),
      ...Array.from({ length: 30 }, () => "-40,-40,-40,-40,-40"),
      ...rows,
    ]);
  const fit = (promised: number, draws = 400) =>
    read("out/fit.csv", [
      `# method = sample\n# num_samples = ${promised}\n# num_warmup = 30\n# save_warmup = true\nlp__,mu`,
      ...Array.from({ length: 30 + draws }, () => "0,0"),
    ]);
  const right = () => loo({ draws: { logLikelihood: columns, chains: 1 } as never }).estimates;

  it("drops the warm-up that the fit's header or warmUp gives, and otherwise says so", async () => {
    const [draws, header] = await Promise.all([generated(), fit(400)]);
    for (const known of [loo({ draws: [header, draws] }), loo({ draws, warmUp: 30 })]) {
      expect(known.estimates).toEqual(right());
      expect(known.notes!.at(-1)).toBe("30 rows of warm-up were dropped.");
    }
    expect(loo({ draws }).notes!.at(-1)).toMatch(/quantities.csv.*does not mark warm-up.*warmUp/);
  });

  it("names a fit that was cut off, and refuses another fit or too long a warm-up", async () => {
    const [draws, cut, other] = await Promise.all([generated(), fit(1000), fit(90, 90)]);
    expect(loo({ draws: [draws, cut] }).notes!.at(-1)).toMatch(/400 of 1000/);
    expect(() => loo({ draws: [draws, other] })).toThrow(/430 rows, but its fit .* has 120/);
    expect(() => loo({ draws, warmUp: 430 })).toThrow(/smaller warmUp/);
  });
});

it.each([1, 5, 40])("gains nothing from a further chain of %i draws, and names it", (extra) => {
  const rng = createRng(2);
  let mean = 0;
  const means = Float64Array.from({ length: 3000 + extra }, () => {
    mean = 0.99 * mean + Math.sqrt(1 - 0.99 ** 2) * 0.2 * normalQuantile(rng.uniform());
    return mean;
  });
  const elpdOf = (chains: number[]) =>
    leaveOneOut({
      observations: 2,
      logLikelihood: (i) => means.slice(0, sumOf(chains)).map((m) => -((m - 1 - i) ** 2) / 2),
      chains,
    }).estimates.elpd;
  const [three, four] = [elpdOf([1000, 1000, 1000]), elpdOf([1000, 1000, 1000, extra])];
  expect(four.stdError).toBeGreaterThan(0.95 * three.stdError!);
  expect(four.verdict).not.toBe("ok");
  expect(four.warnings.map(({ code }) => code)).toContain("unequal-chains");
});

it.each([
  [99, 9, "few-observations", /under 100 observations/],
  [99, 3, "few-observations", /under 100 observations/],
  [100, 3.9, "similar-predictions", /under 4 apart/],
  [100, 4.1, undefined, /observations of [\d.]+\.$/],
])("qualifies a comparison on %i rows, %d apart, as %s", (rows, gap, caveat, note) => {
  const model = (loss: number) => ({
    logLikelihood: Array.from({ length: rows }, () => new Float64Array(100).fill(-loss / rows)),
  });
  const { details, notes } = loo({ models: { best: model(0), other: model(gap) } });
  expect(details.comparison!.map((standing) => standing.caveat)).toEqual([undefined, caveat]);
  expect(notes![0]).toMatch(note);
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
