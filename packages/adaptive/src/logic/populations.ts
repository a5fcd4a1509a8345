import type { Batch, Rng } from "@is/core";
import { largest } from "@is/math";
import type { Level } from "./cells.js";
import type { Circuit } from "./circuit.js";
import { cellPicker, OUTSIDE_SHARE, type Design } from "./design.js";
import { Guesses } from "./guesses.js";

const LIMITS = { parts: 20_000, work: 500_000 };

type Place = Parameters<Design["draw"]>[2];

/** The guess to the power 3/4. Trusting it in full gives heavy tails where inputs are shared. */
const tempered = (guess: number): number => Math.sqrt(guess) * Math.sqrt(Math.sqrt(guess));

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
  guesses: Guesses,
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
    const scores = new Float64Array(masses.length * count);
    masses.forEach((mass, cell) => {
      const guess = guesses.decide(level, cells.fill(cell), count);
      for (let i = 0; i < count; i++)
        scores[cell * count + i] = weights[i] * mass * tempered(guess[i]);
    });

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
    guesses.copy(level, copies, parents);
    guesses.decide(level, cells, count);
    const peak = largest(next) || 1;
    weights = next.map((weight) => weight / peak);
    logScale += Math.log(peak);
    return { cells, parents };
  });

  weights.forEach((weight, i) => (out[i] = Math.log(weight) + logScale));
  history.reduceRight((paths, { cells, parents }, level) => {
    place(
      level,
      paths.map((path) => cells[path]),
    );
    return paths.map((path) => parents[path]);
  }, Int32Array.from(weights.keys()));
}

/** For logic whose diagram is too large. Each block of draws is one independent population. */
export function populationDesign(circuit: Circuit, levels: readonly Level[], size: number): Design {
  const guesses = new Guesses(circuit, levels, LIMITS);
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
    cost: 2 * guesses.work + 100 * levels.length,
    draw(rng, batch, place) {
      guesses.reset(batch.size);
      if (batch.stratum === 0) drawPopulation(rng, guesses, levels, batch, place);
      else drawOutside(rng, batch, place);
    },
  };
}
