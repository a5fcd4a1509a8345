import { ask, piloted, solve, solveWith, type Problem } from "@is/core";
import { expect, it } from "vitest";
import { guardPlugin } from "./plugin-guard.js";

function ownBug(): never {
  throw new TypeError("No mesh.");
}

function guarded(plan: Problem["plan"]) {
  const problem = {
    name: "mine/faulty",
    description: "",
    template: "",
    schema: { safeParse: ownBug } as unknown as Problem["schema"],
    defaultSamples: () => 100,
    plan,
    sampler: ownBug,
    summarise: ownBug,
  };
  return guardPlugin({ name: "mine", problems: [problem] }, "mine.js").problems[0];
}

it.each([
  ["a plain plan", ownBug],
  ["a pilot's batch", piloted(() => ask(1, ownBug))],
])("blames the plugin, with its trace, for a bug in %s", async (_, plan) => {
  const blame =
    /"mine" \(mine.js\) failed in `plan` of mine\/faulty: TypeError: No mesh.\s+at .*ownBug/;
  expect(() => solve(guarded(plan), {})).toThrow(blame);
  await expect(solveWith(undefined, guarded(plan), {})).rejects.toThrow(blame);
});
