import { expect, it } from "vitest";
import {
  derive,
  estimateFrom,
  estimateOutput,
  importanceSampler,
  normal,
  simulate,
  solve,
  warned,
  weightDiagnostics,
  type Estimate,
  type Tally,
} from "../index.js";
import { warning } from "../warnings.js";
import { byCause } from "./causes.js";

/** E exp(x) for a standard normal x, drawn from N(mean, sd²). */
const samplerOf = (mean: number, sd: number) =>
  importanceSampler({
    target: normal({ mean: 0, sd: 1 }),
    proposal: normal({ mean, sd }),
    outputs: [{ name: "y" }],
    evaluate: ([x], [y]) => y.set(x.map(Math.exp)),
  });

function solved(mean: number, sd: number, judge = (estimate: Estimate) => estimate): Estimate {
  const problem = {
    name: "test/mean",
    defaultSamples: () => 2000,
    plan: () => ({ plan: null, evaluations: 0 }),
    sampler: () => samplerOf(mean, sd),
    summarise: (_: null, tally: Tally) => ({
      method: "given",
      estimates: { y: judge(estimateOutput(tally, "y")) },
      diagnostics: weightDiagnostics(tally),
      details: {},
    }),
  };
  return solve(problem, null, { seed: 1 }).estimates.y;
}

it("gives one remedy for the several signs of a proposal that misses", () => {
  const { verdict, warnings } = solved(-3, 0.6);
  const [cause, ...symptoms] = warnings;
  expect(verdict).toBe("unreliable");
  expect(cause.message).toMatch(/misses part of the target.*widen it/);
  expect(cause.symptomOf).toBeUndefined();
  expect(symptoms.length).toBeGreaterThanOrEqual(2);
  for (const { message, symptomOf } of symptoms) {
    expect(symptomOf).toBe(cause.code);
    expect(message).not.toMatch(/samples|proposal/);
  }
  expect(solved(0, 2).verdict).toBe("ok");
});

it("accounts for the verdict in the leading message, and leaves other causes alone", () => {
  const other = warning("narrow-interval", "caution", "Few degrees. Use t.");
  const few = warning("few-effective-draws", "unreliable", "Only 2.5 draws count. Draw more.");
  const heavy = warning("heavy-tail", "caution", "k is 0.6. Widen it.");
  expect(byCause([other, few, heavy])).toEqual([
    { ...heavy, message: "Only 2.5 draws count. k is 0.6. Widen it." },
    { ...few, message: "Only 2.5 draws count.", symptomOf: "heavy-tail" },
    other,
  ]);
  expect(byCause([other, few])).toEqual([other, few]);
});

it("claims a gain only for an estimate that it trusts", () => {
  expect(solved(0.9, 1).gain).toBeGreaterThan(1);
  expect(solved(0.9, 1, (estimate) => ({ ...estimate, verdict: "caution" })).gain).toBeNull();
  const missed = estimateOutput(simulate(samplerOf(-3, 0.6), { samples: 2000, seed: 1 }), "y");
  expect(missed).toMatchObject({ verdict: "unreliable", gain: null });
  const sound = { ...estimateFrom({ value: 1, stdError: 0.1 }), gain: 9 };
  expect(derive(sound, [missed]).gain).toBeNull();
  expect(warned(sound, warning("precision-not-reached", "ok", "")).gain).toBe(9);
});
