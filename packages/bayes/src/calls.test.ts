import { createRng, type Progress, type Result } from "@is/core";
import { describe, expect, it } from "vitest";
import { loo, posterior } from "./index.js";

const normal = { dist: "normal", mean: 0, sd: 1 } as const;
const run = { samples: 4000, seed: 1 };
const bits = (result: Result) => JSON.stringify({ ...result, seconds: 0 });

type Fit = (read: () => number) => number | Promise<number>;
const logFit = (mu: number): number => -((2 - mu) ** 2) / 2;
type Named = { mu: number };

// One observation, 2, with unit variance and a standard normal prior: the posterior's mean is 1.
describe.each([
  [
    "logLikelihood",
    (fit: Fit) => ({
      parameters: { mu: normal },
      logLikelihood: (at: Named) => fit(() => logFit(at.mu)),
      powerScaling: true,
    }),
  ],
  [
    "define",
    (fit: Fit) => ({
      parameters: { mu: normal },
      define: { fit: (at: Named) => fit(() => at.mu) },
      data: { y: [2] },
      logLikelihood: "-(y - fit)^2 / 2",
      probabilities: { low: "mu < -2" },
    }),
  ],
  [
    "logDensity",
    (fit: Fit) => ({
      names: ["mu"],
      logDensity: (at: Float64Array) => fit(() => logFit(at[0]) - at[0] ** 2 / 2),
    }),
  ],
])("a function as %s", (_, fieldsWith) => {
  let calls = 0;
  const now: Fit = (read) => (calls++, read());
  // It reads its point only after other calls have begun.
  const later: Fit = (read) => Promise.resolve().then(() => now(read));

  it("gives the same bits awaited or not, from one call for each evaluation", async () => {
    calls = 0;
    const direct = posterior({ ...fieldsWith(now), ...run });
    const { value, stdError } = direct.estimates["mean@mu"];
    expect(Math.abs(value! - 1)).toBeLessThan(4.5 * stdError!);
    expect(stdError).toBeLessThan(0.03);
    expect(calls).toBe(direct.evaluations);
    for (const fit of [now, later]) {
      calls = 0;
      const awaited = await posterior.async({ ...fieldsWith(fit), ...run }, { concurrency: 4 });
      expect(bits(awaited)).toBe(bits(direct));
      expect(calls).toBe(direct.evaluations);
    }
  });

  it("reports its pilot's progress, and stops there", async () => {
    const signal = { aborted: false };
    calls = 0;
    function onProgress({ isPilot, evaluations }: Progress): void {
      expect([isPilot, evaluations]).toEqual([true, calls]);
      signal.aborted = evaluations > 300;
    }
    const stopped = await posterior.async({ ...fieldsWith(later), ...run }, { signal, onProgress });
    expect([stopped.details.stopped, stopped.evaluations]).toEqual(["interrupted", calls]);
    expect(calls).toBeLessThan(run.samples / 2);
  });

  it("is refused by the direct call if it must be awaited", () => {
    expect(() => posterior({ ...fieldsWith(later), ...run })).toThrow(/returned a promise/);
  });
});

function drawsOf(sd: number): { logLikelihood: Float64Array[] } {
  const column = new Float64Array(1000);
  createRng(1).fillNormal(column, 0, sd);
  return { logLikelihood: [column] };
}

it("gives loo's bits when awaited, and doubts a difference as it does an elpd", async () => {
  const models = { steady: drawsOf(0.1), wild: drawsOf(5) };
  const direct = loo({ models, seed: 1 });
  expect(bits(await loo.async({ models, seed: 1 }))).toBe(bits(direct));
  expect(direct.estimates["difference@wild"]).toMatchObject({
    verdict: "unreliable",
    warnings: [{ code: "doubtful-elpd" }],
  });
});

const one = { parameters: { a: normal }, logLikelihood: "-a^2" };
const ring = { parameters: { a: normal, b: normal }, logLikelihood: "-1e8 * (a^2 + b^2 - 1)^2" };
// A prior so narrow that draws round onto 1, where the other prior has a pole.
const rounded = {
  parameters: { a: { ...normal, mean: 1, sd: 1e-16 } },
  priors: { pole: { a: { dist: "beta", alpha: 1, beta: 0.5 } } },
};

it.each([
  ["many-modes", "mean@a", { ...one, logLikelihood: "40 * cos(120 * a)", samples: 12_000 }],
  ["poor-proposal", "mean@a", { ...ring, samples: 2000 }],
  ["poor-fit", "mean@a", { ...ring, samples: 2000 }],
  ["no-spread", "priorSensitivity@c", { ...one, derived: { c: "0 * a" }, powerScaling: true }],
  ["undefined-prior", "mean@a@pole", { ...one, ...rounded }],
  ["heavy-reweighting", "mean@a@far", { ...one, priors: { far: { a: { mean: 12 } } } }],
] as const)("warns of %s", (code, name, fields) => {
  const { warnings, verdict } = posterior({ samples: 8000, seed: 1, ...fields }).estimates[name];
  expect(warnings.map((warning) => warning.code)).toContain(code);
  expect(verdict).not.toBe("ok");
});
