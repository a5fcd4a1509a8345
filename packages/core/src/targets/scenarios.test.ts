import { expect, test } from "vitest";
import { estimateAll, importanceSampler, normal, simulate, withScenarios } from "../index.js";

test("a scenario is judged as one, by whichever call estimates it", () => {
  const target = normal({ mean: 0, sd: 1 });
  const base = importanceSampler({
    target,
    proposal: target,
    outputs: [{ name: "above", range: [0, 1] }],
    evaluate: ([x], [out]) => x.forEach((value, i) => (out[i] = value > 0 ? 1 : 0)),
  });
  const near = normal({ mean: 0.1, sd: 1 });
  const scenarios = [
    { name: "near", target: near },
    { name: "far", target: normal({ mean: 2, sd: 1 }) },
    { name: "beyond", target: near, uncovered: 0.1 },
  ];
  const tally = simulate(withScenarios(base, { target, scenarios }), { samples: 2000, seed: 1 });
  const estimates = estimateAll(tally);
  const codes = (name: string) => estimates[name].warnings.map(({ code }) => code);
  expect(codes("above@near")).toEqual([]);
  expect(codes("above@far")).toContain("far-target");
  expect(codes("above@beyond")).toEqual(["missed-support"]);
});
