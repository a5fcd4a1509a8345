import { InputError, LOG_HALF, logAdd, logComplement, logSubtract, nextDouble } from "@is/math";
import type { Distribution } from "../contracts/density.js";
import { asLifted, lift } from "./lifting/define.js";
import type { Lifted } from "./lifting/definition.js";
import { requireNumber } from "./parameters.js";

/** When two log tails are closer than this, their difference has lost digits. */
const CANCELLING = 1e-3;
/** Past this log probability the kept part's tails, which are differences of logs, lose accuracy. */
const FARTHEST = -1e6;

/** The mass of [a, b] by three-point Gauss–Legendre, if the density is nearly flat there. */
function logSliver(base: Lifted, a: number, b: number): number | undefined {
  const width = b - a;
  const at = (share: number): number => base.logPdf(a + width * share);
  const centre = at(0.5);
  if (!(Math.abs(at(0) - centre) + Math.abs(at(1) - centre) < 0.02)) return undefined;
  const offset = Math.sqrt(0.15);
  const sides = Math.exp(at(0.5 - offset) - centre) + Math.exp(at(0.5 + offset) - centre);
  return centre + Math.log(width) + Math.log((8 + 5 * sides) / 18);
}

/** log P(a < X ≤ b), from whichever tail is smaller. */
function logMassBetween(base: Lifted, a: number, b: number): number {
  if (a >= b) return -Infinity;
  const aboveA = base.logTail(a, true);
  const [outer, inner] =
    aboveA < LOG_HALF
      ? [aboveA, base.logTail(b, true)]
      : [base.logTail(b, false), base.logTail(a, false)];
  const cancels = !base.discrete && outer - inner < CANCELLING;
  return (cancels ? logSliver(base, a, b) : undefined) ?? logSubtract(outer, inner);
}

/** The least and greatest possible values within the bounds, and the list of them if there is one. */
function keptPart(
  base: Lifted,
  lower: number,
  upper: number,
): { low: number; high: number; values?: number[] } {
  const [low, high] = [Math.max(lower, base.support[0]), Math.min(upper, base.support[1])];
  if (!base.discrete) return { low, high };
  if (!base.values) return { low: Math.ceil(low), high: Math.floor(high) };
  const values = base.values.filter((x) => x >= low && x <= high);
  return { low: values[0] ?? Infinity, high: values.at(-1) ?? -Infinity, values };
}

/** The distribution given that lower ≤ X ≤ upper. The kept part may lie far out in a tail. */
export function truncate(
  distribution: Distribution,
  { lower = -Infinity, upper = Infinity }: { lower?: number; upper?: number },
): Distribution {
  requireNumber("lower", lower, "a number below infinity", () => lower < Infinity);
  const { discrete, family } = distribution;
  requireNumber("upper", upper, `${discrete ? "at least" : "above"} lower (${lower})`, () =>
    discrete ? upper >= lower : upper > lower,
  );
  if (lower <= distribution.support[0] && upper >= distribution.support[1]) return distribution;

  const base = asLifted(distribution);
  const { low, high, values } = keptPart(base, lower, upper);
  const start = discrete && low > -Infinity ? nextDouble(low, -1) : low;
  const logMass = logMassBetween(base, start, high);
  const [logBefore, logAfter] = [base.logTail(start, false), base.logTail(high, true)];
  if (!(logMass > FARTHEST)) {
    const amount =
      logMass === -Infinity ? "no probability" : "too little probability to compute with";
    const message = `lower (${lower}) and upper (${upper}) leave this ${family} distribution ${amount}. Widen them.`;
    throw new InputError(message, [logBefore > LOG_HALF ? "lower" : "upper"]);
  }

  function guess(logP: number, isUpper: boolean): number {
    const [logNear, logFar] = [logP + logMass, logComplement(logP) + logMass];
    const below = logAdd(logBefore, isUpper ? logFar : logNear);
    const above = logAdd(logAfter, isUpper ? logNear : logFar);
    const [end, logOutside] = isUpper ? [high, logAfter] : [low, logBefore];
    if (!discrete && logNear < logOutside - 20) {
      // Too close to a bound for the base's tail to tell apart: the density is flat there.
      const x = end + (isUpper ? -1 : 1) * Math.exp(logNear - base.logPdf(end));
      return x === end ? nextDouble(end, isUpper ? -1 : 1) : x;
    }
    return base.invertLogTail(Math.min(below, above), above < below);
  }

  const logShare = (x: number, isUpper: boolean): number =>
    (isUpper ? logMassBetween(base, x, high) : logMassBetween(base, start, x)) - logMass;
  const [least, greatest] = [low > base.support[0], high < base.support[1]];
  return {
    ...lift({
      family,
      discrete,
      values,
      guess,
      parameters: {
        ...base.parameters,
        ...(least && { lower: low }),
        ...(greatest && { upper: high }),
      },
      support: [low, high],
      logPdf: (x) => base.logPdf(x) - logMass,
      logTail(x, isUpper) {
        const share = logShare(x, isUpper);
        return share > -0.1 ? logComplement(logShare(x, !isUpper)) : share;
      },
    }),
    addLogDensity(points, sum) {
      distribution.addLogDensity(points, sum);
      const [column] = points;
      for (let i = 0; i < column.length; i++) {
        sum[i] = column[i] < low || column[i] > high ? -Infinity : sum[i] - logMass;
      }
    },
  };
}
