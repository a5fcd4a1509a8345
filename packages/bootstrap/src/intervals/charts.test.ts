import type { Histogram, Rule } from "@is/core";
import { expect, it } from "vitest";
import { bootstrapInterval } from "../library.js";

const data = Array.from({ length: 30 }, (_, i) => Math.sqrt(i));
const mean = data.reduce((a, b) => a + b) / 30;
const variance = data.reduce((sum, x) => sum + (x - mean) ** 2, 0) / 30 ** 2;

it.each(["bca", "tilting"] as const)(
  "charts the ordinary bootstrap distribution for %s",
  (method) => {
    const { charts, estimates } = bootstrapInterval(data, { method, samples: 4000, seed: 1 });
    const [histogram, ...marks] = charts?.()[0].layers ?? [];
    const { edges, heights } = histogram as Histogram;
    const width = edges[1] - edges[0];
    const spread = heights.reduce(
      (sum, h, k) => sum + h * width * (edges[k] + width / 2 - mean) ** 2,
      0,
    );
    // The trimmed tails hold 4% of the variance, and its standard error is about 2%.
    expect(Math.abs(spread / variance - 0.96)).toBeLessThan(0.1);
    expect((marks as Rule[]).map(({ at }) => at)).toEqual(
      ["lower", "statistic", "upper"].map((name) => estimates[name].value),
    );
  },
);
