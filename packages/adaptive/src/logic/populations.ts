import { createColumns, type Batch, type Rng } from "@is/core";
import { resample } from "@is/core/summaries";
import { largest, sumOf, type Circuit } from "@is/math";
import type { Level } from "./cells.js";
import { cellPicker, OUTSIDE_SHARE, type Design } from "./design.js";
import { Guesses } from "./guesses.js";

const LIMITS = { parts: 20_000, work: 300_000 };

type Place = Parameters<Design["draw"]>[2];

/**
 * For each cell and then each path, the share of the event that this continuation is guessed to
 * hold. The guides' shares are added, so a path survives if either favours it.
 */
function scoresOf(
  guides: readonly Guesses[],
  level: number,
  masses: Float64Array,
  weights: Float64Array,
): Float64Array {
  const count = weights.length;
  const cells = new Int32Array(count);
  const [scores, shares] = createColumns(2, masses.length * count);
  for (const guide of guides) {
    masses.forEach((mass, cell) => {
      const guess = guide.decide(level, cells.fill(cell), count);
      for (let i = 0; i < count; i++) shares[cell * count + i] = weights[i] * mass * guess[i];
    });
    const total = sumOf(shares) || 1;
    for (let k = 0; k < shares.length; k++) scores[k] += shares[k] / total;
  }
  return scores;
}

/** The c for which Σ min(1, score / c) = kept, or 0 if no more than `kept` scores are positive. */
function thresholdOf(scores: Float64Array, kept: number): number {
  if (scores.reduce((count, score) => count + Number(score > 0), 0) <= kept) return 0;
  for (let threshold = Infinity, before = -1; ;) {
    let [sure, rest] = [0, 0];
    for (let k = 0; k < scores.length; k++)
      if (scores[k] >= threshold) sure++;
      else rest += scores[k];
    if (sure <= before || sure >= kept) return threshold;
    [threshold, before] = [rest / (kept - sure), sure];
  }
}

/**
 * Decides the inputs in turn for a population of paths. Each path is continued into every cell, and
 * threshold resampling keeps as many as there is room for, none of them twice.
 */
function drawPopulation(
  rng: Rng,
  guides: readonly Guesses[],
  levels: readonly Level[],
  { size, logWeights: [out] }: Batch,
  place: Place,
): void {
  let weights = new Float64Array(size);
  weights[0] = 1;
  let [count, logScale] = [1, Math.log(size / (1 - OUTSIDE_SHARE))];
  const history = levels.map(({ logMasses }, level) => {
    const masses = logMasses.map(Math.exp);
    const [cells, parents] = [new Int32Array(size), new Int32Array(size)];
    const scores = scoresOf(guides, level, masses, weights.subarray(0, count));

    // A path's first continuation keeps its place, so that only the others need copying.
    const threshold = thresholdOf(scores, size);
    const next = new Float64Array(size);
    const others: { parent: number; cell: number; weight: number }[] = [];
    let due = rng.uniform();
    for (let k = 0, kept = 0; k < scores.length && kept < size; k++) {
      if (scores[k] === 0) continue;
      const chance = Math.min(1, scores[k] / threshold);
      if (chance < 1 && (due -= chance) > 0) continue;
      if (chance < 1) due++;
      kept++;
      const parent = k % count;
      const cell = (k - parent) / count;
      const weight = (weights[parent] * masses[cell]) / chance;
      if (next[parent] > 0) others.push({ parent, cell, weight });
      else [next[parent], cells[parent], parents[parent]] = [weight, cell, parent];
    }
    let free = 0;
    const copies = others.map(({ parent, cell, weight }) => {
      while (next[free] > 0) free++;
      [next[free], cells[free], parents[free]] = [weight, cell, parent];
      return free;
    });
    count = Math.max(count, free + 1);
    for (const guide of guides) {
      guide.copy(level, copies, parents);
      guide.decide(level, cells, count);
    }
    const peak = largest(next) || 1;
    weights = next.map((weight) => weight / peak);
    logScale += Math.log(peak);
    return { cells, parents };
  });

  // Equal weights keep the total, and keep likely paths from looking like a heavy tail.
  const total = sumOf(weights);
  out.fill(Math.log(total / size) + logScale);
  const chosen = total > 0 ? resample(rng, weights.map(Math.log), size, "systematic") : weights;
  history.reduceRight((paths, { cells, parents }, level) => {
    place(
      level,
      paths.map((path) => cells[path]),
    );
    return paths.map((path) => parents[path]);
  }, Int32Array.from(chosen));
}

/** For logic whose diagram is too large. Each block of draws is one independent population. */
export function populationDesign(circuit: Circuit, levels: readonly Level[], size: number): Design {
  const guides = [false, true].map(
    (isGenerous) => new Guesses(circuit, levels, LIMITS, isGenerous),
  );
  const [guesses] = guides;
  const pickers = levels.map(({ logMasses }) => cellPicker(logMasses));

  /** Draws from the target. The populations answer for the event, so a hit here has no weight. */
  function drawOutside(rng: Rng, { logWeights: [out] }: Batch, place: Place): void {
    const uniforms = new Float64Array(out.length);
    pickers.forEach((pick, level) => {
      rng.fillUniform(uniforms);
      const cells = Int32Array.from(uniforms, pick);
      const guess = guesses.decide(level, cells, out.length);
      place(level, cells);
      if (level === levels.length - 1)
        guess.forEach((hit, i) => (out[i] = hit > 0 ? -Infinity : -Math.log(OUTSIDE_SHARE)));
    });
  }

  return {
    levels,
    strata: [1 - OUTSIDE_SHARE, OUTSIDE_SHARE],
    blockSize: size,
    cost: 4 * guesses.work + 100 * levels.length,
    draw(rng, batch, place) {
      for (const guide of guides) guide.reset(batch.size);
      if (batch.stratum === 0) drawPopulation(rng, guides, levels, batch, place);
      else drawOutside(rng, batch, place);
    },
  };
}
