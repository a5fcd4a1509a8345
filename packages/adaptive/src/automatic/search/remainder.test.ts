import { createRng, piloted } from "@is/core";
import { expect, test } from "vitest";
import { Probe } from "../probe.js";
import { drawRemainder, remainderScale } from "./remainder.js";

const wideDraws = piloted(function* (logProbability: number) {
  const margins = (_, [margin]): void => void margin.fill(1);
  const probe = new Probe({ dimension: 40, branches: 1, margins });
  const options = { scale: remainderScale(logProbability), size: 60, flat: new Set<number>() };
  const { points } = yield* drawRemainder(createRng(1), probe, { all: [] } as never, options);
  return points.flatMap((column) => [...column].map(Math.abs));
});

// A Cauchy input overflows near 37.5 standard deviations.
test("wide draws reach far for a far event, but not to where an input overflows", () => {
  const distances = wideDraws(-1250);
  expect(distances.filter((z) => z > 30).length).toBeGreaterThan(distances.length / 4);
  expect(Math.max(...distances)).toBeLessThan(37);
});
