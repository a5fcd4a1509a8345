import { expect, test } from "vitest";
import { createColumns } from "../columns.js";
import { createRng } from "./rng.js";
import { spreadEvenly } from "./sobol.js";

test("an even block has one point in each stratum of each Sobol coordinate", () => {
  const rng = createRng(1);
  const columns = createColumns(8, 256);
  for (const column of columns) rng.fillUniform(column);
  spreadEvenly(rng, columns, 0, 256);
  for (const column of columns.slice(1))
    expect(new Set(column.map((u) => Math.floor(256 * u))).size).toBe(256);
  const [, first, second] = columns;
  const cells = first.map((u, i) => 16 * Math.floor(16 * u) + Math.floor(16 * second[i]));
  expect(new Set(cells).size).toBe(256);
});
