import { LOG_HALF, logComplement, logNormalCdf } from "@is/math";
import { lazy, type Inverse, type ScalarDefinition, type Scalars } from "./definition.js";
import { StepTable } from "./step-table.js";

/** The table covers |z| up to the first of these that needs no more than `MOST_STEPS` values. */
const REACHES = [38, 8, 4, 1];
const MOST_STEPS = 40_000;
/** A cdf that is exactly p, such as ½, must not miss it by rounding. */
const SLACK = 1e-13;

/** The least whole number of [first, last] that passes: strides that double, then bisection. */
function leastPassing(
  passes: (k: number) => boolean,
  first: number,
  last: number,
  start: number,
): number {
  let [failing, passing] = [first - 1, last];
  let k = Math.min(Math.max(Number.isFinite(start) ? Math.round(start) : 0, first), last);
  for (let stride = 1; ; stride *= 2) {
    const passed = passes(k);
    if (passed) passing = k;
    else failing = k;
    k += passed ? -stride : stride;
    if (!(k > failing && k < passing)) k = Math.floor(failing / 2 + passing / 2);
    if (!(k > failing && k < passing)) return passing;
  }
}

/** Inverts a discrete distribution by search, and for batches by a table of its steps. */
export function discreteInverse({ values, guess }: ScalarDefinition, scalars: Scalars): Inverse {
  const [first, last] = values ? [0, values.length - 1] : scalars.support;
  const valueAt = (k: number): number => (values ? values[k] : k);
  const search = (passes: (x: number) => boolean, logP: number, upper: boolean): number =>
    leastPassing(
      (k) => passes(valueAt(k)),
      first,
      last,
      values || !guess ? NaN : guess(logP, upper),
    );

  function indexOf(logP: number, upper: boolean): number {
    if (logP > LOG_HALF) [logP, upper] = [logComplement(logP), !upper];
    if (logP === -Infinity) return upper ? last : first;
    const passes = (x: number): boolean =>
      upper ? scalars.logTail(x, true) <= logP : scalars.logTail(x, false) >= logP;
    return search(passes, logP, upper);
  }

  const indexAt = (z: number): number => indexOf(logNormalCdf(-Math.abs(z)), z > 0);
  const exact = (z: number): number => (Number.isNaN(z) ? z : valueAt(indexAt(z)));

  const table = lazy(() => {
    for (const reach of REACHES) {
      const start = indexAt(-reach);
      const length = indexAt(reach) - start + 1;
      if (length > MOST_STEPS && !values) continue;
      const steps = Float64Array.from({ length }, (_, k) => valueAt(start + k));
      return new StepTable(scalars, steps, reach, exact);
    }
    return new StepTable(scalars, Float64Array.of(exact(0)), 0, exact);
  });

  return {
    invertLogTail: (logP, upper) => valueAt(indexOf(logP, upper)),
    quantile(p, upper) {
      const slack = SLACK * Math.min(p, 1 - p);
      const passes = (x: number): boolean =>
        upper ? scalars.survival(x) <= p + slack : scalars.cdf(x) >= p - slack;
      return valueAt(search(passes, Math.log(p), upper));
    },
    fromNormal: (normals, out) => table().map(normals, out),
  };
}
