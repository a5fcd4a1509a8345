import { normalCdf } from "@is/core";
import { dot, findRoot, sumOf } from "@is/math";
import { dimensionOf, type Book } from "./book.js";
import { normalDensity } from "./cdf-table.js";
import { Copula } from "./copula.js";
import { logGain, lossClasses, solveTwist, type Cells } from "./twist.js";

/** The search needs slopes, even from obligors that the factors decide outright. */
const LEAST_NOISE = 0.15;
/** How far a factor is moved to see what it can do alone. */
export const STRESS = 3.5;

/** A systematic sample by size within sectors, as a map from row to the exposure it stands for. */
function representatives(book: Book): Map<number, number> {
  const wanted = Math.max(1500, 8 * book.factors);
  if (book.loss.length <= wanted) return new Map(book.loss.entries());
  const { start, factor } = book.loadings;
  const members = new Int32Array(book.factors);
  for (const f of factor) members[f]++;
  const sectors = book.loss.map((_, row) => {
    let rarest = -1;
    for (let at = start[row]; at < start[row + 1]; at++)
      if (rarest < 0 || members[factor[at]] < members[rarest]) rarest = factor[at];
    return rarest;
  });
  const rows = [...sectors.keys()].toSorted(
    (a, b) => sectors[a] - sectors[b] || book.pd[a] - book.pd[b],
  );
  const chosen = new Map(book.loss.entries());
  const large = sumOf(book.loss) / wanted;
  const small = rows.filter((row) => book.loss[row] < large);
  const spacing = sumOf(small.map((row) => book.loss[row])) / wanted;
  let passed = spacing / 2;
  for (const row of small) {
    passed += book.loss[row];
    const picks = Math.floor(passed / spacing);
    passed -= picks * spacing;
    if (picks > 0) chosen.set(row, picks * spacing);
    else chosen.delete(row);
  }
  return chosen;
}

/** A factor, the way that it raises the mean loss, and by how much under `STRESS`. */
export interface Driver {
  readonly factor: number;
  readonly sign: number;
  readonly gain: number;
}

/** How hard a loss is to reach from given factors. A large book is judged by a sample of it. */
export class Landscape {
  readonly dimension: number;
  readonly #factors: number;
  readonly #copula: Copula;
  readonly #cells: Cells;
  #theta = 0;

  constructor(book: Book) {
    const exposures = [...representatives(book)].toSorted(
      ([a], [b]) => book.loss[b] - book.loss[a],
    );
    const rows = exposures.map(([row]) => row);
    this.dimension = dimensionOf(book);
    this.#factors = book.factors;
    this.#copula = new Copula(book, rows, LEAST_NOISE);
    this.#cells = {
      ...lossClasses(rows.map((row) => book.loss[row])),
      exposure: Float64Array.from(exposures, ([, exposure]) => exposure),
      probability: this.#copula.probabilities,
    };
  }

  meanLoss(point: Float64Array): number {
    this.#copula.condition(point);
    return dot(this.#cells.exposure, this.#cells.probability);
  }

  /**
   * A point where the mean loss is about `target`, with all factors stressed together. A search
   * from here has slopes to follow even when probabilities underflow at the origin.
   */
  downturn(drivers: readonly Driver[], target: number): Float64Array {
    const direction = new Float64Array(this.dimension);
    for (const { factor, sign, gain } of drivers)
      direction[factor] += (sign * gain) / drivers[0].gain;
    direction.fill(-1, this.#factors);
    const at = (length: number) => direction.map((value) => value * length);
    const reaches = (length: number) => this.meanLoss(at(length)) >= target;
    return at(findRoot(reaches, [0, 16], { absolute: 0.02 }).low);
  }

  /** Every way in which one factor raises some obligor's risk, the strongest first. */
  drivers(): Driver[] {
    const { start, factor, loading, scores, probabilities } = this.#copula;
    this.#copula.condition(new Float64Array(this.dimension));
    const gains = new Float64Array(2 * this.#factors);
    this.#cells.exposure.forEach((exposure, k) => {
      for (let at = start[k]; at < start[k + 1]; at++) {
        if (loading[at] === 0) continue;
        const stressed = normalCdf(scores[k] + STRESS * Math.abs(loading[at]));
        gains[2 * factor[at] + Number(loading[at] < 0)] +=
          exposure * Math.max(stressed - probabilities[k], 1e-100);
      }
    });
    return Array.from(gains, (gain, i) => ({ factor: i >> 1, sign: i % 2 ? -1 : 1, gain }))
      .filter(({ gain }) => gain > 0)
      .toSorted((a, b) => b.gain - a.gain);
  }

  /**
   * The h with exp(−h²/2) = exp(ψ(θ) − θx), Glasserman and Li's bound on P(loss > x | factors).
   * It is negative where the mean loss is above x. Its gradient goes to `slope`.
   */
  distance(point: Float64Array, target: number, slope: Float64Array): number {
    const { start, factor, loading, scores, barriers } = this.#copula;
    const { end, size, exposure, probability } = this.#cells;
    this.#copula.condition(point);
    const theta = solveTwist(this.#cells, target, 1e-4, this.#theta);
    this.#theta = Math.abs(theta * size[0]) < 20 ? theta : 0;
    let rate = theta * target;
    let byMixing = 0;
    slope.fill(0);
    for (let c = 0, k = 0; c < end.length; c++) {
      const gain = Math.exp(logGain(theta, size[c]));
      for (; k < end[c]; k++) {
        const count = exposure[k] / size[c];
        const moment = 1 - probability[k] + probability[k] * gain;
        const byScore = (count * (gain - 1) * normalDensity(scores[k])) / moment;
        rate -= count * Math.log(moment);
        byMixing -= byScore * barriers[k];
        for (let at = start[k]; at < start[k + 1]; at++) slope[factor[at]] += byScore * loading[at];
      }
    }
    if (this.dimension > this.#factors) {
      const at = point[this.#factors];
      const rise = this.#copula.mixingAt(at + 1e-4) - this.#copula.mixingAt(at - 1e-4);
      slope[this.#factors] = (byMixing * rise) / 2e-4;
    }
    const distance = (theta < 0 ? -1 : 1) * Math.sqrt(2 * Math.max(rate, 1e-18));
    for (let f = 0; f < slope.length; f++) slope[f] /= -distance;
    return distance;
  }
}
