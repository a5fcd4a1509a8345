import { normalSurvival, type Case } from "@is/core";

const normal = (mean: number, sd = 1): object => ({ dist: "normal", mean, sd });

function tail(name: string, event: string, probability: number, proposal: object): Case {
  const input = { variables: { x: normal(0) }, event, proposal };
  return { name, problem: "model/probability", input, samples: 10_000, truth: { probability } };
}

const given = (x: object): object => ({ method: "given", variables: { x }, defensive: 0 });

/** Proposals that are known to be bad. Each run should be flagged, or else be right. */
export const BAD_PROPOSALS: readonly Case[] = [
  tail("one side of two", "abs(x) > 4", 2 * normalSurvival(4), given(normal(4))),
  tail("shifted too far", "x > 3", normalSurvival(3), given(normal(7))),
  tail("too narrow", "x > 3", normalSurvival(3), given(normal(3, 0.2))),
  tail("plain, and few hits", "x > 3.5", normalSurvival(3.5), { method: "plain" }),
  {
    name: "light tail",
    problem: "model/expectation",
    input: {
      variables: { x: { dist: "exponential", rate: 2 } },
      outputs: { cube: "x^3" },
      proposal: given({ dist: "weibull", shape: 2, scale: 0.5 }),
    },
    samples: 10_000,
    truth: { cube: 0.75 },
  },
];
