import { expect, test } from "vitest";
import { loadTable, reproduce, tableNames } from "./catalogue.js";
import { hasFailed, judge } from "./judge.js";

for (const name of tableNames()) {
  const { slow } = await loadTable(name);
  if (slow) continue;
  test(`${name} matches its true values`, { tags: "sweep" }, async () => {
    const results = await reproduce(name, { quick: true, seed: "1" });
    expect(results.filter(hasFailed)).toEqual([]);
    expect(results.some(({ outcome }) => outcome === "ok")).toBe(true);
  });
}

test("no paired cell of Ghamami and Ross's table can pass a correction of 0", async () => {
  const table = await loadTable("ghamami-ross-1");
  const cells = await table.compute({ seed: "1", work: () => 2 });
  const outcomes = cells.flatMap((cell) =>
    "mostError" in cell && /less corrected|mean correction/.test(cell.label)
      ? judge({ ...cell, ours: { value: 0, stdError: cell.mostError } }, 1).outcome
      : [],
  );
  expect(outcomes).toEqual(Array(6).fill("miss"));
});
