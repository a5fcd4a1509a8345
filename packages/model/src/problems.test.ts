import {
  createRng,
  InputError,
  normalSurvival,
  parseInput,
  simulate,
  type Estimate,
} from "@is/core";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { expectation, model, probability, type ProbabilityInput } from "./index.js";

const standard = { dist: "normal", mean: 0, sd: 1 } as const;
const shifted = (mean: number) => ({ ...standard, mean });
const run = { samples: 10_000, seed: 1 };
const chance = (input: ProbabilityInput) => probability({ ...run, ...input }).estimates.probability;
const codes = ({ warnings }: Estimate) => warnings.map(({ code }) => code);

function expectNear({ value, stdError }: Estimate, exact: number, mostError: number) {
  expect(Math.abs(value! - exact)).toBeLessThan(4.5 * stdError!);
  expect(stdError).toBeLessThan(mostError * Math.abs(exact));
}

function refusal(action: () => unknown): InputError {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
  throw new Error("The input was accepted.");
}

describe("model/probability", () => {
  it("learns a proposal for a vector, within the budget", () => {
    const result = probability({
      ...run,
      variables: { x: { ...standard, size: 10 } },
      event: "sum(x) > 13",
    });
    expectNear(result.estimates.probability, normalSurvival(13 / Math.sqrt(10)), 0.03);
    expect(result.estimates.probability.verdict).toBe("ok");
    expect(result.evaluations).toBeLessThanOrEqual(run.samples);
  });

  it("correlates some variables and leaves the rest independent", () => {
    // The variance is 3 + 6 × 0.5 for the vector, and 1 for y.
    const input: ProbabilityInput = {
      variables: { y: standard, x: { ...standard, size: 3 } },
      correlation: [["x", "x", 0.5]],
      define: { total: "sum(x) + y" },
      event: "total > 10",
    };
    const exact = normalSurvival(10 / Math.sqrt(7));
    expectNear(chance(input), exact, 0.03);
    expectNear(
      chance({
        ...input,
        proposal: { method: "given", variables: { x: shifted(2.8), y: shifted(1.4) } },
      }),
      exact,
      0.04,
    );
  });

  it("samples truncated and discrete variables plainly", () => {
    const estimate = chance({
      variables: {
        x: { dist: "exponential", rate: 1, lower: 5, upper: Infinity },
        on: { dist: "bernoulli", p: 0.5 },
      },
      event: "on * x > 6",
      proposal: { method: "plain" },
    });
    expectNear(estimate, Math.exp(-1) / 2, 0.03);
  });

  it("treats inherited names as names, in a plan that has been through JSON", () => {
    const text = `{
      "variables": { "__proto__": { "dist": "normal", "mean": 3, "sd": 1 } },
      "define": { "constructor": "2 * __proto__" },
      "outputs": { "__proto__": "constructor" },
      "proposal": { "method": "given", "variables": { "__proto__": { "dist": "normal", "mean": 3, "sd": 2 } } }
    }`;
    const [, problem] = model.problems;
    const planned = problem.plan(parseInput(problem.schema, JSON.parse(text)), {
      rng: createRng(1),
      samples: 4000,
    });
    const plan: unknown = JSON.parse(JSON.stringify(planned.plan));
    const { estimates } = problem.summarise(plan, simulate(problem.sampler(plan), run));
    expect(Object.keys(estimates)).toEqual(["__proto__"]);
    expectNear(Object.values(estimates)[0], 6, 0.01);
  });
});

describe("a given proposal", () => {
  const towards5 = { method: "given", variables: { x: shifted(5) } } as const;

  it("is trusted when it covers the event, and not when it misses a mode", () => {
    const sound = chance({ variables: { x: standard }, event: "x > 5", proposal: towards5 });
    expectNear(sound, normalSurvival(5), 0.04);
    expect(sound.verdict).toBe("ok");
    expect(
      chance({ variables: { x: standard }, event: "abs(x) > 5", proposal: towards5 }).verdict,
    ).not.toBe("ok");
  });

  it("spends a bounded number of evaluations on the second opinion", () => {
    const [problem] = model.problems;
    const input = { variables: { x: standard }, event: "x > 5", proposal: towards5 };
    const { evaluations } = problem.plan(input, { rng: createRng(1), samples: 1e8 });
    expect(evaluations).toBeGreaterThan(0);
    expect(evaluations).toBeLessThanOrEqual(4000);
  });

  it("is flagged when it misses part of the support", () => {
    const estimate = chance({
      variables: { x: standard },
      event: "x > 4",
      proposal: {
        method: "given",
        variables: { x: { dist: "exponential", rate: 4, lower: 4 } },
        defensive: 0,
      },
    });
    expectNear(estimate, normalSurvival(4), 0.01);
    expect(codes(estimate)).toContain("missed-support");
    expect(estimate.verdict).not.toBe("ok");
  });

  it("is flagged when it skips a value inside the support", () => {
    const ends = { dist: "discrete", values: [0, 2], probabilities: [0.5, 0.5] } as const;
    const estimate = chance({
      variables: { k: { dist: "binomial", n: 2, p: 0.5 } },
      event: "k > 0",
      proposal: { method: "given", variables: { k: ends }, defensive: 0, secondOpinion: false },
    });
    expect(estimate.warnings.find(({ code }) => code === "missed-support")?.message).toContain(
      "0.500",
    );
  });

  it("leaves the answer alone, whichever elements it shifts", () => {
    const shift = fc.double({ min: 0.5, max: 2, noNaN: true });
    const property = fc.property(shift, shift, (all, one) => {
      const variables = { "x[2]": shifted(one), x: shifted(all) };
      const estimate = chance({
        variables: { x: { ...standard, size: 3 } },
        event: "sum(x) > 4",
        proposal: { method: "given", variables, secondOpinion: false },
      });
      expectNear(estimate, normalSurvival(4 / Math.sqrt(3)), 0.1);
    });
    fc.assert(property, { seed: 1, numRuns: 10 });
  });
});

describe("model/expectation", () => {
  it("estimates common, rare and constant outputs at once", () => {
    const { estimates } = expectation({
      ...run,
      variables: { x: { dist: "exponential", rate: 2 } },
      outputs: { cube: "x^3", tail: "x > 4", one: "1" },
    });
    expectNear(estimates.cube, 0.75, 0.03);
    expectNear(estimates.tail, Math.exp(-8), 0.08);
    expect(estimates.one.value).toBeCloseTo(1, 12);
  });

  it("uses the estimator that is asked for", () => {
    const { estimates } = expectation({
      ...run,
      variables: { x: shifted(1) },
      outputs: { square: "x^2" },
      proposal: { method: "given", variables: { x: shifted(2) }, defensive: 0.5 },
      estimator: "ratio",
    });
    expectNear(estimates.square, 2, 0.02);
    expect(estimates.square.estimator).toBe("ratio");
  });
});

describe("a formula that gives NaN", () => {
  it.each(["auto", "plain"] as const)("is refused with the point, under %s", (method) => {
    const error = refusal(() =>
      chance({ variables: { x: standard }, event: "sqrt(x) > 2", proposal: { method } }),
    );
    expect(error.message).toMatch(/NaN at x = -/);
    expect(error.path).toEqual(["event"]);
  });

  it("is refused when it is rare, but no rarer than the event", () => {
    const error = refusal(() => chance({ variables: { x: shifted(4) }, event: "sqrt(x) > 3" }));
    expect(error.message).toContain("NaN");
  });

  it("is a warning when it is negligible", () => {
    const estimate = chance({
      variables: { x: shifted(6) },
      event: "sqrt(x) < 2",
      proposal: { method: "given", variables: { x: { ...shifted(4), sd: 2 } } },
    });
    expectNear(estimate, normalSurvival(2), 0.03);
    expect(codes(estimate)).toEqual(["undefined-points"]);
    expect(estimate.verdict).toBe("ok");
  });

  it("is blamed on the output that gives it", () => {
    const error = refusal(() =>
      expectation({ ...run, variables: { x: standard }, outputs: { fine: "x", bad: "log(x)" } }),
    );
    expect(error.path).toEqual(["outputs", "bad"]);
  });
});

describe("bad input", () => {
  const given = (variables: object) => ({ proposal: { method: "given", variables } });
  it.each<[object, string, string]>([
    [{ variables: {} }, "variables", "empty"],
    [{ variables: { x: { ...standard, sd: -1 } } }, "variables.x.sd", "-1"],
    [{ variables: { x: { ...standard, dist: "normall" } } }, "variables.x.dist", '"normal"'],
    [{ variables: { x: { ...standard, lowr: 0 } } }, "variables.x.lowr", '"lower"'],
    [{ variables: { "a b": standard } }, "variables.a b", "letters"],
    [
      { variables: { x: { ...standard, size: 6000 }, y: { ...standard, size: 6000 } } },
      "variables",
      "12000",
    ],
    [{ correlation: [["x", "lod", 0.5]] }, "correlation.0.1", '"load"'],
    [{ correlation: [["x", "x", 0.5]] }, "correlation.0", "itself"],
    [
      {
        correlation: [
          ["x", "load", 0.5],
          ["load[1]", "x", 0.4],
        ],
      },
      "correlation.1",
      "two correlations",
    ],
    [{ correlation: [["load", "load", -0.9]] }, "correlation", "positive definite"],
    [given({ "load[4]": standard }), "proposal.variables.load[4]", "load[3]"],
    [given({ load: { ...standard, size: 2 } }), "proposal.variables.load.size", "size 3"],
    [given({ x: { dist: "poisson", rate: 1 } }), "proposal.variables.x.dist", "continuous"],
    [{ proposal: { method: "plane" } }, "proposal.method", "plain"],
    [{ estimator: "ration" }, "estimator", "ratio"],
  ])("refuses %j", (change, path, words) => {
    const variables = { x: standard, load: { ...standard, size: 3 } };
    const error = refusal(() => chance({ variables, event: "x > 1", ...change }));
    expect(error.path.join(".")).toBe(path);
    expect(error.message).toContain(words);
  });
});
