import type { Chart, Curve, Histogram } from "@is/core";
import { buildModel, createModel, proposalCharts, type Evaluator } from "@is/variables";
import { describe, expect, it, vi } from "vitest";
import { methodNamed } from "../methods/table.js";
import { probability, type ProbabilityInput } from "../problems.js";

const unit = { dist: "normal", mean: 0, sd: 1 } as const;
const base = { variables: { idle: unit, x: unit, y: unit }, event: "2 * x + y > 5" };
const shifted = { x: { ...unit, mean: 2 }, y: { ...unit, mean: 1 } };

const chartsOf = (input: object): readonly Chart[] =>
  probability({ ...base, ...input, samples: 20_000, seed: 1 } as ProbabilityInput).charts?.() ?? [];

describe("a model's charts", () => {
  it.each([
    { method: "auto" },
    { method: "plain" },
    { method: "cross-entropy" },
    { method: "efficient" },
    { method: "partition" },
    { method: "tilt" },
    { method: "internal" },
    { method: "given", variables: shifted },
  ])("show the proposal and the failure region of $method", (proposal) => {
    const charts = chartsOf({ proposal });
    expect(JSON.parse(JSON.stringify(charts))).toEqual(charts);
    for (const { edges, heights } of charts[0].layers as Histogram[])
      expect(heights.reduce((a, b) => a + b) * (edges[1] - edges[0])).toBeCloseTo(1, 1);
    const region = charts[charts.length - 1];
    expect([region.x.label, region.y.label]).toEqual(["x", "y"]);
    const [outside, inside] = (region.layers as Curve[]).map(
      ({ x, y }) => x.reduce((sum, value, i) => sum + 2 * value + y[i], 0) / x.length,
    );
    expect(outside).toBeLessThan(5);
    expect(inside).toBeGreaterThan(5);
  });

  it("add a sweep's curve, in order", () => {
    const charts = chartsOf({ sweep: { "x.mean": [0.2, -0.2, 0] } });
    const { x, y } = charts[charts.length - 1].layers[0] as Curve;
    expect(charts[0].title).toBe("Proposal and target: x");
    expect(x).toEqual([-0.2, 0, 0.2]);
    expect(y).toEqual(y.toSorted((a, b) => a - b));
  });

  it("do not run the user's code", () => {
    const { variables, evaluator } = buildModel(base);
    const evaluate = vi.fn<Evaluator["evaluate"]>();
    const model = createModel(variables, { ...evaluator, codeCost: 1e6, evaluate });
    const charts = proposalCharts(model, (sampled) => methodNamed("plain").sampler(sampled, null));
    expect(charts.every(({ y }) => y.label === "density")).toBe(true);
    expect(charts.length).toBeGreaterThan(1);
    expect(evaluate).not.toHaveBeenCalled();
  });
});
