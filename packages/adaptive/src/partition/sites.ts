import type { Pilot } from "@is/core";
import { largest, logSumExp, sumOf } from "@is/math";
import { askColumns } from "../columns.js";
import type { PartitionProblem } from "./types.js";

/** What is known at one point. */
export interface Site {
  readonly x: number;
  readonly values: readonly number[];
  /** The log of each curve: first the target's density p, then |f|·p for each output f. */
  readonly logs: readonly number[];
  /** A curve was NaN or infinite here. It counts as 0, and the audit says if that may matter. */
  readonly broken: boolean;
}

export function* sitesAt(problem: PartitionProblem, points: readonly number[]): Pilot<Site[]> {
  if (points.length === 0) return [];
  const [logDensity, ...out] = yield* askColumns(problem.outputs + 1, points.length, (fresh) =>
    problem.evaluate(Float64Array.from(points), fresh[0], fresh.slice(1)),
  );
  return points.map((x, i) => {
    const log = logDensity[i];
    const values = out.map((column) => column[i]);
    const logs = [log, ...values.map((value) => log + Math.log(Math.abs(value)))];
    return {
      x,
      values: values.map((value) => (Number.isFinite(value) ? value : 0)),
      logs: logs.map((value) => (value < Infinity ? value : -Infinity)),
      broken: log !== -Infinity && logs.some((value) => !(value < Infinity)),
    };
  });
}

/** The log of each site's weight in the trapezoid rule. */
export const logSpans = (sites: readonly Site[]): number[] =>
  sites.map((site, i) => Math.log(((sites[i + 1] ?? site).x - (sites[i - 1] ?? site).x) / 2));

/** The log of the integral of a curve, given its log at each site. */
export const logIntegral = (sites: readonly Site[], logOf: (site: Site) => number): number =>
  logSumExp(logSpans(sites).map((span, i) => span + logOf(sites[i])));

/** Each gap's share of a curve's integral by the trapezoid rule; all 0 if the curve is. */
export function gapShares(sites: readonly Site[], logOf: (site: Site) => number): number[] {
  const logs = sites.map(logOf);
  const peak = largest(logs);
  const heights = logs.map((log) => (log === -Infinity ? 0 : Math.exp(log - peak)));
  const areas = sites.slice(1).map(({ x }, i) => (x - sites[i].x) * (heights[i] + heights[i + 1]));
  const whole = sumOf(areas);
  return whole > 0 ? areas.map((area) => area / whole) : areas;
}
