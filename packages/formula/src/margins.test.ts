import { createColumns } from "@is/core";
import fc from "fast-check";
import { expect, it } from "vitest";
import { compileEvent, type Scope } from "./index.js";

const scope = { inputs: [{ name: "x" }, { name: "y" }, { name: "v", size: 100 }] };

function evaluate(text: string, points: Float64Array[], names: Scope = scope) {
  const event = compileEvent({ text, path: [] }, names);
  const [indicator, ...margins] = createColumns(1 + event.branches, points[0].length);
  event.indicator(points, indicator);
  event.margins(points, margins);
  return { indicator, margins };
}

it.each(
  Object.entries({
    "x < y": 1,
    "x > 3 and y > 2": 1,
    "x > 4 or x < -4": 2,
    "not (x < 1 and y < 1)": 2,
    "abs(x) < 1": 1,
    "3 - abs(x) / 2 < 0": 2,
    "min(x, y, x + y) < 0": 3,
    "max(x, y) < 0": 1,
    "max(abs(x), abs(y)) > 4": 4,
    "abs(x) + abs(y) > 4": 4,
    "(x < 5 ? x : y) < 0": 2,
    "any(v[1:9] > 3)": 9,
    "max(v) > 3": 64,
    "sum(abs(v)) > 200": 1,
    "count(v[1:4] > 1) >= 2": 6,
    "count(v > 1) >= 30": 1,
  }),
)("splits %s into %i", (text, branches) => {
  expect(compileEvent({ text, path: [] }, scope).branches).toBe(branches);
});

it("grades margins by distance", () => {
  const point = [1, 5, ...Array.from({ length: 100 }, (_, i) => i + 1)].map((x) =>
    Float64Array.of(x),
  );
  const margins = (text: string) => evaluate(text, point).margins.map(([margin]) => margin);
  expect(margins("x > 3 and y > 2")).toEqual([2]);
  expect(margins("abs(x) > 3")).toEqual([2, 4]);
  expect(margins("count(v > 200) >= 10")).toEqual([200 - 91]);
  expect(margins("count(v < 200) <= 90")).toEqual([200 - 91]);
});

it("refuses an event that is not one condition", () => {
  expect(() => compileEvent({ text: "x - 3", path: [] }, scope)).toThrow("must be a condition");
  expect(() => compileEvent({ text: "v > 3", path: [] }, scope)).toThrow("any(");
});

it("keeps the sign through definitions too deep to split", () => {
  const define = Object.fromEntries(
    Array.from({ length: 5000 }, (_, i) => [`d${i + 1}`, `not (d${i} and x < 9)`]),
  );
  const { margins } = evaluate("d5000", [Float64Array.of(-1, 1)], {
    ...scope,
    define: { ...define, d0: "x > 0" },
  });
  expect([0, 1].map((i) => margins.some((margin) => margin[i] < 0))).toEqual([false, true]);
});

it("agrees with the indicator, at ties and beside NaN too", () => {
  const grid = [-Infinity, -2, -1, 0, 0.5, 1, 2, Infinity, NaN];
  const points = [grid.flatMap((x) => grid.map(() => x)), grid.flatMap(() => grid)].map((x) =>
    Float64Array.from(x),
  );
  const { condition } = fc.letrec<{ number: string; condition: string }>((tie) => {
    // In a template, N stands for a number, C for a condition and R for a relation.
    const fill = (...templates: string[]) =>
      fc.constantFrom(...templates).chain((template) => {
        const holes = {
          N: tie("number"),
          C: tie("condition"),
          R: fc.constantFrom("<", "<=", ">", ">=", "==", "!="),
        };
        const parts = template
          .split("")
          .map((c) => (c === "N" || c === "C" || c === "R" ? holes[c] : fc.constant(c)));
        return fc.tuple(...parts).map((texts) => `(${texts.join("")})`);
      });
    const depth = { maxDepth: 4, depthIdentifier: "formula", depthSize: "large" } as const;
    return {
      number: fc.oneof(
        depth,
        fc.constantFrom("x", "y", "0", "1", "2", "sqrt(x)"),
        fill(
          "N+N",
          "N-N",
          "N*N",
          "N/-2",
          "-N",
          "abs(N)",
          "exp(N)",
          "min(N,N)",
          "max(N,N)",
          "C?N:N",
          "C",
        ),
      ),
      condition: fc.oneof(
        depth,
        fill("NRN"),
        fill(
          "C and C",
          "C or C",
          "not C",
          "C?C:C",
          "C*C",
          "max(C,C)",
          "C+C+CRN",
          "count([C,C,C,x,y,x>1,y>1,x<y])R4",
        ),
      ),
    };
  });
  fc.assert(
    fc.property(condition, (text) => {
      const { indicator, margins } = evaluate(text, points);
      return (
        margins.length <= 64 &&
        indicator.every(
          (hit, i) => Number.isNaN(hit) || hit === Number(margins.some((margin) => margin[i] < 0)),
        )
      );
    }),
    { seed: 2, numRuns: 600, endOnFailure: true },
  );
});
