import {
  createColumns,
  estimateOutput,
  InputError,
  logNormalCdf,
  warned,
  type Estimate,
  type Tally,
} from "@is/core";
import { logSumExp, norm } from "@is/math";
import type { Model } from "../model.js";
import { warning } from "../warnings.js";
import { standIn, undefinedOutput } from "./count.js";
import { search, type Sighting } from "./lookout.js";

/** Undefined points are negligible up to this share of the probability that the estimate rests on. */
const NEGLIGIBLE = 1e-3;
/** They leave the verdict alone up to this share of the standard error. */
const HARMLESS = 0.1;
const MAX_SHOWN = 12;

/** What an output gives at a sighting, and the point in the user's terms; null if it is defined there. */
function witness(
  model: Model,
  output: number,
  sighting: Sighting | null,
): { value: number | string; point: string } | null {
  if (!sighting) return null;
  const { joint, labels } = model.variables;
  const normals = sighting.map((z) => Float64Array.of(z));
  const points = createColumns(labels.length, 1);
  const out = createColumns(model.evaluator.outputs.length, 1);
  joint.fromNormals(normals, points);
  // The budget is spent, so the user's code is not run again.
  const { codeCost } = model.evaluator;
  if (!codeCost) model.evaluator.evaluate(points, out);
  const value = codeCost ? "NaN or an infinity" : out[output][0];
  if (Number.isFinite(value)) return null;
  // Of many inputs, the most unusual are the likeliest cause.
  const shown = [...labels.keys()]
    .sort((a, b) => Math.abs(sighting[b]) - Math.abs(sighting[a]))
    .slice(0, MAX_SHOWN)
    .sort((a, b) => a - b)
    .map((j) => `${labels[j]} = ${Number(points[j][0].toPrecision(6))}`);
  const more =
    labels.length > shown.length ? ` (and ${labels.length - shown.length} more inputs)` : "";
  return { value, point: shown.join(", ") + more };
}

/**
 * log10 of mean² / mean square. This is an event's probability, and for any other output a lower
 * bound on the probability that it is not 0 (Cauchy–Schwarz), whatever its units.
 */
function log10Footing({ log10 }: Estimate, tally: Tally, output: number, isEvent: boolean): number {
  if (log10 === null) return -Infinity;
  if (isEvent) return log10;
  const logSquares = logSumExp(
    Float64Array.from(tally.outputs[output].strata, (m) => m.logSquares + m.weightScale),
  );
  return Math.min(0, 2 * log10 - (logSquares - Math.log(tally.count)) / Math.LN10);
}

const formatted = (log10: number): string =>
  log10 > -300
    ? String(Number((10 ** Math.min(log10, 0)).toPrecision(2)))
    : `1e${Math.round(log10)}`;

/**
 * Refuses an estimate whose formula is undefined too often, and warns if it is so at all.
 * `sighting` is the pilot's, which matters because a learnt proposal avoids such points.
 */
export function judgeUndefined(
  estimate: Estimate,
  {
    model,
    output,
    tally,
    sighting,
  }: { model: Model; output: number; tally: Tally; sighting: Sighting | null },
): Estimate {
  const { outputs, paths, event } = model.evaluator;
  const counted = estimateOutput(tally, undefinedOutput(outputs[output].name), {
    estimator: "integration",
  }).log10;
  const seen = witness(model, output, sighting);
  // With no such draw, take the half-space beyond the pilot's point.
  const log10 = counted ?? (seen && sighting && logNormalCdf(-norm(sighting)) / Math.LN10);
  if (log10 === null) return estimate;

  const example = seen ?? witness(model, output, search(model, output));
  const evidence =
    `The formula gives ${example ? `${example.value} at ${example.point}` : "NaN or an infinity at some points"}. ` +
    `Such points have a probability of about ${formatted(log10)}`;
  const remedy =
    "Truncate a variable with lower or upper, or guard the formula, as in x > 0 ? sqrt(x) : 0.";
  const share = 10 ** (log10 - log10Footing(estimate, tally, output, event !== undefined));
  if (share > NEGLIGIBLE)
    throw new InputError(`${evidence}, too much to ignore. ${remedy}`, paths[output]);

  // An infinity may stand for a value large enough to matter however rare it is.
  const harmless =
    Number.isNaN(example?.value) && share <= HARMLESS * (estimate.relativeError || 1);
  const treatment = event ? "outside the event" : standIn(outputs[output]);
  return warned(
    estimate,
    warning(
      "undefined-points",
      harmless ? "ok" : "caution",
      `${evidence}, which is negligible beside the estimate, and count as ${treatment}. ${remedy}`,
    ),
  );
}
