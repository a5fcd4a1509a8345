import { expect, it } from "vitest";
import {
  ask,
  estimateAll,
  importanceSampler,
  normal,
  piloted,
  solveWith,
  weightDiagnostics,
  type PlanContext,
  type RunState,
  type Tally,
} from "../index.js";

const TRUTH = 3.167124183e-5;

/** P(x > 4). The pilot takes a tenth of the budget up to `most`, and `aim` says how well it did. */
function tail(most = Infinity, aim = (pilot: number) => (pilot < 50 ? [6, 0.3] : [4.2, 1])) {
  const calls = { count: 0 };
  const problem = {
    name: "test/tail",
    defaultSamples: () => 5000,
    plan: piloted(function* (_: null, { samples }: PlanContext) {
      const evaluations = Math.min(most, Math.floor(samples / 10));
      yield* ask(evaluations, () => (calls.count += evaluations));
      return { plan: aim(evaluations), evaluations };
    }),
    sampler: ([mean, sd]: number[]) =>
      importanceSampler({
        target: normal({ mean: 0, sd: 1 }),
        proposal: normal({ mean, sd }),
        outputs: [{ name: "p", range: [0, 1] }],
        evaluate([x], [p]) {
          calls.count += x.length;
          p.set(x.map((value) => Number(value > 4)));
        },
      }),
    summarise: (_: number[], tally: Tally) => ({
      method: "given",
      estimates: estimateAll(tally, { estimator: "integration" }),
      diagnostics: weightDiagnostics(tally),
      details: { draws: tally.count },
    }),
  };
  const saved: { state?: RunState } = {};
  const run = (samples: number, options = {}) =>
    solveWith(undefined, problem, null, {
      seed: 1,
      samples,
      resume: saved.state,
      onState: (state) => (saved.state = state),
      ...options,
    });
  return { run, calls, saved };
}

it.each([true, false])("learns again for a much larger budget (recorded: %s)", async (isKnown) => {
  const { run, calls, saved } = tail();
  const first = await run(100);
  expect(first.estimates.p.value).toBeLessThan(TRUTH / 100);
  if (!isKnown) saved.state = { ...saved.state!, planning: undefined };
  const extended = await run(3000);
  const { value, stdError, verdict } = extended.estimates.p;
  expect(verdict).toBe("ok");
  expect(Math.abs(value! - TRUTH)).toBeLessThan(4 * stdError!);
  expect(stdError).toBeLessThan(0.05 * TRUTH);
  expect(extended.details.earlier).toMatchObject([
    { evaluations: 100, estimates: { p: { value: first.estimates.p.value } } },
  ]);
  expect({ ...(await run(3000)), seconds: 0 }).toEqual({ ...extended, seconds: 0 });
  expect([calls.count, extended.evaluations]).toEqual([3000, 3000]);
});

it("has honest errors after learning again", async () => {
  const scores = [];
  for (let seed = 0; seed < 100; seed++) {
    const { run } = tail();
    await run(100, { seed });
    const { value, stdError } = (await run(1000, { seed })).estimates.p;
    scores.push((value! - TRUTH) / stdError!);
  }
  // The mean of 100 standard normals has a standard error of 0.1, and their mean square of 0.14.
  expect(Math.abs(scores.reduce((sum, z) => sum + z) / 100)).toBeLessThan(0.4);
  expect(Math.abs(scores.reduce((sum, z) => sum + z * z, 0) / 100 - 1)).toBeLessThan(0.56);
});

it("keeps every draw if the pilot has no use for a larger budget", async () => {
  for (const [first, pilots] of [
    [1000, 120],
    [4000, 60],
  ]) {
    const { run, calls } = tail(60);
    await run(first);
    const { details } = await run(20_000);
    expect([details.draws, details.earlier, calls.count]).toEqual([
      20_000 - pilots,
      undefined,
      20_000,
    ]);
  }
});

it("keeps a plan of the usual budget until its draws are a twentieth of the new one", async () => {
  const { run } = tail();
  await run(5000);
  expect((await run(50_000)).details).toEqual({ draws: 49_500, stopped: "budget" });
  expect((await run(100_000)).details.earlier).toHaveLength(1);
});

it("says what budget would learn again, when a smaller one stays doubtful", async () => {
  const { run } = tail();
  await run(100);
  expect((await run(200)).notes).toEqual([expect.stringContaining("With 400 or more")]);
});

it("lets the earlier draws object to a new proposal that misses", async () => {
  const { run } = tail(Infinity, (pilot) => (pilot < 200 ? [4.2, 1] : [6, 0.1]));
  await run(1000);
  const { warnings } = (await run(5000)).estimates.p;
  expect(warnings.map(({ code }) => code)).toContain("second-opinion");
});

it("gives the saved estimate if it is stopped in the new pilot", async () => {
  const { run, saved } = tail();
  const [first, before] = [await run(100), saved.state];
  const stopped = await run(3000, { signal: { aborted: true } });
  expect(stopped).toMatchObject({
    estimates: first.estimates,
    details: { stopped: "interrupted" },
  });
  expect(saved.state).toBe(before);
});
