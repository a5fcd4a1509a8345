// Limit states that bend towards the origin, away from it, or both.
import { chiSquare, normalSurvival, poisson } from "@is/core";
import { sumOf } from "@is/math";
import { listOf, rounded } from "../dice.js";
import { integrate, overNormal } from "../exact/quadrature.js";
import { event, passing, total, type Families } from "../family.js";
import { STANDARD } from "../laws.js";

export const curved: Families = {
  paraboloid(dice) {
    const size = dice.size(1, 40);
    const bend = dice.flip() ? dice.scale(0.02, 0.2) : -dice.scale(0.02, 1);
    const squares = chiSquare({ df: size });
    const radial = (r: number): number => 2 * r * Math.exp(squares.logPdf(r * r));
    return passing(
      {
        variables: { z: STANDARD, y: { ...STANDARD, size } },
        formula: `z + ${bend} * sum(y^2)`,
        code: ({ z, y }) => z + bend * total(y, (value) => value ** 2),
      },
      ">",
      (t) => integrate((r) => radial(r) * normalSurvival(t - bend * r * r), 1e-12, 20),
      dice.rarity(),
    );
  },

  // A noncentral chi-square is a Poisson mixture of central ones.
  "off-centre-sphere"(dice) {
    const [size, centre] = [dice.size(2, 20), dice.scale(0.1, 1.2)];
    const mixing = poisson({ rate: (size * centre ** 2) / 2 });
    const parts = listOf(120, (k) => chiSquare({ df: size + 2 * k }));
    return passing(
      {
        variables: { x: { ...STANDARD, size } },
        formula: `sum((x - ${centre})^2)`,
        code: ({ x }) => total(x, (value) => (value - centre) ** 2),
      },
      ">",
      (t) => sumOf(parts.map((part, k) => Math.exp(mixing.logPdf(k)) * part.survival(t))),
      dice.rarity(),
    );
  },

  // A narrow band of the distance from the origin, as when a resonance must be met closely.
  "thin-shell"(dice) {
    const size = dice.size(1, 4);
    const squares = chiSquare({ df: size });
    const radius = rounded(Math.sqrt(squares.upperQuantile(dice.rarity())), 4);
    const half = dice.scale(0.003, 0.1);
    return event(
      {
        variables: { x: { ...STANDARD, size } },
        formula: `abs(sqrt(sum(x^2)) - ${radius}) < ${half}`,
        code: ({ x }) => Math.abs(Math.sqrt(total(x, (value) => value ** 2)) - radius) - half,
      },
      squares.survival((radius - half) ** 2) - squares.survival((radius + half) ** 2),
    );
  },

  ripples(dice) {
    const [height, pace, slope] = [dice.between(0.3, 1.5), dice.between(1, 5), dice.between(0, 1)];
    const wave = (y: number): number => height * Math.sin(pace * y) + slope * y;
    return passing(
      {
        variables: { z: STANDARD, y: STANDARD },
        formula: `z + ${height} * sin(${pace} * y) + ${slope} * y`,
        code: ({ z, y }) => z + wave(y),
      },
      ">",
      (t) => overNormal((y) => normalSurvival(t - wave(y))),
      dice.rarity(),
    );
  },

  // Given y, the quantity is normal.
  saddle(dice) {
    const twist = dice.scale(0.05, 0.6);
    return passing(
      {
        variables: { z: STANDARD, x: STANDARD, y: STANDARD },
        formula: `z + ${twist} * x * y`,
        code: ({ z, x, y }) => z + twist * x * y,
      },
      ">",
      (t) => overNormal((y) => normalSurvival(t / Math.hypot(1, twist * y))),
      dice.rarity(),
    );
  },
};
