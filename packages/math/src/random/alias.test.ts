import { expect, it } from "vitest";
import { aliasTable } from "./alias.js";
import { createRng } from "./rng.js";

it("draws in proportion to the masses, and never an index of mass 0", () => {
  const masses = [0, 5, 0.01, 0, 3, 1.99, 0];
  const drawn = new Int32Array(100_000);
  aliasTable(masses).draw(createRng(1), drawn);
  masses.forEach((mass, i) => {
    const expected = (drawn.length * mass) / 10;
    const count = drawn.filter((index) => index === i).length;
    expect(Math.abs(count - expected)).toBeLessThanOrEqual(5 * Math.sqrt(expected));
  });
});

it.each([[[]], [[0]], [[1, -1]], [[NaN]], [[Infinity]]])("refuses the masses %j", (masses) => {
  expect(() => aliasTable(masses)).toThrow(/Give/);
});
