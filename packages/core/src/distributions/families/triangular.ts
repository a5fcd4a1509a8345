import type { Distribution } from "../../contracts/density.js";
import { logComplement } from "@is/math";
import { defineDistribution } from "../lifting/define.js";
import { requireInterval, requireNumber } from "../parameters.js";

export function triangular({
  min,
  mode,
  max,
}: {
  min: number;
  mode: number;
  max: number;
}): Distribution {
  requireInterval(min, max);
  requireNumber("mode", mode, `from min (${min}) to max (${max})`, (x) => x >= min && x <= max);
  const width = max - min;
  // The triangle's area on each side of the mode. Lengths below are shares of the width.
  const [left, right] = [(mode - min) / width, (max - mode) / width];

  /** The log area within `distance` of one end, whose side has area `near`. */
  function logArea(distance: number, rest: number, near: number, far: number): number {
    if (distance <= near) return 2 * Math.log(distance) - Math.log(near);
    return Math.log(near + (distance - near) * (1 + rest / far));
  }

  function distanceFor(logP: number, near: number, far: number): number {
    const p = Math.exp(logP);
    if (logP <= Math.log(near)) return Math.exp(logP / 2) * Math.sqrt(near);
    return (near + p * far) / (1 + Math.sqrt(far * (1 - p)));
  }

  return defineDistribution({
    family: "triangular",
    parameters: { min, mode, max },
    support: [min, max],
    logPdf(x) {
      if (x === mode) return Math.log(2 / width);
      return (
        Math.log(2 / width) +
        Math.log(x < mode ? (x - min) / (mode - min) : (max - x) / (max - mode))
      );
    },
    logTail(x, upper) {
      const [fromMin, fromMax] = [(x - min) / width, (max - x) / width];
      const below = logArea(fromMin, fromMax, left, right);
      const above = logArea(fromMax, fromMin, right, left);
      const smaller = Math.min(below, above);
      return above < below === upper ? smaller : logComplement(smaller);
    },
    invertLogTail: (logP, upper) =>
      upper
        ? max - width * distanceFor(logP, right, left)
        : min + width * distanceFor(logP, left, right),
  });
}
