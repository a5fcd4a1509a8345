// Events with a mirror image, or with a second mode that the slope at the origin does not show.
import { normalCdf, normalQuantile, normalSurvival } from "@is/core";
import { dot, norm } from "@is/math";
import { listOf, rounded, type Dice } from "../dice.js";
import { anyOf } from "../exact/counts.js";
import { overNormal } from "../exact/quadrature.js";
import { event, passing, total, written, type Families, type Posed } from "../family.js";
import { STANDARD } from "../laws.js";

/** A half-plane, and across the origin a disc that does not touch it. */
function halfPlaneAndDisc(dice: Dice, radius: number, steepness = 1): Posed {
  const aim = dice.rarity();
  const limit = rounded(-normalQuantile(aim / 2), 4);
  const centre = rounded(limit + radius - dice.between(0.2, 0.6), 4);
  function chord(angle: number): number {
    const half = radius * Math.cos(angle);
    return normalCdf(half - centre) - normalCdf(-half - centre);
  }
  const disc = overNormal((y) => chord(Math.asin(Math.min(1, y / radius))), 0, radius);
  return event(
    {
      variables: { x: STANDARD, y: STANDARD },
      formula: `min(${limit} - x, ${steepness} * (hypot(x + ${centre}, y) - ${radius})) < 0`,
      code: ({ x, y }) => Math.min(limit - x, steepness * (Math.hypot(x + centre, y) - radius)),
    },
    normalSurvival(limit) + 2 * disc,
  );
}

export const modes: Families = {
  mirror(dice) {
    const weights = listOf(dice.size(2, 60), () => dice.between(0.3, 2));
    const sd = norm(weights);
    const offset = dice.flip() ? 0 : rounded(sd * dice.between(0, 0.2));
    const isSquared = dice.flip();
    const inner = `dot(x, ${written(weights)}) + ${offset}`;
    return passing(
      {
        variables: { x: { ...STANDARD, size: weights.length } },
        formula: isSquared ? `(${inner})^2` : `abs(${inner})`,
        code: ({ x }) => Math.abs(dot(x, weights) + offset) ** (isSquared ? 2 : 1),
      },
      ">",
      (t) => {
        const reach = Math.max(0, t) ** (isSquared ? 0.5 : 1);
        return normalSurvival((reach - offset) / sd) + normalSurvival((reach + offset) / sd);
      },
      dice.rarity(),
    );
  },

  // The sum and the difference of two standard normals are independent.
  "four-corners"(dice) {
    const size = dice.size(1, 10);
    return passing(
      {
        variables: { x: { ...STANDARD, size }, y: { ...STANDARD, size } },
        formula: "abs(sum(x)) + abs(sum(y))",
        code: ({ x, y }) => Math.abs(total(x)) + Math.abs(total(y)),
      },
      ">",
      (t) => {
        const p = 2 * normalSurvival(Math.max(0, t) / Math.sqrt(2 * size));
        return anyOf([p, p]);
      },
      dice.rarity(),
    );
  },

  "steep-second-mode"(dice) {
    const [aim, size, pace] = [dice.rarity(), dice.size(1, 20), dice.between(2, 6)];
    const limit = rounded(-normalQuantile(aim / 2), 4);
    const onset = rounded(
      -normalQuantile((aim / 2) * dice.scale(0.3, 3)) - Math.log(limit) / pace,
      4,
    );
    const surge = (y: number): number => Math.exp(pace * (y - onset));
    return event(
      {
        variables: { x: { ...STANDARD, size }, y: STANDARD },
        formula: `sum(x) / sqrt(${size}) + exp(${pace} * (y - ${onset})) > ${limit}`,
        code: ({ x, y }) => limit - total(x) / Math.sqrt(size) - surge(y),
      },
      overNormal((y) => normalSurvival(limit - surge(y))),
    );
  },

  island: (dice) => halfPlaneAndDisc(dice, dice.between(0.6, 1.5)),

  // So small that a draw seldom lands in it, and so steep that the origin does not feel it.
  pocket: (dice) => halfPlaneAndDisc(dice, dice.between(0.1, 0.4), dice.between(1.5, 3)),
};
