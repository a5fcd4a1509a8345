import { parseInput, type Estimate } from "@is/core";
import { describe, expect, test } from "vitest";
import { heavySumTail, uniformSumCdf } from "./exact/sums.js";
import { normalPassage } from "./exact/walks.js";
import { FAMILIES, generate } from "./generate.js";
import { lawOf } from "./laws.js";
import { optionsOf } from "./options.js";
import { registry } from "./registry.js";
import { runProblem } from "./run.js";
import { score } from "./score.js";
import { describeMiss, figuresOf } from "./tabulate.js";

const origin = { seed: "test", family: "curved/saddle", index: 0 };
const optionsFor = (line: string) => optionsOf(line.split(" "));

describe("the generator", () => {
  test("poses a valid problem of every family", () => {
    for (const family of FAMILIES) {
      const { problem, input, blackBox = input, truth } = generate({ ...origin, family });
      const { schema } = registry.problem(problem);
      for (const fields of [input, blackBox])
        expect(() => parseInput(schema, fields), family).not.toThrow();
      for (const value of Object.values(truth)) expect(Number.isFinite(value), family).toBe(true);
    }
  });

  test("repeats a problem, and makes another for another seed or index", () => {
    const posed = (change: object) => {
      const { input, truth } = generate({ ...origin, ...change });
      return { input, truth };
    };
    expect(posed({})).toEqual(posed({}));
    expect(posed({ seed: "other" })).not.toEqual(posed({}));
    expect(posed({ index: 1 })).not.toEqual(posed({}));
  });

  // The values are SciPy's: `quad` over the first of two terms, and `irwinhall`.
  test("keeps its digits in tails that plain Monte Carlo cannot check", () => {
    const weibull = lawOf({ dist: "weibull", shape: 0.75, scale: 1 }).exact;
    expect(heavySumTail(weibull, 2)(100) / 5.703782508295429e-14).toBeCloseTo(1, 6);
    expect(normalPassage(2, -0.5)(10) / 3.67892395901558e-15).toBeCloseTo(1, 6);
    expect(uniformSumCdf(40, 7.3) / 3.7284555711126306e-14).toBeCloseTo(1, 12);
  });
});

test("a silent miss is ok, outside its interval and over five standard errors off", () => {
  const estimate = { value: 10, stdError: 1, interval: [8, 12], verdict: "ok" } as Estimate;
  expect(score(estimate, 11, 0)).toEqual({ covers: true, isSilentMiss: false });
  expect(score(estimate, 14.9, 0)).toEqual({ covers: false, isSilentMiss: false });
  expect(score(estimate, 15.1, 0)).toEqual({ covers: false, isSilentMiss: true });
  expect(score({ ...estimate, verdict: "caution" }, 15.1, 0).isSilentMiss).toBe(false);
});

test("a wrong answer and an error are counted, and a miss names its own run", () => {
  const generated = generate(origin, [0.1, 0.2]);
  const plain = { proposal: { method: "plain" } };
  const truth = { probability: 10 * generated.truth.probability };
  const [wrong] = runProblem({ ...generated, truth }, "small", plain);
  const [failed] = runProblem(generated, "costly", { ...plain, event: () => NaN });
  expect(wrong).toMatchObject({ verdict: "ok", isSilentMiss: true, evaluations: 2000 });
  expect(wrong.relativeError).toBeCloseTo(0.9, 1);
  expect(figuresOf([wrong, failed])).toEqual({
    estimates: 2,
    ok: 1,
    covered: 0,
    silent: 1,
    errors: 1,
    typicalError: expect.closeTo(Math.sqrt(wrong.relativeError), 12),
  });
  const flags = describeMiss(wrong).split("calibrate -- ")[1];
  expect(optionsFor(flags)).toMatchObject({ origins: [origin], modes: ["small"] });
});

describe("the options", () => {
  test("share the problems among the parts", () => {
    const originsOf = (part: string) =>
      optionsFor(`--families walks --problems 3 --part ${part}`).origins;
    expect(originsOf("1/1")).toHaveLength(6);
    expect(originsOf("2/2")).toHaveLength(3);
    expect(new Set([...originsOf("1/2"), ...originsOf("2/2")])).toEqual(new Set(originsOf("1/1")));
  });

  test.each(["--chosen", "finance", "--seeds 5", "--cases"])(
    "%s selects the chosen cases",
    (line) => {
      expect(optionsFor(line).task).toBe("chosen");
    },
  );

  test.each([
    ["--families walk", /Did you mean "walks"/],
    ["--modes smal", /no mode "smal"/],
    ["--problems 0", /--problems is 0/],
    ["--part 3/2", /--part is 3\/2/],
    ["finance --seed 2", /--seed is for generated problems/],
    ["--read", /--read takes files/],
  ])("refuse %s", (line, message) => {
    expect(() => optionsFor(line)).toThrow(message);
  });
});
