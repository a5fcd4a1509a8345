import { InputError } from "@is/core";
import { LEAST_JUMP_CHANCE } from "./big-jump.js";
import { MAX_STEPS, type RuinInput } from "./input.js";
import { minimaxTheta, pathLength } from "./tilt.js";
import { greatestLoss, lossFamily, lossTail, type Walk } from "./walk.js";

/** A drift this small a share of the step's size is rounding, and counts as none. */
const NO_DRIFT = 1e-14;

/** How a walk is solved. `steps` is the rough length of a path. */
export type Method = { readonly steps: number } & (
  | { readonly name: "exact"; readonly value: 0 | 1; readonly reason: string }
  | { readonly name: "tilt" | "siegmund" | "self-normalized"; readonly theta: number }
  | { readonly name: "big-jump" }
);

function exact(value: 0 | 1, reason: string): Method {
  return { name: "exact", value, reason, steps: 1 };
}

function lacksUpwardDrift(walk: Walk): boolean {
  const family = lossFamily(walk);
  try {
    const sd = family.sd(0);
    return family.mean(0) >= -NO_DRIFT * (Math.abs(walk.premium) + (sd < Infinity ? sd : 0));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError("This step has no mean, so the walk needs a horizon.", ["horizon"]);
  }
}

/** The answer, where the walk's range or drift settles it. */
function settled(walk: Walk): Method | undefined {
  const { step, horizon, ruinAt, safeAt, sign, premium } = walk;
  const most = greatestLoss(walk);
  const least = sign * step.support[sign > 0 ? 0 : 1] - premium;
  const reach = most > 0 ? most * horizon : most;
  if (reach < ruinAt || (reach === ruinAt && !step.discrete))
    return exact(0, "Ruin is impossible: even the worst steps do not use up the capital.");
  if (least >= ruinAt || (least > 0 && least * horizon >= ruinAt))
    return exact(1, "Ruin is certain: even the best steps use up the capital.");
  if (horizon === Infinity && safeAt === -Infinity && lacksUpwardDrift(walk))
    return exact(1, "Ruin is certain: the reserve has no upward drift, and there is no horizon.");
  return undefined;
}

function heavyTailed(input: RuinInput, walk: Walk): Method {
  const fault = `This ${walk.step.family} step has no moment generating function on the side of ruin`;
  const remedy = `bound the step with \`${walk.sign > 0 ? "upper" : "lower"}\``;
  if (walk.horizon === Infinity)
    throw new InputError(
      `${fault}, so Siegmund's tilt does not exist. Give a horizon, or ${remedy}.`,
      ["step"],
    );
  if (input.theta !== undefined || input.estimator === "self-normalized")
    throw new InputError(
      `${fault}, so it cannot be tilted. Leave out theta and estimator, or ${remedy}.`,
      ["step"],
    );
  if (lossTail(walk, walk.ruinAt) < LEAST_JUMP_CHANCE)
    throw new InputError(
      `${fault}, and one step uses up the capital with a chance below ${LEAST_JUMP_CHANCE}, too small to draw. Lower the capital, or ${remedy}.`,
      ["capital"],
    );
  return { name: "big-jump", steps: walk.horizon };
}

function givenTheta(theta: number, walk: Walk): number {
  const { limit } = lossFamily(walk);
  const size = walk.sign * theta;
  if (size >= 0 && size < limit) return size;
  throw new InputError(
    `To lean towards ruin, theta must lie between 0 and ${walk.sign * limit}; got ${theta}.`,
    ["theta"],
  );
}

export function chooseMethod(input: RuinInput, walk: Walk): Method {
  const isSelfNormalized = input.estimator === "self-normalized";
  const isEndless = walk.horizon === Infinity;
  if (isEndless && (isSelfNormalized || input.theta !== undefined))
    throw new InputError("A given theta and the self-normalized estimator need a horizon.", [
      "horizon",
    ]);
  const known = settled(walk);
  if (known) return known;
  if (lossFamily(walk).limit === 0) return heavyTailed(input, walk);

  const given = input.theta === undefined ? undefined : givenTheta(input.theta, walk);
  // The sum of the weights needs paths that are not ruined too, so the ratio goes halfway.
  if (isSelfNormalized)
    return { name: "self-normalized", theta: given ?? minimaxTheta(walk) / 2, steps: walk.horizon };
  const theta = given ?? (isEndless && lacksUpwardDrift(walk) ? 0 : minimaxTheta(walk));
  const steps = pathLength(walk, theta);
  if (steps > MAX_STEPS)
    throw new InputError(
      `A path would take about ${steps.toPrecision(2)} steps, and the limit is ${MAX_STEPS}. Give a horizon, or let a step stand for a longer period.`,
      ["horizon"],
    );
  return { name: isEndless ? "siegmund" : "tilt", theta, steps };
}
