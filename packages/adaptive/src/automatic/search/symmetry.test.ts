import { createRng, piloted } from "@is/core";
import { expect, test } from "vitest";
import { Probe } from "../probe.js";
import { findSymmetry } from "./symmetry.js";

/** The symmetry of a margin in two identical inputs, as points of the event near (4, 4) show it. */
const symmetryOf = piloted(function* (margin: (x: number, y: number) => number) {
  const margins = ([x, y], [out]): void => out.set(x.map((value, i) => margin(value, y[i])));
  const probe = new Probe({ dimension: 2, branches: 1, margins, alike: [[0, 1]] });
  const rng = createRng(1);
  const around = (centre: number, spread: number) =>
    probe.survey(
      [0, 1].map(() => Float64Array.from({ length: 9 }, () => centre + spread * rng.normal())),
    );
  const [inside, plain] = [yield* around(4, 0.1), yield* around(0, 1)];
  probe.allow(100);
  return yield* findSymmetry(probe, inside, plain);
});

test("finds a mirror and a rotation, each where it holds", () => {
  expect(symmetryOf((x, y) => 7 - Math.abs(x + y))).toEqual({ isMirrored: true, cyclic: [[0, 1]] });
  expect(symmetryOf((x, y) => 7 - x - y)).toEqual({ isMirrored: false, cyclic: [[0, 1]] });
  expect(symmetryOf((x, y) => 9 - Math.abs(x + 2 * y))).toEqual({ isMirrored: true, cyclic: [] });
});

test("does not take one mode's symmetry for the event's", () => {
  expect(symmetryOf((x, y) => Math.min(7 - x - y, 4 + x))).toEqual({
    isMirrored: false,
    cyclic: [],
  });
});
