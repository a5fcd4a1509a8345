// Whether the starts so far make it unlikely that a mode is still unseen.
import { predicted, type Mode } from "./mode.js";
import type { Modes } from "./modes.js";
import { SEARCH, type Gap } from "./settings.js";

/** The modes that only a start of their own leads to. A wider mode's draws reach a bump within it. */
const separate = (modes: Modes): Mode[] =>
  modes
    .influential()
    .filter(
      (mode) =>
        mode.converged &&
        !modes.all.some(
          (other) => other.logMass > mode.logMass && predicted(other, mode.point) > mode.height - 1,
        ),
    );

/**
 * Modes that few starts led to suggest others that none did (Good 1953), so each must be met
 * `arrivals` times. Code that has shown several modes, other than mirror images, may hide a narrower
 * one, so the starts must be dense enough to meet that as often.
 */
export function unseenModes(modes: Modes, arrivals: number): Gap | undefined {
  const { dimension, posterior, evaluations } = modes.target;
  const found = separate(modes);
  const seldom = found.filter((mode) => mode.arrivals.count < arrivals).length;
  if (seldom > 0)
    return {
      what: `was still finding new ones, and met ${seldom} of ${found.length} only once`,
      evaluations: 3 * evaluations,
    };
  const kinds = new Set(found.map((mode) => mode.arrivals)).size;
  if (posterior.isFormula || kinds < 2) return undefined;
  const fewest = Math.min(...found.map((mode) => mode.arrivals.count));
  const shortfall = (arrivals * SEARCH.narrowerInCode ** dimension) / fewest;
  if (shortfall <= 1) return undefined;
  return {
    what: `found ${found.length}, and cannot read code for narrower ones`,
    evaluations: shortfall * evaluations,
  };
}
