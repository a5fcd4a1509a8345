import { InputError, type Distribution } from "@is/core";
import { closedForm } from "./closed-forms.js";
import { integratedTilt } from "./integrated.js";
import { summedTilt } from "./summed.js";
import { domainOf, tailIndex } from "./tails.js";
import type { ExponentialFamily, Tilt } from "./tilt.js";

/** Refuses a θ outside the domain. `subject` names what is tilted. */
export function requireTilt(
  [low, high]: ExponentialFamily["domain"],
  theta: number,
  subject: string,
): void {
  if (theta === 0 || (theta > low && theta < high)) return;
  const message =
    Number.isFinite(theta) && (theta > 0 ? high : low) === 0
      ? `The ${theta > 0 ? "upper" : "lower"} tail of ${subject} has no known moment generating function, ` +
        "so it cannot be tilted that way. Use the automatic proposal (method: auto), or truncate the tail."
      : `θ must lie strictly between ${low} and ${high} for ${subject}; got ${theta}.`;
  throw new InputError(message, ["theta"]);
}

function tiltOf(base: Distribution, theta: number): Tilt {
  const [least, greatest] = base.support;
  if (least === greatest)
    return { cumulant: theta * least, mean: least, variance: 0, proposal: () => base };
  return closedForm(base, theta) ?? (base.discrete ? summedTilt : integratedTilt)(base, theta);
}

/** The exponential tilts of a distribution, f(x) · exp(θx − cumulant(θ)). */
export function exponentialFamily(distribution: Distribution): ExponentialFamily {
  const domain = domainOf(distribution);
  const { family, support } = distribution;
  const index = tailIndex(distribution);
  let last: { theta: number; tilt: Tilt } | undefined;

  function at(theta: number): Tilt {
    if (last?.theta === theta) return last.tilt;
    requireTilt(domain, theta, `this ${family} distribution`);
    last = { theta, tilt: tiltOf(distribution, theta) };
    return last.tilt;
  }

  function infiniteMean(): number {
    if (support.some(Number.isFinite)) return support[1] === Infinity ? Infinity : -Infinity;
    throw new InputError(
      `This ${family} distribution has no mean and no tilts. Use the automatic proposal (method: auto).`,
    );
  }

  return {
    domain,
    range: support,
    cumulant: (theta) => (theta === 0 ? 0 : at(theta).cumulant),
    mean: (theta) => (theta === 0 && index <= 1 ? infiniteMean() : at(theta).mean),
    variance: (theta) => (theta === 0 && index <= 2 ? Infinity : at(theta).variance),
    tilted: (theta) => (theta === 0 ? distribution : at(theta).proposal()),
  };
}
