import { createRng, normalSurvival, parseInput, planOf } from "@is/core";
import type { AwaitedOptions, LibraryCall, Problem, Result } from "@is/core";
import { sumOf } from "@is/math";
import { describe, expect, it } from "vitest";
import {
  availability,
  bitError,
  fuelInventory,
  noise,
  reliability,
  shielding,
  structure,
} from "./index.js";

const run = { samples: 3000, seed: 1 };

/** A problem's call with some fields, whatever their type. */
function bound<Fields>(name: string, call: LibraryCall<Fields>, fields: NoInfer<Fields>) {
  const all = { ...run, ...fields };
  return {
    problem: reliability.problems.find((each) => each.name === `reliability/${name}`) as Problem,
    fields,
    direct: () => call(all),
    awaited: (options?: AwaitedOptions) => call.async(all, options),
  };
}

const unit = { dist: "normal", mean: 0, sd: 1 } as const;
const variables = { x: unit, y: unit };
const layers = [0.1, 0.8, 0.1, 0.8].map((absorption) => ({
  thickness: 1,
  crossSection: 1,
  absorption,
}));

const PILOTED = {
  availability: bound("availability", availability, {
    components: 3,
    required: 1,
    failureRate: 0.01,
    repairRate: 1,
  }),
  "a slab": bound("shielding", shielding, { layers }),
  "a structure": bound("structure", structure, {
    variables,
    modes: { a: "x > 3 and y > 2", b: "y < -4" },
  }),
};
const PLAIN = {
  "a half-space": bound("shielding", shielding, { absorption: 0.5, depth: 5 }),
  "a link": bound("bit-error", bitError, { modulation: "qpsk", ebN0Db: [8, 12] }),
  "a coded link": bound("bit-error", bitError, {
    modulation: "bpsk",
    ebN0Db: 8,
    code: "hamming-7-4",
  }),
  noise: bound("noise", noise, { coefficients: [1, 2], threshold: 8 }),
  "a winter": bound("fuel-inventory", fuelInventory, { curve: [] }),
};

const timeless = (result: Result) => JSON.stringify({ ...result, seconds: 0 });

it.each(Object.entries({ ...PILOTED, ...PLAIN }))(
  "%s gives the same bits when awaited",
  async (_, call) => {
    expect(timeless(await call.awaited())).toBe(timeless(call.direct()));
  },
);

describe.each(Object.entries(PILOTED))("the pilot of %s", (_, { problem, fields, awaited }) => {
  it("asks for as many evaluations as it reports", () => {
    const context = { rng: createRng(1), samples: run.samples };
    const pilot = planOf(problem, parseInput(problem.schema, fields), context);
    const sizes: number[] = [];
    let step = pilot.next();
    for (; !step.done; step = pilot.next(step.value.evaluate())) sizes.push(step.value.size);
    expect(sizes).not.toEqual([]);
    expect(sumOf(sizes)).toBe(step.value.evaluations);
  });

  it("reports its progress, and stops on a signal", async () => {
    const signal = { aborted: false };
    const onProgress = ({ isPilot = false }) => (signal.aborted = isPilot);
    const { estimates, details } = await awaited({ signal, onProgress });
    expect(details.stopped).toBe("interrupted");
    expect(Object.values(estimates)).toMatchObject([{ warnings: [{ code: "stopped-in-pilot" }] }]);
  });
});

describe("a structure's own functions", () => {
  type Point = { x: number; y: number };
  type Wrap = <Value>(own: (point: Point) => Value) => (point: Point) => Value | Promise<Value>;
  const FORMS = {
    "a limit state": (wrap: Wrap) => ({ modes: { high: wrap(({ x }) => 4 - x) } }),
    "a definition": (wrap: Wrap) => ({
      define: { load: wrap(({ x }) => x) },
      modes: { high: "load > 4", low: "load < -9" },
    }),
    "two limit states": (wrap: Wrap) => {
      const both = wrap(({ x, y }) => ({ high: 4 - x, low: 9 + y }));
      return { modes: { high: both, low: both } };
    },
  };

  it.each(Object.entries(FORMS))(
    "as %s, plain or async, are called once a point",
    async (_, form) => {
      let [plainCalls, asyncCalls] = [0, 0];
      const plain = form((own) => (point) => (plainCalls++, own(point)));
      const slow = form(
        (own) => async (point) => (asyncCalls++, await Promise.resolve(), own(point)),
      );
      const direct = structure({ ...run, variables, ...plain });
      const awaited = await structure.async({ ...run, variables, ...slow });
      awaited.charts?.();
      expect(timeless(awaited)).toBe(timeless(direct));
      expect([plainCalls, asyncCalls]).toEqual([direct.evaluations, direct.evaluations]);
      const { value, stdError } = direct.estimates.probability;
      expect(Math.abs(value! - normalSurvival(4))).toBeLessThan(4 * stdError!);
      expect(stdError).toBeLessThan(0.1 * value!);
    },
  );
});

it("passes a mode's thin pilot on to all that a structure derives, though the mode never fails", () => {
  const { estimates } = structure({
    ...run,
    variables,
    modes: { a: "x > 3", never: "x > 1 and x < 0" },
  });
  for (const name of ["probability", "beta", "d(probability)/d(x.mean)"] as const)
    expect(estimates[name]).toMatchObject({
      verdict: "caution",
      warnings: [{ code: "thin-pilot" }],
    });
});

it("warns of a noise run that theory says is too short", () => {
  const { probability } = noise({
    coefficients: [1],
    threshold: 6,
    samples: 100,
    seed: 1,
  }).estimates;
  expect(probability.warnings).toContainEqual(expect.objectContaining({ code: "short-run" }));
});

it("bounds the rate of a plain link that made no error", () => {
  const { estimates } = bitError({ ...run, modulation: "bpsk", ebN0Db: 20, method: "plain" });
  expect(estimates["ber@20"]).toMatchObject({
    value: null,
    interval: [0, expect.closeTo(1 - 0.05 ** (1 / run.samples), 12)],
    verdict: "unreliable",
    warnings: [{ code: "no-hits" }],
  });
});
