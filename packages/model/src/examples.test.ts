import { readFileSync } from "node:fs";
import { parseInput, solve } from "@is/core";
import { expect, it } from "vitest";
import { parse } from "yaml";
import { model } from "./index.js";

function run(text: string) {
  const { problem: name, ...input } = parse(text);
  const problem = model.problems.find((known) => known.name === name)!;
  return solve(problem, parseInput(problem.schema, input), { samples: 20_000, seed: 1 }).estimates;
}

// Closed forms evaluated with SciPy; the beam's and the roots' are by quadrature.
it.each<[string, Record<string, number>]>([
  ["beam", { probability: 0.0291982 }],
  ["tolerance-stack", { probability: 1.49023e-5 }],
  ["flood", { probability: 4.34781e-6 }],
  ["given-proposal", { probability: 1.97008e-5 }],
  ["conditional-weights", { probability: 1e-4 }],
  ["reinsurance", { mean: 11, layer: 4.98366e-4, reached: 5.01747e-5 }],
  ["characteristic-roots", { largest: 23.365367, middle: 14, smallest: 7.6346333 }],
])("examples/%s.yaml gives the answer that it states", (file, exact) => {
  const estimates = run(
    readFileSync(new URL(`../../../examples/${file}.yaml`, import.meta.url), "utf8"),
  );
  for (const [name, truth] of Object.entries(exact)) {
    const { value, stdError, verdict } = estimates[name];
    expect(Math.abs(value! - truth)).toBeLessThan(4.5 * stdError!);
    expect(stdError).toBeLessThan(0.05 * truth);
    expect(verdict).toBe("ok");
  }
});

it.each(model.problems.filter((problem) => "sampler" in problem))(
  "the template of $name runs, with and without its optional fields",
  ({ template }) => {
    const uncommented = template.replace(/^# (?=\w+:(?: \[| auto|$)| {2})/gm, "");
    expect(parse(uncommented)).toHaveProperty("proposal.method", "given");
    for (const text of [template, uncommented])
      for (const { verdict } of Object.values(run(text))) expect(verdict).toBe("ok");
  },
);
