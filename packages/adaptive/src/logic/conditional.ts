import { ALWAYS, NEVER } from "@is/math";
import type { Level } from "./cells.js";
import { cellPicker, OUTSIDE_SHARE, type Design } from "./design.js";
import { logChances, type Enclosure } from "./enclosure.js";

/**
 * Draws from the target given that it is in the outer region, and given that it is not. Each
 * stratum has one weight, so where the region is the event, the estimate has no variance.
 */
export function conditionalDesign({ diagram, outer }: Enclosure, levels: readonly Level[]): Design {
  const sides = [ALWAYS, NEVER]
    .map((outcome) => logChances(diagram, levels, outer, outcome))
    .filter((logs) => logs[outer] > -Infinity);
  const strata = sides.length === 1 ? [1] : [1 - OUTSIDE_SHARE, OUTSIDE_SHARE];
  const logWeights = sides.map((logs, k) => logs[outer] - Math.log(strata[k]));
  const pickers = levels.map(({ logMasses }) => cellPicker(logMasses));
  const { starts, edges, levels: nodeLevels } = diagram;

  function pickAt(node: number, logs: Float64Array, logMasses: Float64Array, left: number): number {
    let picked = 0;
    for (let cell = 0; cell < logMasses.length && left > 0; cell++) {
      const chance = Math.exp(logMasses[cell] + logs[edges[starts[node] + cell]] - logs[node]);
      if (chance > 0) picked = cell;
      left -= chance;
    }
    return picked;
  }

  return {
    levels,
    strata,
    maxWeight: Math.exp(Math.max(...logWeights)),
    cost: levels.reduce((sum, { lows }) => sum + 20 + 2 * lows.length, 0),
    draw(rng, { size, stratum, logWeights: [out] }, place) {
      const nodes = new Int32Array(size).fill(outer);
      const [cells, uniforms] = [new Int32Array(size), new Float64Array(size)];
      levels.forEach(({ logMasses }, level) => {
        rng.fillUniform(uniforms);
        const pick = pickers[level];
        for (let i = 0; i < size; i++) {
          const node = nodes[i];
          if (nodeLevels[node] === level) {
            cells[i] = pickAt(node, sides[stratum], logMasses, uniforms[i]);
            nodes[i] = edges[starts[node] + cells[i]];
          } else cells[i] = pick(uniforms[i]);
        }
        place(level, cells);
      });
      out.fill(logWeights[stratum]);
    },
  };
}
