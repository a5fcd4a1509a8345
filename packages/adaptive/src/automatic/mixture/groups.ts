import { sumOf } from "@is/math";
import type { Members } from "../../population/mixture.js";

/** A moment of each coordinate, and the variance of the terms that it averages. */
interface Moment {
  readonly values: Float64Array;
  readonly variances: Float64Array;
}

function momentsOf({ points, weights }: Members): Moment[] {
  const [first, second, fourth] = [0, 1, 2].map(() => new Float64Array(points.length));
  points.forEach((column, j) => {
    for (let i = 0; i < column.length; i++) {
      const square = column[i] * column[i];
      first[j] += weights[i] * column[i];
      second[j] += weights[i] * square;
      fourth[j] += weights[i] * square * square;
    }
  });
  return [
    { values: first, variances: second.map((x, j) => x - first[j] ** 2) },
    { values: second, variances: fourth.map((x, j) => x - second[j] ** 2) },
  ];
}

/** Where a sequence is best cut in two, and the sum of squares that the cut explains. */
function changePoint(values: readonly number[]): { at: number; gain: number } {
  const mean = sumOf(values) / values.length;
  let best = { at: 0, gain: 0 };
  for (let at = 1, excess = 0; at < values.length; at++) {
    excess += values[at - 1] - mean;
    const gain = (excess * excess * values.length) / (at * (values.length - at));
    if (gain > best.gain) best = { at, gain };
  }
  return best;
}

/** Two parts of a group that differ in a moment by more than noise, if there are any. */
function split(group: number[], moment: Moment, size: number): number[][] | undefined {
  const count = group.length;
  const values = group.map((j) => moment.values[j]);
  const mean = sumOf(values) / count;
  const spread = sumOf(values.map((x) => (x - mean) ** 2)) / (count - 1);
  const noise = (sumOf(group.map((j) => moment.variances[j])) / count + spread) / size;

  // The entries of a vector are neighbours, so a cut in the given order needs little evidence.
  const { at, gain } = changePoint(values);
  const unexplained = Math.max(noise, spread - gain / (count - 1));
  if (gain > (2 * Math.log(count) + 8) * unexplained) return [group.slice(0, at), group.slice(at)];

  if (!(spread > noise * (2 + 6 / Math.sqrt(count - 1)))) return undefined;
  const sorted = group.toSorted((a, b) => moment.values[a] - moment.values[b]);
  const cut = changePoint(sorted.map((j) => moment.values[j])).at;
  if (cut === 0) return undefined;
  return [sorted.slice(0, cut), sorted.slice(cut)].map((part) => part.sort((a, b) => a - b));
}

/** Groups of coordinates that the points cannot tell apart, and that may so share one fit. */
export function alikeCoordinates(members: Members): number[][] {
  const [first, second] = momentsOf(members);
  const groups: number[][] = [];
  const open = [[...members.points.keys()]];
  for (let group = open.pop(); group; group = open.pop()) {
    const parts =
      group.length > 1 && (split(group, first, members.size) ?? split(group, second, members.size));
    if (parts) open.push(...parts);
    else groups.push(group);
  }
  return groups;
}
