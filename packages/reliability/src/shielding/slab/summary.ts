import type { Estimate, Summary, Tally } from "@is/core";
import { estimatePaths } from "@is/sequential";
import { GOALS } from "./importance.js";
import { depthOf, type SlabPlan } from "./plan.js";

function methodOf(plan: SlabPlan): string {
  const used = [
    plan.implicitCapture && "implicit capture",
    plan.exponentialTransform && "exponential transform",
    plan.splitting && "splitting",
    plan.roulette && "roulette",
  ].filter(Boolean);
  return used.length > 0 ? used.join(", ") : "analog transport";
}

/** 1 / (relative error² × work). Work is counted, not timed, so that a seed fixes it. */
function figureOfMerit({ relativeError }: Estimate, work: number): number | null {
  const merit = 1 / ((relativeError ?? NaN) ** 2 * work);
  return Number.isFinite(merit) ? merit : null;
}

/** Near 1, a direct count can miss the rare escapes and show no error, so it is 1 − escape there. */
function absorptionFrom(direct: Estimate, escape: Estimate): Estimate {
  if (escape.value === null || escape.value > 0.5) return direct;
  const { stdError, interval } = escape;
  const value = 1 - escape.value;
  return {
    ...escape,
    value,
    log10: Math.log10(value),
    relativeError: stdError === null ? null : stdError / value,
    interval: interval && [1 - interval[1], 1 - interval[0]],
  };
}

export type SlabDetails = Record<"meanFreePaths" | "collisions" | "limitedRoots", number> & {
  figureOfMerit: Record<string, number | null>;
};

export function summariseSlab(plan: SlabPlan, tally: Tally): Summary & { details: SlabDetails } {
  const { estimates: scored, stepsPerRoot, limitedRoots } = estimatePaths(tally);
  const { escape, ...estimates } = scored;
  estimates.absorption = absorptionFrom(estimates.absorption, escape);
  const meanFreePaths = depthOf(plan);
  const unscattered = Math.exp(-meanFreePaths);
  if (plan.source === "normal" && unscattered > 0)
    estimates.uncollided = {
      ...estimates.uncollided,
      reference: { label: "exp(-depth)", value: unscattered },
    };
  const collisions = Math.round((stepsPerRoot ?? 0) * tally.count);
  const merits = Object.fromEntries(
    GOALS.map((goal) => [goal, figureOfMerit(estimates[goal], collisions)]),
  );
  const merit = merits.transmission?.toPrecision(3);
  return {
    method: methodOf(plan),
    estimates,
    // A history has many weights, so only each estimate's own diagnostics apply.
    diagnostics: { ess: null, paretoK: null, meanWeight: null },
    details: { meanFreePaths, collisions, figureOfMerit: merits, limitedRoots },
    notes: merit
      ? [`Transmission's figure of merit, 1 / (relative error² × collisions), is ${merit}.`]
      : [],
  };
}
