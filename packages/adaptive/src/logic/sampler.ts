import { scratchColumns, type Distribution, type Points, type Rng, type Sampler } from "@is/core";
import { clamp, logAdd, normalQuantileInto, normalQuantileOfLog } from "@is/math";
import type { Cells } from "./cells.js";
import type { Design } from "./design.js";

/** Below this probability, a place in a cell is found in logs. */
const TINY = 1e-280;

/** Draws an input within given cells, through the normal score of a rank in each. */
function valueDrawer({ marginal, lows, highs, logMasses }: Cells) {
  if (lows.every((low, cell) => low === highs[cell]))
    return (_rng: Rng, cells: Int32Array, out: Float64Array): void => {
      for (let i = 0; i < out.length; i++) out[i] = lows[cells[i]];
    };
  const last = lows.length - 1;
  const [below, above] = [lows.map(() => -Infinity), lows.map(() => -Infinity)];
  for (let k = 0; k < last; k++) {
    below[k + 1] = logAdd(below[k], logMasses[k]);
    above[last - k - 1] = logAdd(above[last - k], logMasses[last - k]);
  }
  // Ranks are measured from the nearer end, where they keep their digits.
  const signs = below.map((log, cell) => (log <= above[cell] ? 1 : -1));
  const logBeyond = below.map((log, cell) => Math.min(log, above[cell]));
  const [beyond, masses] = [logBeyond.map(Math.exp), logMasses.map(Math.exp)];
  return (rng: Rng, cells: Int32Array, out: Float64Array): void => {
    const isSpread = cells.some((cell) => lows[cell] < highs[cell]);
    if (isSpread) {
      rng.fillUniform(out);
      for (let i = 0; i < out.length; i++)
        out[i] = Math.min(1 - Number.EPSILON, beyond[cells[i]] + out[i] * masses[cells[i]]);
      normalQuantileInto(out, out);
      for (let i = 0; i < out.length; i++) {
        const cell = cells[i];
        if (masses[cell] < TINY)
          out[i] = normalQuantileOfLog(
            logAdd(logBeyond[cell], logMasses[cell] + Math.log(rng.uniform())),
          );
        out[i] *= signs[cell];
      }
      marginal.fromNormal(out, out);
    }
    for (let i = 0; i < out.length; i++)
      out[i] = isSpread ? clamp(out[i], lows[cells[i]], highs[cells[i]]) : lows[cells[i]];
  };
}

/** What a sampler needs of the model whose event the design was made for. */
interface LogicModel extends Pick<Sampler, "outputs"> {
  readonly cost: number;
  evaluate(points: Points, out: readonly Float64Array[]): void;
}

/** Draws whole points by a design, and evaluates the model itself at each. */
export function logicSampler(
  design: Design,
  marginals: readonly Distribution[],
  model: LogicModel,
): Sampler {
  const { levels, strata, blockSize, maxWeight } = design;
  const drawers = levels.map(valueDrawer);
  const decided = new Set(levels.map(({ column }) => column));
  const others = [...marginals.keys()].filter((column) => !decided.has(column));
  const scratch = scratchColumns(marginals.length);
  return {
    outputs: model.outputs,
    normalization: "normalized",
    strata,
    blockSize,
    maxWeight,
    cost: design.cost + model.cost + 20 * marginals.length,
    sample(rng, batch) {
      const points = scratch(batch.size);
      design.draw(rng, batch, (k, cells) => drawers[k](rng, cells, points[levels[k].column]));
      for (const column of others) marginals[column].draw(rng, [points[column]]);
      model.evaluate(points, batch.outputs);
    },
  };
}
