// Rare events whose probabilities have closed forms.
import { binomial, gamma, normalSurvival, type Case } from "@is/core";

const normals = (size: number, mean = 0) => ({ x: { dist: "normal", mean, sd: 1, size } });
const exponentials = (size: number) => ({ x: { dist: "exponential", rate: 1, size } });

export function event(
  name: string,
  input: Case["input"],
  samples: number,
  probability: number,
): Case {
  return { name, problem: "model/probability", input, samples, truth: { probability } };
}

/** One event for each method that a user can name. */
export function methodCases(): Case[] {
  const sum = { variables: normals(3), event: "sum(x) > 7.5" };
  const proposals = [
    { method: "given", variables: normals(3, 2.5) },
    { method: "tilt" },
    { method: "cross-entropy" },
    { method: "internal" },
    { method: "partition" },
  ];
  return proposals.map((proposal) =>
    event(
      `method/${proposal.method}`,
      { ...sum, proposal },
      25_000,
      normalSurvival(7.5 / Math.sqrt(3)),
    ),
  );
}

/** Shapes that no single normal fits. */
export function hardCases(): Case[] {
  const shapes: [string, object, string, number][] = [
    ["two-sides", normals(10), "abs(sum(x)) > 15", 2 * normalSurvival(15 / Math.sqrt(10))],
    ["sphere", normals(10), "sum(x^2) > 50", gamma({ shape: 5, scale: 2 }).survival(50)],
    [
      "sum-of-exponentials",
      exponentials(12),
      "sum(x) > 36",
      gamma({ shape: 12, scale: 1 }).survival(36),
    ],
    ["corner", normals(6), "min(x) > 1.3", normalSurvival(1.3) ** 6],
    [
      "six-of-fifteen",
      normals(15),
      "sum(x > 2.1) >= 6",
      binomial({ n: 15, p: normalSurvival(2.1) }).survival(5),
    ],
  ];
  return shapes.map(([name, variables, text, truth]) =>
    event(`shape/${name}`, { variables, event: text }, 20_000, truth),
  );
}
