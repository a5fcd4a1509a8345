import { normalSurvival, type Estimate } from "@is/core";
import { describe, expect, it } from "vitest";
import { expectation } from "../index.js";
import type { ProposalSpec } from "./table.js";

const gauss = (mean: number) => ({ dist: "normal" as const, mean, sd: 1 });
const codes = ({ warnings }: Estimate): string[] => warnings.map(({ code }) => code);
const solve = (outputs: Record<string, string>, proposal: ProposalSpec, samples: number) =>
  expectation({ variables: { x: gauss(0) }, outputs, proposal, samples, seed: 1 }).estimates;
const given = (mean: number, options = {}): ProposalSpec => ({
  method: "given",
  variables: { x: gauss(mean) },
  ...options,
});

describe.each<ProposalSpec>([
  given(4.5),
  { method: "tilt", level: 4.5 },
  { method: "internal", parameter: 4.5 },
])("$method, aimed at one side of two", (proposal) => {
  const outputs = {
    excess: "max(abs(x) - 4.5, 0)",
    signed: "x * (abs(x) > 4.5)",
    inside: "abs(x) < 4.5",
    growth: "cosh(4.5 * x)",
  };

  it.each([1000, 3999, 4000, 9999, 20_000])("is never ok from %i samples", (samples) => {
    for (const text of Object.values(outputs)) {
      const { y } = solve({ y: text }, proposal, samples);
      expect(codes(y).join(), text).toMatch(
        samples < 4000 ? /unchecked-modes/ : /unfitted-mode|unchecked-modes/,
      );
    }
  });

  it("is not doubted about an output of that side alone", () => {
    const { right, both } = solve({ right: "x > 4.5", both: "abs(x) > 4.5" }, proposal, 20_000);
    expect(Math.abs(right.value! - normalSurvival(4.5))).toBeLessThan(4.5 * right.stdError!);
    expect([right.verdict, codes(both).includes("unfitted-mode")]).toEqual(["ok", true]);
  });
});

it("lets a defensive share stand in for the check where it leaves no room for a mode", () => {
  const outputs = { mean: "x", shifted: "x + 1000", half: "x > 0", one: "1", tail: "x > 3" };
  const { tail, ...guarded } = solve(outputs, given(2), 2000);
  expect(codes(tail)).toEqual(["unchecked-modes"]);
  expect(Object.values(guarded).flatMap(codes)).toEqual([]);
  expect(codes(solve(outputs, given(0.5, { defensive: 0 }), 2000).mean)).toEqual([
    "unchecked-modes",
  ]);
});

it("checks a rare output of many inputs without needless doubt", () => {
  const { estimates, evaluations } = expectation({
    variables: { x: { ...gauss(0), size: 10 } },
    outputs: { excess: "max(sum(x) - 13, 0)" },
    proposal: given(1.3),
    samples: 8000,
    seed: 1,
  });
  expect([codes(estimates.excess), evaluations]).toEqual([[], 8000]);
});

it("takes the user's word", () => {
  expect(solve({ y: "x > 3" }, given(3, { secondOpinion: false }), 2000).y.verdict).toBe("ok");
});
