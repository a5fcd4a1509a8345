import { ask, createRng, libraryCall, piloted } from "@is/core";
import type { Pilot, Planned, Problem, RunOptions, TypedResult } from "@is/core";
import { Chain, findHome } from "./chain.js";
import { importanceOf } from "./importance.js";
import { availabilitySchema, availabilityTemplate, buildSystem } from "./input.js";
import type { AvailabilityInput } from "./input.js";
import { cycleSampler, type AvailabilityPlan } from "./sampler.js";
import { summarise, type AvailabilityDetails } from "./summary.js";
import { tuneBias, TUNING_ROUNDS } from "./tuning.js";

/** Sizes a default run, in moves × the work of one move. */
const DEFAULT_WORK = 8e6;
const PILOT_SHARE = 0.2;
const MAX_PILOT_ROUND = 4000;

export const availabilityProblem: Problem<AvailabilityInput, AvailabilityPlan> = {
  name: "reliability/availability",
  description: "The unavailability and mean time to failure of a repairable k-out-of-n system",
  template: availabilityTemplate,
  schema: availabilitySchema,
  defaultSamples(input) {
    const system = buildSystem(input);
    const { cycleSteps } = findHome(createRng("budget"), system);
    const work = (cycleSteps + system.fatal) * (4 + system.groups.length);
    return Math.max(1000, Math.min(100_000, Math.round(DEFAULT_WORK / work)));
  },
  plan: /* @__PURE__ */ piloted(function* (
    input,
    { rng, samples },
  ): Pilot<Planned<AvailabilityPlan>> {
    const system = buildSystem(input);
    const { home, cycleSteps } = yield* ask(0, () => findHome(rng.fork("home"), system));
    const chain = new Chain(system, home);
    const [down, fails] = yield* ask(0, () => [
      importanceOf(chain, "downTime"),
      importanceOf(chain, "fails"),
    ]);
    if (down && fails) {
      const [downBias, failureBias] = [{ importance: down }, { importance: fails }];
      return { plan: { system, home, cycleSteps, downBias, failureBias }, evaluations: 0 };
    }
    const cycles = Math.min(MAX_PILOT_ROUND, Math.floor((PILOT_SHARE * samples) / TUNING_ROUNDS));
    const downBias = yield* tuneBias(rng.fork("down"), chain, "downTime", cycles);
    const failureBias = yield* tuneBias(rng.fork("failure"), chain, "fails", cycles);
    return {
      plan: { system, home, cycleSteps, downBias, failureBias },
      evaluations: TUNING_ROUNDS * cycles,
    };
  }),
  sampler: cycleSampler,
  summarise,
};

/** Estimates `unavailability` and `mttf`. One sample is one cycle for each mean that they need. */
export const availability = /* @__PURE__ */ libraryCall<
  AvailabilityInput & RunOptions,
  TypedResult<"unavailability" | "mttf", AvailabilityDetails>
>(availabilityProblem);
