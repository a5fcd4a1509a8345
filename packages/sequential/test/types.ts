// Compiled, and never run: what the compiler must accept and refuse.
import type { Estimate } from "@is/core";
import { particleFilter, splitting } from "../src/index.js";

const noise = { w: { dist: "normal", mean: 0, sd: 1 } } as const;
const walk = { start: { x: 0 }, noise, transition: { x: "x + w" } };
const filtered = particleFilter({ ...walk, data: { y: [1] }, logLikelihood: "-(y - x)^2" });
const split = await splitting.async({ ...walk, level: "x", threshold: 5, horizon: 3 });

export const estimates: Estimate[] = [
  filtered.estimates.logLikelihood,
  filtered.estimates["mean@x"],
  split.estimates.probability,
];
export const counts: number[] = [filtered.details.particles, split.details.limitedRoots];

export const refused = [
  // @ts-expect-error A misspelt name.
  filtered.estimates.likelihood.value,
  // @ts-expect-error The threshold is missing.
  splitting({ ...walk, level: "x", horizon: 3 }),
];
