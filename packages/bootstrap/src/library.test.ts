import { chunkRunner, type Executor, type Progress, type Result, type RunState } from "@is/core";
import { describe, expect, it } from "vitest";
import { bootstrapInterval, type IntervalOptions } from "./library.js";
import { intervalProblem } from "./problem.js";

const HOURS = [3, 5, 7, 18, 43, 85, 91, 98, 100, 130, 230, 487];
const run = { samples: 1500, seed: 1 };

const timeless = (result: Result): Result => ({ ...result, seconds: 0 });
const mean = (x: number[], w: Float64Array): number =>
  x.reduce((sum, value, i) => sum + value * w[i], 0) / x.length;

/** The mean, at once or after a wait, with a count of its calls and of the most under way. */
function counted(isAsync: boolean) {
  const calls = { all: 0, open: 0, most: 0 };
  function statistic(x: number[], w: Float64Array): number | Promise<number> {
    calls.all++;
    if (!isAsync) return mean(x, w);
    calls.most = Math.max(calls.most, ++calls.open);
    return Promise.resolve().then(() => {
      calls.open--;
      return mean(x, w);
    });
  }
  return { calls, statistic };
}

describe.each<IntervalOptions>([
  { method: "bca" },
  { method: "bc", statistic: "huber" },
  { method: "percentile", statistic: "median" },
  { method: "corrected-standard", statistic: "sd" },
  { method: "tilting", tilting: "maximum-likelihood", nullValue: 60 },
])("the awaited $method interval", (options) => {
  it("gives the bits of the direct call, here or on an executor", async () => {
    const executor: Executor = {
      async *run({ plan, seed }, chunks) {
        const sampler = intervalProblem.sampler(JSON.parse(JSON.stringify(plan)));
        yield* Array.from(chunks, chunkRunner(sampler, seed));
      },
    };
    const direct = timeless(bootstrapInterval(HOURS, { ...options, ...run }));
    for (const execution of [{}, { executor }])
      expect(
        timeless(await bootstrapInterval.async(HOURS, { ...options, ...run }, execution)),
      ).toEqual(direct);
  });

  it("reports its pilot, and stops in it", async () => {
    const signal = { aborted: false };
    const seen: Progress[] = [];
    const onProgress = (progress: Progress) => void (signal.aborted = seen.push(progress) === 3);
    const { estimates, details } = await bootstrapInterval.async(HOURS, options, {
      signal,
      onProgress,
    });
    expect(seen.map(({ isPilot }) => isPilot)).toEqual([true, true, true]);
    expect([details.stopped, estimates.lower.value]).toEqual(["interrupted", null]);
  });
});

describe.each([false, true])("a function as the statistic, async: %s", (isAsync) => {
  it("gives the bits of the direct call, from one call a resample", async () => {
    const { calls, statistic } = counted(isAsync);
    const options = { ...run, strata: HOURS.map((_, i) => i % 2) };
    const result = await bootstrapInterval.async(
      HOURS,
      { ...options, statistic },
      { concurrency: 3 },
    );
    const direct = bootstrapInterval(HOURS, { ...options, statistic: (x, w) => mean(x, w) });
    expect(timeless(result)).toEqual(timeless(direct));
    // The data and three probes, two calls a row for influence, and the bias constant's.
    expect(calls.all).toBe(result.evaluations + 4 + 2 * 12 + (4 * 12 + 2));
    expect(calls.most).toBe(isAsync ? 3 : 0);
  });

  it("reports progress in a jackknife, and stops at the next call", async () => {
    const { calls, statistic } = counted(isAsync);
    const data = Array.from({ length: 1000 }, (_, i) => i);
    const signal = {
      get aborted() {
        return calls.all >= 300;
      },
    };
    const seen: number[] = [];
    const onProgress = () => void seen.push(calls.all);
    const { details } = await bootstrapInterval.async(
      data,
      { statistic, smooth: false },
      { signal, onProgress },
    );
    expect([details.stopped, calls.all]).toEqual(["interrupted", 300]);
    expect(seen.slice(-3)).toEqual([129, 193, 257]);
  });

  it("resumes without repeating its pilot", async () => {
    const { calls, statistic } = counted(isAsync);
    const states: RunState[] = [];
    const onState = (state: RunState) => void states.push(state);
    const whole = await bootstrapInterval.async(HOURS, { ...run, statistic }, { onState });
    calls.all = 0;
    const resume: RunState = JSON.parse(JSON.stringify(states[0]));
    const resumed = await bootstrapInterval.async(HOURS, { ...run, statistic }, { resume });
    expect(timeless(resumed)).toEqual(timeless(whole));
    expect(calls.all).toBe(run.samples);
  });
});

describe("a statistic that returns a promise", () => {
  const { statistic } = counted(true);

  it("is refused by the direct call, which names the awaited one", () => {
    expect(() => bootstrapInterval(HOURS, { statistic: statistic as typeof mean })).toThrow(
      /returned a promise.*\.async/,
    );
  });

  it("is refused by tilting", async () => {
    await expect(bootstrapInterval.async(HOURS, { statistic, method: "tilting" })).rejects.toThrow(
      /returned a promise.*Use another method/,
    );
  });

  it("is refused if it gave numbers in the pilot", async () => {
    let calls = 0;
    const late = (x: number[], w: Float64Array) => (++calls > 200 ? statistic(x, w) : mean(x, w));
    await expect(bootstrapInterval.async(HOURS, { statistic: late })).rejects.toThrow(
      /a promise, after numbers/,
    );
  });

  it("fails the run if it rejects, or gives no number", async () => {
    const error = new Error("The fit failed.");
    await expect(
      bootstrapInterval.async(HOURS, { statistic: () => Promise.reject(error) }),
    ).rejects.toBe(error);
    const text = () => Promise.resolve("1" as unknown as number);
    await expect(bootstrapInterval.async(HOURS, { statistic: text })).rejects.toThrow(
      /type string/,
    );
  });
});

it.each([
  [[1], {}, /the sample has 1/],
  [{}, {}, /the sample has 0/],
  [{ x: 1 }, {}, /a list or named lists/],
  [{ x: [1, 2], y: [1] }, {}, /lengths 2, 1/],
  [[1, 2, 3], { strata: [1, 1] }, /2 labels for 3 rows/],
  [[1, 2, 3], { strata: [1, 1, 2] }, /stratum 2 has 1/],
])("refuses %j with %j for a function", (data, options, message) => {
  expect(() => bootstrapInterval(data as number[], { ...options, statistic: mean })).toThrow(
    message,
  );
});
