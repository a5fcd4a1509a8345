import { expect, it } from "vitest";
import { leastPoint } from "./least-point.js";

const facing = (angle: number, offset: number) => ({
  normal: [Math.cos(angle), Math.sin(angle)],
  offset,
});

it.each([
  ["a right-angled corner", [facing(0, 3), facing(Math.PI / 2, 2)], [3, 2]],
  ["one plane that implies the other", [facing(0, 4), facing(1, 1)], [4, 0]],
  ["nearly parallel planes", [facing(0.01, 5), facing(-0.01, 5)], [5 / Math.cos(0.01), 0]],
  ["half-spaces that hold the origin", [facing(0, -1), facing(2, -3)], [0, 0]],
])("finds the least point beyond %s", (_, planes, expected) => {
  const { point } = leastPoint(planes);
  expected.forEach((x, j) => expect(point[j]).toBeCloseTo(x, 7));
});
