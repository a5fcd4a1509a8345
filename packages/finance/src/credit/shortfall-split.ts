import type { Draws } from "@is/core";

/** The fewest scenarios from which to judge who defaults at the value at risk. */
const FEWEST_NEAR = 30;

/** The losses that count as near q: its atom if that is large, or else its neighbours in rank. */
function windowAbout(ascending: Float64Array, q: number): [number, number] {
  const [first, last] = [ascending.indexOf(q), ascending.lastIndexOf(q)];
  if (last - first + 1 >= FEWEST_NEAR) return [q, q];
  const reach = Math.ceil(Math.max(FEWEST_NEAR, (ascending.length - last) ** (2 / 3)) / 2);
  return [
    ascending[Math.max(0, first - reach)],
    ascending[Math.min(ascending.length - 1, last + reach)],
  ];
}

/**
 * Splits one expected shortfall among obligors, a stratum at a time, in memory that does not
 * depend on the number of scenarios.
 *
 * Obligor k's part is its loss × E[Yₖ g(L)] / (1 − level). Here Yₖ marks its default, and g is 1
 * above the value at risk q, and at q the share of that atom which fills the tail. The quantile
 * is estimated too, so the error is that of (Yₖ − mₖ) g(L), with mₖ = P(Yₖ = 1 | L near q).
 */
export class ShortfallSplit {
  /** No scenario of a smaller loss matters. */
  readonly leastLoss: number;
  /** For each obligor, P(default | tail), and the tail scenarios in which it defaulted. */
  readonly chance: Float64Array;
  readonly hits: Float64Array;

  readonly #q: number;
  readonly #tail: number;
  readonly #atomShare: number;
  readonly #mostNear: number;
  readonly #near: Float64Array;
  #nearMass = 0;
  /** Σu and Σu² within the current stratum, for u = mass × g / (1 − level): by obligor, and of all. */
  readonly #sums: Float64Array;
  readonly #squares: Float64Array;
  #sum = 0;
  #square = 0;
  /** Over the finished strata: the variance of ΣuY, its covariance with Σu, and the variance of Σu. */
  readonly #variances: Float64Array;
  readonly #covariances: Float64Array;
  #variance = 0;

  constructor(draws: Draws, ascending: Float64Array, level: number, q: number, obligors: number) {
    let [above, at] = [0, 0];
    for (const [i, loss] of draws.values.entries()) {
      const mass = draws.mass[i] * Math.exp(draws.logWeights[i]);
      if (loss > q) above += mass;
      else if (loss === q) at += mass;
    }
    this.#q = q;
    this.#tail = 1 - level;
    this.#atomShare = (this.#tail - above) / at;
    [this.leastLoss, this.#mostNear] = windowAbout(ascending, q);
    this.chance = new Float64Array(obligors);
    this.hits = new Float64Array(obligors);
    this.#near = new Float64Array(obligors);
    this.#sums = new Float64Array(obligors);
    this.#squares = new Float64Array(obligors);
    this.#variances = new Float64Array(obligors);
    this.#covariances = new Float64Array(obligors);
  }

  /** Adds a scenario. `mass` is its weight times its part in a mean. */
  add(loss: number, mass: number, defaulted: Int32Array, count: number): void {
    if (loss < this.leastLoss) return;
    if (loss <= this.#mostNear) {
      this.#nearMass += mass;
      for (let i = 0; i < count; i++) this.#near[defaulted[i]] += mass;
    }
    if (loss < this.#q) return;
    const u = (mass * (loss > this.#q ? 1 : this.#atomShare)) / this.#tail;
    this.#sum += u;
    this.#square += u * u;
    for (let i = 0; i < count; i++) {
      const k = defaulted[i];
      this.#sums[k] += u;
      this.#squares[k] += u * u;
      this.hits[k]++;
    }
  }

  /** Ends a stratum of `size` scenarios, counting those that were never added. */
  endStratum(size: number): void {
    const correction = size / (size - 1);
    for (const [k, sum] of this.#sums.entries()) {
      this.chance[k] += sum;
      this.#variances[k] += correction * (this.#squares[k] - (sum * sum) / size);
      this.#covariances[k] += correction * (this.#squares[k] - (sum * this.#sum) / size);
    }
    this.#variance += correction * (this.#square - this.#sum ** 2 / size);
    this.#sums.fill(0);
    this.#squares.fill(0);
    this.#sum = this.#square = 0;
  }

  /** The standard error of an obligor's `chance`. NaN if it never defaulted in the tail. */
  stdError(k: number): number {
    if (this.hits[k] === 0) return NaN;
    const m = this.#near[k] / this.#nearMass;
    return Math.sqrt(
      Math.max(0, this.#variances[k] - 2 * m * this.#covariances[k] + m * m * this.#variance),
    );
  }
}
