import { expect, it } from "vitest";
import { buildModel, type ModelSpec } from "../model.js";
import { mayBeUndefined } from "./count.js";

const variables = { x: { dist: "normal", mean: 0, sd: 1, size: 2 } } as const;

it.each<[Partial<ModelSpec> & { event: string }, boolean]>([
  [{ event: "sum(x) > 13" }, false],
  [{ event: "2 * (x[1] - x[2]) > 1 and (abs(max(x)) < 3)" }, false],
  [{ event: "x[1]^2 / 2 > 1", define: { unused: "log(x[1])" } }, false],
  [{ event: "x[1] * inf > 1" }, true],
  [{ event: "x[1] / x[2] > 1" }, true],
  [{ event: "x[1] ** x[2] > 1" }, true],
  [{ event: "x[1] ^ 0.5 > 1" }, true],
  [{ event: "log10 (x[1]) > 1" }, true],
  [{ event: "root > 1", define: { root: "sqrt(x[1])" } }, true],
  [{ event: "x > 1", variables: { x: { dist: "cauchy", location: 0, scale: 1 } } }, true],
])("counts undefined points only where they can arise: %j", (spec, expected) => {
  expect(mayBeUndefined(buildModel({ variables, ...spec }))).toBe(expected);
});
