import { expect, test } from "vitest";
import { loadTable, reproduce, tableNames } from "./catalogue.js";
import { hasFailed } from "./judge.js";

for (const name of tableNames()) {
  const { slow } = await loadTable(name);
  if (slow) continue;
  test(`${name} matches its true values`, { tags: "sweep" }, async () => {
    const results = await reproduce(name, { quick: true, seed: "1" });
    expect(results.filter(hasFailed)).toEqual([]);
    expect(results.some(({ outcome }) => outcome === "ok")).toBe(true);
  });
}
