import { createRng } from "@is/core";
import { checkProposal } from "@is/plugin-kit";
import { expect, it } from "vitest";
import { buildGrid } from "./build.js";
import type { GridProblem } from "./problem.js";
import { gridProposal } from "./proposal.js";

const problem: GridProblem = {
  domain: [
    [1, Infinity],
    [-Infinity, Infinity],
    [-2, 3],
  ],
  outputs: 1,
  maxEvaluations: 20_000,
  evaluate([x, y, z], logDensity, [f]) {
    for (let i = 0; i < f.length; i++) {
      logDensity[i] = -x[i] - (y[i] - z[i]) ** 2 / 2;
      f[i] = y[i] > 0.3 ? x[i] : 0;
    }
  },
};

it.each<[string, Partial<GridProblem>]>([
  ["chosen cells", {}],
  ["self-normalised", { normalized: false }],
  ["layers", { width: 0.7, guard: 0, tail: { kind: "exponential", rate: 1 } }],
  ["a given cut", { cut: 4 }],
])("%s: draws follow the density, and no cell is empty", (_, settings) => {
  const { grid, evaluations } = buildGrid(createRng(1), { ...problem, ...settings });
  expect(evaluations).toBeLessThanOrEqual(20_000);
  expect(grid.masses.every((mass) => mass > 0)).toBe(true);
  const proposal = gridProposal(JSON.parse(JSON.stringify(grid)));
  expect(checkProposal(proposal, { seed: 2, draws: 20_000 }).failures).toEqual([]);
});

it.each([{ width: 1e-4, cut: 5 }, { domain: Array.from({ length: 30 }, () => [0, 1] as const) }])(
  "refuses a large grid before evaluating it",
  (settings) => {
    const evaluate = () => expect.unreachable();
    expect(() => buildGrid(createRng(1), { ...problem, ...settings, evaluate })).toThrow(
      /method: auto/,
    );
  },
);

it("warns when it sees nothing to follow", () => {
  const { warnings } = buildGrid(createRng(1), { ...problem, evaluate() {} });
  expect(warnings.map(({ code }) => code)).toEqual(["empty-partition"]);
});
