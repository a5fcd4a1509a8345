// A ratio of densities is the same in any coordinates. So where the target and every part of the
// proposal are of one family, draws are made and weighed in the variable that is simplest for it.
import { expInto, MOST_EXPONENT, scaledPower, type Points } from "@is/math";
import type { Density, Distribution, Proposal } from "../contracts/density.js";
import { exponential } from "../distributions/families/exponential.js";
import { normal } from "../distributions/families/normal.js";
import { logWeights, type LogWeight } from "../proposals/log-weights.js";
import { mixture } from "../proposals/mixture.js";
import { factorsOf, product } from "../proposals/product.js";

/** One coordinate's laws in a simpler variable, the target's first, and the way back from it. */
interface Substitution {
  readonly laws: readonly Distribution[];
  readonly restore: (values: Float64Array) => void;
}

const isModerate = (x: number): boolean => x > 1e-100 && x < 1e100;

/** Applies `convert` once to each distinct law, as a law that two parts share cancels in their ratio. */
function converted(
  laws: readonly Distribution[],
  convert: (parameters: Record<string, number>) => Distribution | undefined,
): Distribution[] | undefined {
  const made = new Map(
    [...new Set(laws)].map((law) => [law, convert(law.parameters as Record<string, number>)]),
  );
  const all = laws.flatMap((law) => made.get(law) ?? []);
  return all.length === laws.length ? all : undefined;
}

/** The log of a lognormal is normal. */
function ofLognormals(originals: readonly Distribution[]): Substitution | undefined {
  const laws = converted(originals, ({ meanLog: mean, sdLog: sd }) =>
    Math.abs(mean) + 40 * sd < 700 ? normal({ mean, sd }) : undefined,
  );
  return laws && { laws, restore: (values) => expInto(values, values) };
}

/** (x/scale)ˢʰᵃᵖᵉ is exponential under every Weibull of that shape. */
function ofWeibulls(originals: readonly Distribution[]): Substitution | undefined {
  const { shape, scale } = originals[0].parameters as Record<string, number>;
  if (1 / shape > MOST_EXPONENT) return undefined;
  const laws = converted(originals, (own) => {
    const rate = (scale / own.scale) ** shape;
    const isKindred = own.shape === shape && isModerate(own.scale) && isModerate(rate);
    return isKindred ? exponential({ rate }) : undefined;
  });
  return laws && { laws, restore: scaledPower(1 / shape, scale) };
}

/** Substitutions apply only where no draw could leave the range of doubles. */
function substitutionFor(laws: readonly Distribution[]): Substitution | undefined {
  const { family } = laws[0];
  if (!laws.every((law) => law.family === family && law.support[0] === 0)) return undefined;
  if (!laws.every((law) => law.support[1] === Infinity)) return undefined;
  if (family === "lognormal") return ofLognormals(laws);
  return family === "weibull" ? ofWeibulls(laws) : undefined;
}

/** A proposal's parts and its joint weight, on points that `restore` then turns into the real ones. */
export interface Weighing {
  readonly parts: readonly Proposal[];
  readonly weigh: LogWeight;
  readonly restore: (points: Points) => void;
}

/** The quickest way to draw from `parts` and weigh to `target`, if all are products. */
export function kindredWeighing(
  target: Density,
  parts: readonly { readonly share: number; readonly proposal: Proposal }[],
): Weighing | undefined {
  const rows = [target, ...parts.map(({ proposal }) => proposal)].map(factorsOf);
  if (!rows.every((row) => row !== undefined)) return undefined;
  const columns = rows[0].map((_, j) => rows.map((row) => row[j]));
  const substitutions: (Substitution | undefined)[] = [];
  columns.forEach((laws, j) => {
    // The entries of a vector share their laws, and so a substitution.
    const isRepeat = j > 0 && laws.every((law, k) => law === columns[j - 1][k]);
    substitutions.push(isRepeat ? substitutions[j - 1] : substitutionFor(laws));
  });
  const [simpleTarget, ...simpleParts] = rows.map((row, k) =>
    product(row.map((law, j) => substitutions[j]?.laws[k] ?? law)),
  );
  const whole = mixture(simpleParts.map((proposal, k) => ({ share: parts[k].share, proposal })));
  const isNeverNegative = (j: number): boolean => columns[j].every((law) => law.support[0] >= 0);
  return {
    parts: simpleParts,
    weigh: logWeights(simpleTarget, whole, isNeverNegative),
    restore: (points) => substitutions.forEach((each, j) => each?.restore(points[j])),
  };
}
