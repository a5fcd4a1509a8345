import { createColumns, createRng, normal, tallyDraws, type Estimate, type Points } from "@is/core";
import { buildVariables, type VariableSpec } from "@is/variables";
import { describe, expect, it } from "vitest";
import { posterior } from "../problem.js";
import { checkSensitivity, sensitivity, type SensitivityInput } from "./index.js";
import { rowReader } from "./leave-out.js";

const DATA = [1.2, 0.4, 2.1, 1.7, 0.9, 1.5];
const NAMES = {
  quantities: ["mu"],
  events: [],
  parameters: ["mu"],
  free: ["mu"],
  logLikelihood: "log",
};
const STANDARD: VariableSpec = { dist: "normal", mean: 0, sd: 1 };
const noise = normal({ mean: 0, sd: 1 });

/** Unit normal data about mu, under a normal prior: the conjugate closed forms. */
function conjugate(mean: number, sd: number, data = DATA) {
  let logEvidence = 0;
  for (const y of data) {
    logEvidence += normal({ mean, sd: Math.hypot(sd, 1) }).logPdf(y);
    mean += ((y - mean) * sd ** 2) / (sd ** 2 + 1);
    sd /= Math.hypot(sd, 1);
  }
  return { mean, sd, logEvidence };
}

function modelOf(mu: VariableSpec) {
  return {
    variables: buildVariables({ variables: { mu } }),
    rows: DATA.length,
    pointwise: ([points]: Points, out: Points) =>
      DATA.forEach((y, row) => out[row].set(points.map((x) => noise.logPdf(y - x)))),
  };
}

/** Draws from two equal strata, one narrow and one wide. */
function run(fields: Partial<SensitivityInput>, mu = STANDARD, seed = 1, size = 8000) {
  const built = modelOf(mu);
  const parts = [0.45, 0.8].map((sd) => normal({ mean: 1, sd }));
  const draws = new Float64Array(size);
  const rng = createRng(seed);
  parts.forEach((part, h) =>
    part.draw(rng, [draws.subarray((h * size) / 2, ((h + 1) * size) / 2)]),
  );
  const log = draws.map((x) => DATA.reduce((sum, y) => sum + noise.logPdf(y - x), 0));
  const logWeights = draws.map((x, i) => {
    const proposal = parts.reduce((sum, part) => sum + Math.exp(part.logPdf(x)) / 2, 0);
    return built.variables.marginals[0].logPdf(x) + log[i] - Math.log(proposal);
  });
  const stratum = draws.map((_, i) => Math.floor((2 * i) / size));
  const tally = tallyDraws({ logWeights, outputs: { mu: draws, log }, stratum });
  return sensitivity({ parameters: { mu }, ...fields }, built, tally, NAMES);
}

function expectNear({ value, stdError, verdict }: Estimate, exact: number, most: number): void {
  expect(verdict).toBe("ok");
  expect(Math.abs((value ?? NaN) - exact)).toBeLessThan(4 * (stdError ?? NaN));
  expect(stdError).toBeLessThan(most);
}

const codes = ({ warnings }: Estimate) => warnings.map(({ code }) => code);

describe("other priors", () => {
  it("match the conjugate posterior and evidence", () => {
    const { estimates } = run({ priors: { other: { mu: { mean: 2, sd: 0.7 } } } });
    const exact = conjugate(2, 0.7);
    expectNear(estimates["mean@mu@other"], exact.mean, 0.01);
    expectNear(estimates["sd@mu@other"], exact.sd, 0.01);
    expectNear(estimates["logEvidence@other"], exact.logEvidence, 0.02);
  });

  it(
    "cover in the runs that a narrow prior only just leaves enough effective draws",
    { tags: "sweep" },
    () => {
      // Under 200 draws are effective on average, so the runs that reach 200 overstate the evidence.
      const priors = { narrow: { mu: { mean: 1, sd: 0.039 } } };
      const { logEvidence } = conjugate(1, 0.039);
      const trusted = Array.from(
        { length: 150 },
        (_, seed) => run({ priors }, STANDARD, seed, 2000).estimates["logEvidence@narrow"],
      ).filter(({ verdict }) => verdict === "ok");
      const missed = trusted.filter(({ interval }) => interval![0] > logEvidence);
      expect(trusted.length).toBeGreaterThan(10);
      expect(missed.length).toBeLessThan(0.1 * trusted.length);
    },
  );

  it("give an event's probability, and doubt it if the pilot could not reach the event", () => {
    const { estimates } = posterior({
      parameters: { mu: STANDARD },
      data: { y: DATA },
      logLikelihood: "normal_lpdf(y, mu, 1)",
      probabilities: { positive: "mu > 0", odd: "mu > 1 or abs(mu) < -1" },
      priors: { other: { mu: { sd: 2 } } },
      samples: 6000,
      seed: 1,
    });
    const exact = normal(conjugate(0, 2)).survival(0);
    expectNear(estimates["probability@positive@other"], exact, 1e-4);
    expect(codes(estimates["probability@odd@other"])).toContain("event-not-reached");
  });

  it("are flagged when their posterior lies beyond the draws", () => {
    const { estimates, notes } = run({ priors: { far: { mu: { mean: 8, sd: 0.2 } } } });
    for (const estimate of Object.values(estimates)) {
      expect(estimate.verdict).toBe("unreliable");
      expect(codes(estimate)).toContain("far-target");
    }
    expect(notes).toHaveLength(1);
  });

  it("are flagged when they allow values that the run's prior rules out", () => {
    const { estimates } = run(
      { priors: { open: { mu: { lower: null } } } },
      { ...STANDARD, lower: 1 },
    );
    expect(estimates["mean@mu@open"].verdict).toBe("unreliable");
    expect(codes(estimates["mean@mu@open"])).toContain("missed-support");
  });

  it("give null when no draw has weight", () => {
    const { estimates } = run({ priors: { apart: { mu: { dist: "uniform", min: 50, max: 51 } } } });
    expect(estimates["logEvidence@apart"]).toMatchObject({ value: null, verdict: "unreliable" });
  });

  it.each<[SensitivityInput["priors"], string[]]>([
    [{ a: { nu: { sd: 2 } } }, ["priors", "a", "nu"]],
    [{ a: { mu: { sd: -2 } } }, ["priors", "a", "mu", "sd"]],
    [{ a: {} }, ["priors", "a"]],
    [{ "a@b": { mu: { sd: 2 } } }, ["priors", "a@b"]],
  ])("are checked before sampling: %j", (priors, path) => {
    expect(() =>
      checkSensitivity({ parameters: { mu: STANDARD }, priors }, modelOf(STANDARD)),
    ).toThrow(expect.objectContaining({ name: "InputError", path }));
  });
});

describe("power-scaling", () => {
  // A power α on a normal prior divides its variance by α.
  const exact = conjugate(0, 1);
  const slope =
    (conjugate(0, Math.exp(-5e-5)).mean - conjugate(0, Math.exp(5e-5)).mean) / 2e-4 / exact.sd;

  it("matches the derivatives of the conjugate posterior", () => {
    const { estimates, details } = run({ powerScaling: true });
    expectNear(estimates["priorSensitivity@mu"], slope, 0.01);
    expectNear(estimates["likelihoodSensitivity@mu"], -slope, 0.03);
    const { mu } = details.powerScaling as Record<string, Record<string, Estimate>>;
    expect(mu.conflict).toBe(false);
    // Minus half of each factor's share of the precision, which is 1 + 6.
    expectNear(mu.logSdByPrior, -1 / 14, 0.01);
    expectNear(mu.logSdByLikelihood, -6 / 14, 0.02);
  });

  it("states an error that matches the spread between runs", { tags: "sweep" }, () => {
    const squares = Array.from({ length: 100 }, (_, seed) => {
      const { estimates } = run({ powerScaling: true }, STANDARD, seed, 1000);
      const { value, stdError } = estimates["priorSensitivity@mu"];
      return (((value ?? NaN) - slope) / (stdError ?? NaN)) ** 2;
    });
    // The mean of 100 squared standard normals has an sd of √0.02.
    expect(Math.abs(squares.reduce((a, b) => a + b) / 100 - 1)).toBeLessThan(3.5 * Math.sqrt(0.02));
  });

  it("notes a conflict", () => {
    const { notes } = run({ powerScaling: true }, { dist: "normal", mean: -1, sd: 0.5 });
    expect(notes[0]).toMatch(/conflict over mu/);
  });

  it("finds no leaning on a flat prior", () => {
    const { estimates, notes } = run({ powerScaling: true }, { dist: "uniform", min: -9, max: 9 });
    expect(estimates["priorSensitivity@mu"]).toMatchObject({ value: 0, verdict: "ok" });
    expect(notes).toEqual([]);
  });
});

describe("leave-one-out", () => {
  it("matches the exact predictive densities", () => {
    const all = conjugate(0, 1).logEvidence;
    const without = (row: number) =>
      conjugate(
        0,
        1,
        DATA.filter((_, i) => i !== row),
      ).logEvidence;
    const elpd = DATA.reduce((sum, _, row) => sum + all - without(row), 0);
    expectNear(run({ loo: true }).estimates.elpd, elpd, 0.03);
  });

  it("reads the same rows in little room", () => {
    const free = [Float64Array.from({ length: 300 }, (_, i) => i / 100)];
    const whole = createColumns(DATA.length, 300);
    modelOf(STANDARD).pointwise(free, whole);
    const read = rowReader(modelOf(STANDARD), free, 4 * 300);
    for (const row of [0, 3, 4, 5, 1]) expect(read(row)).toEqual(whole[row]);
  });
});
