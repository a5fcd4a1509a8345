import { setTimeout as sleep } from "node:timers/promises";
import { afterEach, describe, expect, it } from "vitest";
import * as z from "zod";
import {
  allowSimulators,
  ask,
  createColumns,
  estimateAll,
  InputError,
  lendSimulators,
  libraryCall,
  openSimulator,
  piloted,
  simulate,
  solve,
  solveWith,
  weightDiagnostics,
  within,
  withinPilot,
  type Problem,
  type Result,
  type Sampler,
  type Simulator,
  type SimulatorHost,
} from "../index.js";

type Code = Pick<Simulator, "function" | "module">;

/** The sum of some programs' results at a standard normal x. Like a model, it repeats no batch. */
function sumSampler(programs: Code[]): Sampler {
  const opened = programs.map((code) =>
    openSimulator({ ...code, inputs: [{ name: "x" }], outputs: ["y"] }),
  );
  return {
    outputs: [{ name: "y" }],
    normalization: "normalized",
    strata: [0.5, 0.5],
    sample(rng, { size, logWeights, outputs: [sum] }) {
      const [x, y] = createColumns(2, size);
      for (let i = 0; i < size; i++) x[i] = rng.normal();
      logWeights[0].fill(0);
      sum.fill(0);
      opened.forEach((run, k) => {
        within(["programs", k], () => run([x], [y]));
        y.forEach((value, i) => (sum[i] += value));
      });
    },
  };
}

const problem: Problem<{ programs: Code[] }, Code[]> = {
  name: "test/sum",
  description: "",
  template: "",
  schema: z.strictObject({ programs: z.array(z.custom<Code>()) }),
  defaultSamples: () => 400,
  plan: piloted(function* ({ programs }, { rng }) {
    for (let round = 0; round < 2; round++)
      yield* simulate.pilot(sumSampler(programs), { samples: 50, seed: rng.uniform() });
    return { plan: programs, evaluations: 100 };
  }),
  sampler: sumSampler,
  summarise: (_, tally) => ({
    method: "plain",
    estimates: estimateAll(tally),
    diagnostics: weightDiagnostics(tally),
    details: {},
  }),
};

const sum = libraryCall<{ programs: Code[]; seed?: number; samples?: number }>(problem);
const square = ({ x }: { x: number }) => x * x;
const valueOf = ({ estimates }: Result) => estimates.y.value;
const constantHost =
  (value: number): SimulatorHost =>
  () =>
  (_, [y]) =>
    void y.fill(value);
const file = { programs: [{ module: "model.mjs" }] };

afterEach(() => allowSimulators(undefined));

describe("a function as the model", () => {
  it("gives the same bits whether it is awaited or not, and is called once a point", async () => {
    const calls = [0, 0];
    const slow = async (point: { x: number }) => (
      calls[0]++,
      await Promise.resolve(),
      square(point)
    );
    const quick = ({ x }: { x: number }) => (calls[1]++, x);
    const awaited = await sum.async({
      programs: [{ function: slow }, { function: quick }],
      seed: 1,
    });
    expect(calls).toEqual([400, 400]);
    const direct = sum({ programs: [{ function: square }, { function: quick }], seed: 1 });
    expect(awaited.estimates).toEqual(direct.estimates);
    const { value, stdError } = direct.estimates.y;
    expect(Math.abs(value! - 1)).toBeLessThan(4 * stdError!);
    expect(stdError).toBeLessThan(1.3 * Math.sqrt(3 / 300));
  });

  it("stays on this thread, whatever the executor", async () => {
    const executor = { run: () => expect.unreachable() };
    const fields = { programs: [{ function: square }], seed: 1 };
    expect(valueOf(await sum.async(fields, { executor }))).toBe(valueOf(sum(fields)));
  });

  it.each([
    [undefined, 1],
    [4, 4],
  ])("with concurrency %s has %i calls under way", async (concurrency, expected) => {
    let [active, most] = [0, 0];
    const counted = async () => (
      (most = Math.max(most, ++active)),
      await Promise.resolve(),
      active--,
      1
    );
    await sum.async({ programs: [{ function: counted }] }, { concurrency });
    expect(most).toBe(expected);
  });

  it.each([
    [() => NaN, /returned NaN, where y must be a number, at the point x = /],
    [() => ({ z: 1 }), /returned \{ z: 1 \}/],
    [() => JSON.parse("{"), /failed at the point x = .*\n.*SyntaxError/],
  ])("names the place and the point of a fault", async (faulty, message) => {
    const fault = expect.objectContaining({
      message: expect.stringMatching(message),
      path: ["programs", 1],
    });
    const fields = (own: Code["function"]) => ({
      programs: [{ function: square }, { function: own }],
    });
    expect(() => sum(fields(faulty))).toThrow(fault);
    await expect(sum.async(fields(async () => faulty()))).rejects.toThrow(fault);
  });

  it("waits for a thenable whose `then` returns nothing", async () => {
    // oxlint-disable-next-line unicorn/no-thenable
    const later = () => ({ then: (give: (y: number) => void) => void setTimeout(give, 0, 2) });
    const fields = { programs: [{ function: later }], samples: 120 };
    expect(valueOf(await sum.async(fields))).toBe(2);
    expect(() => sum(fields)).toThrow(/\.async\(/);
  });

  it("points to the awaited form if it is async and the call is not", () => {
    expect(() =>
      sum({ programs: [{ function: () => Promise.reject(new Error("unheard")) }] }),
    ).toThrow(/\.async\(/);
  });

  it("refuses an option that would do nothing", async () => {
    await expect(sum.async(file, { onProgres() {} } as object)).rejects.toThrow(/onProgress/);
    await expect(sum.async(file, { concurrency: 0 })).rejects.toThrow(/at least 1; got 0/);
  });
});

describe("a pilot", () => {
  it("reports each batch before the draws begin", async () => {
    const seen: unknown[] = [];
    await sum.async(
      { programs: [{ function: square }] },
      { onProgress: ({ isPilot, evaluations }) => seen.push([isPilot, evaluations]) },
    );
    expect(seen).toEqual([
      [true, 0],
      [true, 25],
      [true, 50],
      [true, 75],
      [undefined, 400],
    ]);
  });

  it("stops in the middle of a batch, with an estimate that says so under any name", async () => {
    const signal = { aborted: false };
    let calls = 0;
    const stopping = () => ((signal.aborted = ++calls >= 60), 1);
    const result = await sum.async({ programs: [{ function: stopping }] }, { signal });
    expect(calls).toBe(60);
    expect(result).toMatchObject({ evaluations: 50, details: { stopped: "interrupted" } });
    const none = {
      value: null,
      verdict: "unreliable",
      warnings: [{ code: "stopped-in-pilot", scope: "run" }],
    };
    expect(result.estimates.y).toMatchObject(none);
    expect(Object.values(structuredClone(result).estimates)).toMatchObject([none]);
  });

  it("lets in a signal from a timer, though it never waits", async () => {
    const plan = piloted(function* () {
      for (let batch = 0; batch < 1e8; batch++) yield* ask(1, () => 0);
      return { plan: [], evaluations: 0 };
    });
    const result = await solveWith(undefined, { ...problem, plan }, file, {
      signal: AbortSignal.timeout(1),
    });
    expect(result.details.isPilot).toBe(true);
  });

  it("hears of a batch's error, and can place it", async () => {
    const failing = () =>
      ask(1, (): never => {
        throw new InputError("No.", ["b"]);
      });
    const placed = { ...problem, plan: piloted(() => withinPilot(["a"], failing())) };
    const fault = expect.objectContaining({ path: ["a", "b"] });
    expect(() => solve(placed, file)).toThrow(fault);
    await expect(solveWith(undefined, placed, file)).rejects.toThrow(fault);
  });

  it("is refused if it cannot repeat a batch, before more is spent", async () => {
    let calls = 0;
    const plan = piloted(function* (_: unknown, { rng }: { rng: { normal(): number } }) {
      const run = openSimulator({
        function: () => ++calls,
        inputs: [{ name: "x" }],
        outputs: ["y"],
      });
      yield* ask(1, () => run([Float64Array.of(rng.normal())], createColumns(1, 1)));
      return { plan: [], evaluations: 1 };
    });
    await expect(solveWith(undefined, { ...problem, plan }, file)).rejects.toThrow(/other points/);
    expect(calls).toBe(1);
  });

  it("knows a repeated batch by its bits, NaN and −0 included", async () => {
    const answers: number[] = [];
    const plan = piloted(function* () {
      const sign = ({ x }: { x: number }) => Math.sign(1 / x) || 7;
      const run = openSimulator({ function: sign, inputs: [{ name: "x" }], outputs: ["y"] });
      const at = (x: number, y = new Float64Array(1)) => (run([Float64Array.of(x)], [y]), y[0]);
      answers.push(...(yield* ask(3, () => [0, -0, NaN].map((x) => at(x)))));
      return { plan: [], evaluations: 3 };
    });
    await solveWith(undefined, { ...problem, plan }, file);
    expect(answers).toEqual([1, -1, 7]);
  });

  it("runs its `finally` when it is stopped", async () => {
    let isTidy = false;
    const plan = piloted(function* () {
      try {
        return { plan: [], evaluations: yield* ask(1, () => 1) };
      } finally {
        isTidy = true;
      }
    });
    await solveWith(undefined, { ...problem, plan }, file, { signal: { aborted: true } });
    expect(isTidy).toBe(true);
  });

  it("may be a plain method, which replaces a piloted one whole", async () => {
    const plain = {
      ...problem,
      spent: 7,
      plan({ programs }: { programs: Code[] }) {
        simulate(sumSampler(programs), { samples: this.spent, seed: 1 });
        return { plan: programs, evaluations: this.spent };
      },
    };
    const pilots: number[] = [];
    await solveWith(undefined, plain, file, {
      host: constantHost(1),
      onState: ({ pilot }) => pilots.push(pilot),
    });
    expect(pilots[0]).toBe(7);
  });
});

describe("permission to run code", () => {
  it("belongs to each of several runs that share the thread", async () => {
    const waiting = (value: number) =>
      Object.assign(constantHost(value), {
        awaited: async (_: unknown, __: unknown, [y]: readonly Float64Array[]) =>
          void (await sleep(1), y.fill(value)),
      });
    const [one, two] = [1, 2].map((value) => sum.async(file, { host: waiting(value) }));
    expect(() => sum(file)).toThrow(/--allow-code/);
    await expect(sum.async(file)).rejects.toThrow(/--allow-code/);
    expect((await Promise.all([one, two])).map(valueOf)).toEqual([1, 2]);
  });

  it("comes from allowSimulators for a run that has none of its own", async () => {
    allowSimulators(constantHost(3));
    expect(valueOf(sum(file))).toBe(3);
    expect(valueOf(await sum.async(file))).toBe(3);
    expect(valueOf(sum(file, { host: constantHost(4) }))).toBe(4);
  });

  it("stays with a simulator that was opened outside any run", () => {
    allowSimulators(constantHost(3));
    const sampler = sumSampler(file.programs);
    const ready = { ...problem, sampler: () => sampler };
    for (const later of [constantHost(4), undefined]) {
      allowSimulators(later);
      expect(valueOf(solve(ready, { programs: [] }))).toBe(3);
    }
  });

  it("may come from an allowSimulators that the problem itself calls", async () => {
    const allowing = {
      ...problem,
      defaultSamples: () => (allowSimulators(constantHost(3)), 400),
    };
    expect(valueOf(solve(allowing, file))).toBe(3);
    expect(valueOf(sum(file))).toBe(3);
    allowSimulators(undefined);
    expect(valueOf(await solveWith(undefined, allowing, file))).toBe(3);
  });

  it("is lent to direct calls alone, and one loan outlasts another", async () => {
    const [endFirst, endSecond] = [5, 6].map((value) => lendSimulators(constantHost(value)));
    endSecond();
    expect(valueOf(sum(file))).toBe(5);
    await expect(sum.async(file)).rejects.toThrow(/--allow-code/);
    endFirst();
    expect(() => sum(file)).toThrow(/--allow-code/);
  });
});
