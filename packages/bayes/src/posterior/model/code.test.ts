import { allowSimulators } from "@is/core";
import { afterEach, expect, it } from "vitest";
import { posterior } from "../problem.js";

const parameters = { mu: { dist: "normal", mean: 0, sd: 1 } } as const;
const code = { module: "model.mjs" };

afterEach(() => allowSimulators(undefined));

// One observation, 2, with unit variance: the posterior's mean is 1.
it.each([
  [{ logLikelihood: code }, (mu: number) => -0.5 * (2 - mu) ** 2],
  [{ define: { fit: code }, data: { y: [2] }, logLikelihood: "-(y - fit)^2 / 2" }, Number],
])("takes code in %j, and counts every call", (fields, result) => {
  let calls = 0;
  allowSimulators(() => ([mu], [out]) => {
    calls += mu.length;
    out.set(mu.map((value) => result(value)));
  });
  const { estimates, evaluations } = posterior({ parameters, ...fields, seed: 1 });
  const { value, stdError } = estimates["mean@mu"];
  expect(Math.abs(value! - 1)).toBeLessThan(4.5 * stdError!);
  expect(stdError).toBeLessThan(0.03);
  expect(calls).toBe(evaluations);
});

it("refuses data beside a likelihood that is code", () => {
  expect(() => posterior({ parameters, data: { y: [2] }, logLikelihood: code })).toThrow(
    /whole log likelihood/,
  );
});
