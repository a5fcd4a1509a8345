import { within, type Path, type Rng } from "@is/math";
import type { Pilot, Piloted } from "../contracts/pilot.js";
import type { PlanContext, Planned, Problem } from "../contracts/problem.js";

/** Asks for a batch of `size` evaluations: `const answers = yield* ask(size, evaluate)`. */
export function* ask<Answer>(size: number, evaluate: () => Answer, rng?: Rng): Pilot<Answer> {
  return (yield { size, evaluate, rng }) as Answer;
}

/** Runs a pilot to its end, and answers each batch at once. */
export function finish<Outcome>(pilot: Pilot<Outcome>): Outcome {
  let step = pilot.next();
  while (!step.done) {
    let answer: unknown;
    try {
      answer = step.value.evaluate();
    } catch (error) {
      step = pilot.throw(error);
      continue;
    }
    step = pilot.next(answer);
  }
  return step.value;
}

/** Makes a plain function, such as a problem's `plan`, from a pilot. */
export function piloted<Arguments extends unknown[], Outcome>(
  pilot: (...given: Arguments) => Pilot<Outcome>,
): Piloted<Arguments, Outcome> {
  return Object.assign((...given: Arguments) => finish(pilot(...given)), { pilot });
}

/** Plans step by step if the problem's `plan` is piloted, and otherwise at once. */
export function* planOf<Input, Plan>(
  problem: Pick<Problem<Input, Plan>, "plan">,
  input: Input,
  context: PlanContext,
): Pilot<Planned<Plan>> {
  const { pilot } = (problem as { plan: Partial<Piloted<[Input, PlanContext], Planned<Plan>>> })
    .plan;
  return pilot ? yield* pilot(input, context) : problem.plan(input, context);
}

/** `within` for a pilot: places any input error that it throws under `path`. */
export function* withinPilot<Outcome>(path: Path, pilot: Pilot<Outcome>): Pilot<Outcome> {
  try {
    return yield* pilot;
  } catch (error) {
    return within(path, () => {
      throw error;
    });
  }
}
