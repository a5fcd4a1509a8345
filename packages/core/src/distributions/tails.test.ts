import { describe, expect, test } from "vitest";
import { drawn, expectClose, expectShare, logDensities } from "../../test/numbers.js";
import * as core from "../index.js";
import cases from "./fixtures/tails.json" with { type: "json" };

type Row = [upper: boolean, p: number, x: number, logPdf: number, cdf: number, survival: number];

for (const { family, options, bounds, rows } of cases) {
  describe(`${family} ${JSON.stringify({ ...options, ...bounds })}`, () => {
    const make = Reflect.get(core, family) as (options: object) => core.Distribution;
    const whole = make(options);
    const law = core.truncate(whole, bounds);
    const tolerance = family === "normal" && law === whole ? 1e-12 : 1e-8;
    const table = rows as Row[];

    test("density and tails agree with mpmath", () => {
      const batch = logDensities(law, [table.map((row) => row[2])]);
      table.forEach(([, , x, logPdf, cdf, survival], i) => {
        expectClose(law.logPdf(x), logPdf, 0, tolerance);
        expectClose(batch[i], logPdf, 0, tolerance);
        expectClose(law.cdf(x), cdf, tolerance, 1e-320);
        expectClose(law.survival(x), survival, tolerance, 1e-320);
      });
    });

    test("quantiles and normal scores agree with mpmath", () => {
      const mapped = Float64Array.from(
        table,
        ([upper, p]) => core.normalQuantile(p) * (upper ? -1 : 1),
      );
      law.fromNormal(mapped, mapped);
      table.forEach(([upper, p, x], i) => {
        const allowed = law.discrete ? 0 : tolerance;
        expectClose(upper ? law.upperQuantile(p) : law.quantile(p), x, allowed);
        expectClose(mapped[i], x, allowed);
      });
    });

    test("draws are possible, and fall in each tail as often as they should", () => {
      const [draws] = drawn(law, 20_000);
      expect(logDensities(law, [draws]).every(Number.isFinite)).toBe(true);
      for (const [, p, x, , cdf] of table) if (p >= 1e-6) expectShare(draws, (y) => y <= x, cdf);
    });

    test("NaN stays NaN, and points outside the support are impossible", () => {
      const [low, high] = law.support;
      const outside = logDensities(law, [[NaN, -Infinity, low - 1, high + 1, Infinity]]);
      expect([...outside]).toEqual([NaN, -Infinity, -Infinity, -Infinity, -Infinity]);
      const scores = Float64Array.of(NaN);
      law.fromNormal(scores, scores);
      expect([scores[0], law.cdf(NaN), law.survival(NaN)]).toEqual([NaN, NaN, NaN]);
      expect([law.cdf(low - 1), law.survival(high)]).toEqual([0, 0]);
      expect([law.quantile(0), law.quantile(1)]).toEqual([low, high]);
    });
  });
}
