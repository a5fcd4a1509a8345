import { clamp, invertTail, LOG_HALF, logComplement, logNormalCdf } from "@is/math";
import { CurveTable } from "./curve-table.js";
import {
  lazy,
  type Inverse,
  type Lifted,
  type ScalarDefinition,
  type Scalars,
} from "./definition.js";
import { keepWithin } from "./drawable.js";

/** Inverts a continuous distribution by the best means that its definition offers. */
export function continuousInverse(
  definition: ScalarDefinition,
  scalars: Scalars,
  drawable: Lifted["drawable"],
): Inverse {
  const [low, high] = scalars.support;
  const givenQuantile = (upper: boolean) =>
    upper ? definition.upperQuantile : definition.quantile;

  function invertLogTail(logP: number, upper: boolean): number {
    if (logP > LOG_HALF) [logP, upper] = [logComplement(logP), !upper];
    if (Number.isNaN(logP)) return logP;
    if (logP === -Infinity) return upper ? high : low;
    if (definition.invertLogTail) return clamp(definition.invertLogTail(logP, upper), low, high);
    const given = givenQuantile(upper);
    if (given && logP > -708) return clamp(given(Math.exp(logP)), low, high);
    return invertTail(scalars, logP, upper, definition.guess?.(logP, upper) ?? NaN);
  }

  const table = lazy(
    () =>
      new CurveTable((z) => clamp(invertLogTail(logNormalCdf(-Math.abs(z)), z > 0), ...drawable())),
  );

  return {
    invertLogTail,
    quantile(p, upper) {
      const given = givenQuantile(upper);
      if (given) return clamp(given(p), low, high);
      return p > 0.5 ? invertLogTail(Math.log(1 - p), !upper) : invertLogTail(Math.log(p), upper);
    },
    fromNormal(normals, out) {
      table().map(normals, out);
      keepWithin(drawable(), out);
    },
  };
}
