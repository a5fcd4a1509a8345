import { InputError } from "@is/math";
import type { Estimate } from "../contracts/estimate.js";
import { derive, shown } from "../diagnostics/verdict.js";
import { weightDiagnostics } from "../diagnostics/weights.js";
import { bareEstimate, NO_ESTIMATE } from "../estimators/from-fit.js";
import type { Tally } from "../tally/tally.js";
import { flagged } from "../warnings.js";
import { checkedSide, stepAt, tailProbability } from "./cdf.js";
import { affine, keptOutput, meanOf, reachOf } from "./derived.js";
import { sortedDraws, type Side } from "./sorted.js";

const NORMAL_975 = 1.959963984540054;

/** A step of a discrete quantile is ruled out only by this many standard errors of its probability. */
const DECISIVE = 4.5;
/** Values that differ by less than this share are one step, summed in different orders. */
const ROUNDING = 1e-12;

/** A quantile as the point beyond which, on one side, lies probability `tail`. */
interface Cut {
  readonly side: Side;
  readonly tail: number;
}

function cutAt(level: number, side: Side): Cut {
  if (!(level > 0 && level < 1))
    throw new InputError(`A level lies between 0 and 1, such as 0.99; got ${level}.`, ["level"]);
  return { side, tail: side === "upper" ? 1 - level : level };
}

function usualSide(level: number): Side {
  return level >= 0.5 ? "upper" : "lower";
}

/** Partial weights describe the tails on either side of 0, and nothing across it. */
function formFor(tally: Tally, output: number, level: number, form: Side): Side {
  if (tally.layout.normalization !== "partial") return form;
  const sorted = sortedDraws(tally, output);
  return sorted.massOf(0, sorted.countBelow(0)) >= level ? "lower" : "upper";
}

function outOfReach(estimate: Estimate, { side, tail }: Cut): Estimate {
  return flagged(
    estimate,
    "quantile-out-of-reach",
    "unreliable",
    `Too few draws lie around the point with probability ${shown(tail)} ` +
      `${side === "upper" ? "above" : "below"} it. Use more samples, or a less extreme level.`,
  );
}

/** Judges a quantile at an atom that no draw passes, by how much mass could lie unseen beyond it. */
function atLastAtom(tally: Tally, quantile: Estimate, beyond: Estimate, cut: Cut): Estimate {
  if (reachOf(beyond) < cut.tail) return quantile;
  if (beyond.interval || !(cut.tail * (weightDiagnostics(tally).ess ?? 0) > 3))
    return outOfReach(quantile, cut);
  return flagged(
    quantile,
    "last-atom",
    "caution",
    `No draw lies beyond ${quantile.value}, and the weights have no known bound, so the quantile ` +
      "is right only if the proposal covers all of the target. A defensive share, if you can set one, ensures that.",
  );
}

/**
 * Woodruff's (1952) interval: the tail probability's, carried back through the distribution
 * function. At an atom the two ends turn on different tails, the one without it and the one with.
 */
function quantileAt(tally: Tally, output: number, cut: Cut, leastReach: number): Estimate {
  const { side, tail } = cut;
  const sorted = sortedDraws(tally, output);
  const x = sorted.invert(side, tail);
  if (x === null) {
    const whole = meanOf(tally, output, () => 1);
    return outOfReach(derive(NO_ESTIMATE, [whole]), cut);
  }
  const [before, through] = [sorted.countBelow(x), sorted.countUpTo(x)];
  const isRest = tally.layout.normalization === "partial" && x === 0;
  const isAtom = through - before > 1 || isRest;
  const isLast = side === "upper" ? through === sorted.values.length : before === 0;
  const from = tailProbability(tally, output, { side, x, inclusive: true });
  const beyond = isAtom ? tailProbability(tally, output, { side, x, inclusive: false }) : from;

  const least = Math.max(leastReach, 3 * stepAt(tally, output, x));
  // A tail that holds every draw, or all the unseen rest, has no inner edge to be unsure of.
  const isWhole = side === "upper" ? before === 0 : through === sorted.values.length;
  const isCertain = isAtom && isWhole && (isRest || from.stdError === null);
  const endsAt = (stretch: number): (number | null)[] => {
    const [outward, inward] = [beyond, from].map((p) => stretch * Math.max(least, reachOf(p)));
    return [
      isAtom && isLast ? x : outward < tail ? sorted.invert(side, tail - outward) : null,
      isCertain ? x : innerEnd(tally, output, cut, inward),
    ];
  };
  const [outer, inner] = endsAt(1);

  const judge = isAtom && isLast ? (isCertain ? null : from) : beyond;
  const bare: Estimate = {
    ...bareEstimate(x),
    verdict: "ok",
    estimator: from.estimator,
    gain: judge?.gain,
    diagnostics: judge?.diagnostics,
  };
  const point = derive(bare, judge ? [judge] : []);
  if (outer === null || inner === null) return outOfReach(point, cut);

  const errors =
    beyond.stdError && leastReach === 0 ? reachOf(beyond) / beyond.stdError : NORMAL_975;
  let [ends, stdError] = [[outer, inner], 0];
  const staysAtX = (end: number): boolean => Math.abs(end - x) <= ROUNDING * Math.abs(x);
  if (isAtom && ends.some(staysAtX)) {
    // The next step is a whole step away however nearly it was chosen, so 95% is too weak a test.
    const extremes = [sorted.values.at(-1) ?? x, sorted.values.at(0) ?? x];
    if (side === "lower") extremes.reverse();
    const far = endsAt(DECISIVE / NORMAL_975).map((end, k) => end ?? extremes[k]);
    ends = ends.map((end, k) => (staysAtX(end) ? far[k] : end));
    stdError = Math.max(...far.map((end) => Math.abs(end - x))) / DECISIVE;
  }
  stdError = Math.max(stdError, Math.abs(ends[0] / 2 - ends[1] / 2) / Math.max(NORMAL_975, errors));
  const quantile: Estimate = {
    ...point,
    stdError,
    relativeError: x === 0 ? null : stdError / Math.abs(x),
    interval: [Math.min(...ends), Math.max(...ends)],
  };
  const bound = tally.layout.outputs[output].range?.[side === "upper" ? 1 : 0];
  if (isAtom && isLast && x !== bound) return atLastAtom(tally, quantile, beyond, cut);
  // With an atom, the tail that includes it decides the inner end, so its health counts too.
  if (judge === from || isCertain || quantile.verdict !== "ok") return quantile;
  return derive(quantile, [from]);
}

/** The end of a quantile's interval that faces the bulk of the distribution. */
function innerEnd(tally: Tally, output: number, { side, tail }: Cut, reach: number): number | null {
  if (reach === Infinity) return null;
  const sorted = sortedDraws(tally, output);
  const end = sorted.invert(side, tail + reach);
  if (end !== 0 || tally.layout.normalization !== "partial") return end;
  // The atom at 0 may be too small to stop at, or not be there at all.
  return sorted.invert(side === "upper" ? "lower" : "upper", 1 - tail - reach);
}

/**
 * The least x with P(output ≤ x) ≥ level. The `upper` form, the default from level 0.5 on, sums
 * weights from the top, and so needs good draws only in that tail (Hesterberg 1988, §1.2).
 * If the level is itself estimated, `levelError` is the standard error of P(output ≤ x) − level.
 */
export function weightedQuantile(
  tally: Tally,
  output: string | number,
  level: number,
  options: { readonly form?: Side; readonly levelError?: number } = {},
): Estimate {
  const index = keptOutput(tally, output);
  const form = checkedSide(options.form ?? usualSide(level), "form");
  const cut = cutAt(level, formFor(tally, index, level, form));
  return quantileAt(tally, index, cut, NORMAL_975 * (options.levelError ?? 0));
}

/**
 * The mean of the quantiles above `level` (`upper`, the default from level 0.5 on) or below it:
 * the expected shortfall. Its form q + E(output − q)⁺ / (1 − level) splits an atom at the quantile
 * q as it should, and is stationary in q, whose error drops out (Rockafellar and Uryasev 2002).
 */
export function tailMean(
  tally: Tally,
  output: string | number,
  level: number,
  options: { readonly side?: Side } = {},
): Estimate {
  const index = keptOutput(tally, output);
  const { side, tail } = cutAt(level, checkedSide(options.side ?? usualSide(level), "side"));
  const quantile = weightedQuantile(tally, index, level, { form: side });
  const { value: q } = quantile;
  if (q === null) return quantile;
  const sign = side === "upper" ? 1 : -1;
  const excess = meanOf(tally, index, (y) => Math.max(0, sign * (y - q)));
  if (excess.warnings.some(({ code }) => code === "no-hits"))
    return tally.layout.outputs[index].range?.includes(q) || quantile.verdict !== "ok"
      ? quantile
      : flagged(
          quantile,
          "last-atom",
          "caution",
          `No draw lies beyond ${q}. If the output can pass that on rare occasions, the tail ` +
            "mean lies further out. Use more samples, or if you can set the proposal, aim it there.",
        );
  return derive(affine(excess, sign / tail, q), [quantile]);
}
