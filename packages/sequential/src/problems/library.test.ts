import type { LibraryCall } from "@is/core";
import { expect, it } from "vitest";
import { cases } from "../cases.js";
import { particleFilter, sequentialPartition, splitting } from "../index.js";

const calls: Record<string, LibraryCall<never>> = {
  "sequential/filter": particleFilter,
  "sequential/splitting": splitting,
  "sequential/partition": sequentialPartition,
};

it.each(cases())("$name is right, directly or awaited", async (known) => {
  const fields = { ...known.input, samples: known.samples, seed: 1 } as never;
  const direct = calls[known.problem](fields);
  for (const [name, truth] of Object.entries(known.truth)) {
    const { value, stdError } = direct.estimates[name];
    expect(Math.abs(value! - truth)).toBeLessThan(4.5 * stdError!);
    expect(stdError).toBeLessThan(0.1 * Math.abs(truth));
  }
  const awaited = await calls[known.problem].async(fields);
  expect({ ...awaited, seconds: 0 }).toEqual({ ...direct, seconds: 0 });
});

it.each([
  ["between its rungs", 10, [0, 50, 100]],
  ["in the middle of long paths", 1e6, [0, 0, 0]],
])("reports the pilot's progress, and stops it %s", async (_, horizon, expected) => {
  const signal = { aborted: false };
  const seen: number[] = [];
  const { details } = await splitting.async(
    {
      start: { x: 0 },
      noise: { w: { dist: "normal", mean: 0, sd: 1 } },
      transition: { x: "0.5 * x + w" },
      level: "x",
      threshold: 20,
      horizon,
      samples: 3000,
      seed: 1,
    },
    { signal, onProgress: ({ evaluations }) => (signal.aborted = seen.push(evaluations) === 3) },
  );
  expect(seen).toEqual(expected);
  expect(details).toMatchObject({ stopped: "interrupted", isPilot: true });
});
