import { estimateOutput, simulate } from "@is/core";
import { checkProposal } from "@is/plugin-kit";
import { expect, it } from "vitest";
import { internalDistribution } from "./distribution.js";
import { internalFamilies } from "./families.js";
import { internalParameters } from "./parameters.js";
import { simulatorSampler } from "./samplers.js";

it.each(internalFamilies)("%s draws from its density", (family) => {
  const shape = /gamma|tilted/.test(family) ? 3 : undefined;
  for (const parameter of [-0.4, 0.4])
    expect(
      checkProposal(internalDistribution({ family, shape, parameter }), { seed: 1, draws: 20_000 })
        .failures,
    ).toEqual([]);
});

it("gives Moy's transformations (6.88, 6.89), at both ends", () => {
  const first = internalDistribution({ family: "moy1", parameter: Math.log(5) });
  const second = internalDistribution({ family: "moy2", parameter: 2 });
  for (const u of [1e-200, 1e-9, 0.3, 0.9]) {
    expect((first.transform(u) * Math.log(5)) / Math.log1p(4 * u)).toBeCloseTo(1, 10);
    expect((first.upperTransform(u) * Math.log(5)) / -Math.log1p(-0.8 * u)).toBeCloseTo(1, 10);
    expect(second.transform(u) / Math.cbrt(u)).toBeCloseTo(1, 10);
    expect(second.upperTransform(u) / -Math.expm1(Math.log1p(-u) / 3)).toBeCloseTo(1, 10);
    expect(second.logPdf(u)).toBeCloseTo(Math.log(3) + 2 * Math.log(u), 9);
  }
});

it("allows for serial correlation as the Cholesky form (6.124) does", () => {
  const [a, b] = internalParameters([
    { family: "normal", influence: 1 },
    { family: "gamma", shape: 4, influence: 2, correlation: 0.6 },
  ]);
  const beta = 1.6448536269514722 / Math.sqrt(1 + 4 + 2 * 2 * 0.6);
  expect(a.parameter).toBeCloseTo(beta * 2.2, 10);
  expect(b.parameter).toBeCloseTo((beta * 1.6) / 2, 10);
});

it("drives a simulator, with a weight for its first stage", () => {
  const sampler = simulatorSampler({
    inputs: [{ family: "gamma", parameter: 0.6 }],
    beyond: "repeat",
    outputs: [{ name: "late" }, { name: "early", weight: 1 }],
    simulate({ uniform, fixWeight }, out) {
      const first = -Math.log1p(-uniform());
      out[1] = Number(first > 5);
      fixWeight(1);
      out[0] = Number(first - Math.log1p(-uniform()) > 9);
    },
  });
  const tally = simulate(sampler, { samples: 20_000, seed: 1 });
  for (const [name, truth] of [
    ["late", 10 * Math.exp(-9)],
    ["early", Math.exp(-5)],
  ] as const) {
    const { value, stdError } = estimateOutput(tally, name);
    expect(Math.abs(value! - truth)).toBeLessThan(4.5 * stdError!);
    expect(stdError).toBeLessThan(0.04 * truth);
  }
});
