import { InputError, logAdd, normaliseInto } from "@is/math";
import { largestOf } from "../diagnostics/pareto.js";
import { eachDraw } from "../estimators/observations.js";
import { sharesOf } from "../tally/layout.js";
import type { Tally } from "../tally/tally.js";
import { andersonDarling } from "./anderson-darling.js";

const FEWEST_GROUPS = 8;

/** The search gives up once its tests have read this many group means: a few seconds' work. */
const MOST_WORK = 1e7;

interface Groups {
  readonly count: number;
  /** Each draw's group. */
  readonly of: Int32Array;
  /** The log of each draw's part in its group's mean. */
  readonly logMass: Float64Array;
}

/**
 * About √n groups, in the order drawn. Each takes an even part of every stratum, and only whole
 * blocks, so that the group means are independent and alike.
 */
function groupsOf(tally: Tally): Groups {
  const { blockSize = 1 } = tally.layout;
  const units = tally.outputs[0].strata.map(({ count }) => count / blockSize);
  const count = Math.min(Math.round(Math.sqrt(tally.count)), ...units);
  if (count < FEWEST_GROUPS)
    throw new InputError(
      `The search for a bound needs ${FEWEST_GROUPS} independent groups of draws, and this run ` +
        `makes ${count}. Use more samples, or give a fixed bound.`,
      ["estimator"],
    );
  const shares = sharesOf(tally.layout);
  const groups = { count, of: new Int32Array(tally.count), logMass: new Float64Array(tally.count) };
  const start = (group: number, h: number): number => Math.ceil((group * units[h]) / count);
  eachDraw(tally, (draw, h, observation) => {
    const group = (groups.of[draw] = Math.floor((observation * count) / units[h]));
    groups.logMass[draw] = Math.log(shares[h] / (start(group + 1, h) - start(group, h)));
  });
  return groups;
}

/**
 * The log of the greatest bound under which the group means of the weights pass for normal (Yu, Lu
 * and Li, §4), or null if none does. Passing is not monotone in the bound, so every one is tried.
 */
export function searchBound(tally: Tally, logs: Float64Array, critical: number): number | null {
  const groups = groupsOf(tally);
  const mostCut = Math.floor(Math.min(logs.length / 2, MOST_WORK / groups.count));
  const floor = largestOf(logs, mostCut + 1)[0];
  const logMeans = new Float64Array(groups.count).fill(-Infinity);
  const add = (row: number): number => {
    const before = logMeans[groups.of[row]];
    logMeans[groups.of[row]] = logAdd(before, logs[row] + groups.logMass[row]);
    return before;
  };
  const candidates: number[] = [];
  for (let row = 0; row < logs.length; row++)
    if (logs[row] > floor) candidates.push(row);
    else add(row);
  candidates.sort((a, b) => logs[a] - logs[b]);
  // Restoring each mean as it was, not subtracting, keeps a huge weight from wiping out the rest.
  const without = candidates.map(add);

  const means = new Float64Array(groups.count);
  const passes = (): boolean =>
    normaliseInto(logMeans, means) > -Infinity && andersonDarling(means) <= critical;
  let tried = Infinity;
  for (let k = candidates.length - 1; k >= 0; k--) {
    const row = candidates[k];
    if (logs[row] < tried && passes()) return logs[row];
    tried = logs[row];
    logMeans[groups.of[row]] = without[k];
  }
  return passes() ? floor : null;
}
