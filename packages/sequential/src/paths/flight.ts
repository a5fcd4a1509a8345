import { BATCH_SIZE, createColumns, InputError, type Rng } from "@is/core";
import { Bank } from "./bank.js";
import type { PathModel, Paths } from "./model.js";
import { endlessPath, type Window } from "./window.js";

interface View {
  readonly paths: Paths;
  readonly logImportance: Float64Array;
}

/** Follows a batch of roots and all their descendants, a batch of paths at a time. */
export class Flight {
  /** For each output and root, the total score is sum × exp(logScale). */
  readonly sums: Float64Array[];
  readonly logScales: Float64Array[];
  /** For each root: the steps of all its paths, and 1 if the population limit refused it a split. */
  readonly steps = new Float64Array(BATCH_SIZE);
  readonly limited = new Float64Array(BATCH_SIZE);
  readonly #born = new Float64Array(BATCH_SIZE);
  readonly #model: PathModel;
  readonly #window: Window;
  /** All that travels with a path: its log weight, root and age, and then its state. */
  readonly #columns: Float64Array[];
  readonly #scores: Float64Array[];
  readonly #ended = new Uint8Array(BATCH_SIZE);
  readonly #logImportance = new Float64Array(BATCH_SIZE);
  readonly #bank: Bank;
  /** Kept for each size, so that steps allocate nothing. */
  readonly #views: (View | undefined)[] = Array.from({ length: BATCH_SIZE + 1 });

  constructor(model: PathModel, window: Window) {
    this.#model = model;
    this.#window = window;
    this.#columns = createColumns(3 + model.dimension, BATCH_SIZE);
    this.#scores = createColumns(model.outputs.length, BATCH_SIZE);
    this.sums = createColumns(model.outputs.length, BATCH_SIZE);
    this.logScales = createColumns(model.outputs.length, BATCH_SIZE);
    this.#bank = new Bank(this.#columns);
  }

  /** Runs up to `BATCH_SIZE` roots to the end of their histories. */
  run(rng: Rng, count: number): void {
    for (const column of [...this.#columns, ...this.#scores, ...this.sums]) column.fill(0);
    for (const column of [this.steps, this.limited, this.#ended]) column.fill(0);
    for (const column of this.logScales) column.fill(-Infinity);
    this.#born.fill(1);
    this.#bank.clear();
    const roots = this.#columns[1];
    const ages = this.#columns[2];
    for (let i = 0; i < count; i++) roots[i] = i;

    this.#model.start(rng, this.#view(count).paths);
    for (let size = this.#settle(rng, count); size > 0; size = this.#settle(rng, size)) {
      for (let i = 0; i < size; i++) {
        if (++ages[i] > this.#window.maxSteps) throw endlessPath(this.#window.maxSteps);
        this.steps[roots[i]]++;
      }
      this.#model.step(rng, this.#view(size).paths);
    }
  }

  #view(size: number): View {
    return this.#views[size] ?? this.#newView(size);
  }

  #newView(size: number): View {
    const head = (column: Float64Array): Float64Array => column.subarray(0, size);
    const paths = {
      size,
      state: this.#columns.slice(3).map(head),
      logWeights: head(this.#columns[0]),
      scores: this.#scores.map(head),
      ended: this.#ended.subarray(0, size),
    };
    return (this.#views[size] = { paths, logImportance: head(this.#logImportance) });
  }

  /** All that happens between two steps. Returns the number of paths for the next. */
  #settle(rng: Rng, size: number): number {
    const logWeights = this.#columns[0];
    for (let i = 0; i < size; i++) {
      if (logWeights[i] === -Infinity) this.#ended[i] = 1;
      else if (!(logWeights[i] < Infinity))
        throw new InputError(`A path's log weight is ${logWeights[i]}. It must be finite, or −∞.`);
    }
    for (let j = 0; j < this.#scores.length; j++) this.#collect(j, size);
    if (this.#model.logImportance) {
      const { paths, logImportance } = this.#view(size);
      this.#model.logImportance(paths.state, logImportance);
      this.#applyWindow(rng, size);
    }
    return this.#bank.refill(this.#dropEnded(size));
  }

  #collect(output: number, size: number): void {
    const logWeights = this.#columns[0];
    const roots = this.#columns[1];
    const scores = this.#scores[output];
    const sums = this.sums[output];
    const logScales = this.logScales[output];
    for (let i = 0; i < size; i++) {
      const score = scores[i];
      if (score === 0) continue;
      scores[i] = 0;
      if (logWeights[i] === -Infinity) continue;
      if (!Number.isFinite(score)) {
        const { name } = this.#model.outputs[output];
        throw new InputError(`A path scored ${score} for "${name}". Scores must be finite.`);
      }
      const root = roots[i];
      const gap = logWeights[i] - logScales[root];
      if (gap <= 0) sums[root] += score * Math.exp(gap);
      else {
        sums[root] = sums[root] * Math.exp(-gap) + score;
        logScales[root] = logWeights[i];
      }
    }
  }

  /** Roulette and splitting (Hesterberg 6.5). Both keep each path's expected weight as it was. */
  #applyWindow(rng: Rng, size: number): void {
    const { logLower, logSurvival, logUpper } = this.#window;
    const logWeights = this.#columns[0];
    for (let i = 0; i < size; i++) {
      if (this.#ended[i]) continue;
      const logWorth = logWeights[i] + this.#logImportance[i];
      if (!Number.isFinite(logWorth))
        throw new InputError(
          `The log importance is ${this.#logImportance[i]} on a path that has not ended. ` +
            "Keep it finite, and end the paths that can score no more.",
          ["logImportance"],
        );
      if (logWorth > logUpper) this.#split(i, Math.exp(logWorth - logSurvival));
      else if (logWorth < logLower) {
        if (rng.uniform() < Math.exp(logWorth - logSurvival))
          logWeights[i] += logSurvival - logWorth;
        else this.#ended[i] = 1;
      }
    }
  }

  #split(path: number, wanted: number): void {
    const root = this.#columns[1][path];
    const asked = Math.min(Math.round(wanted), this.#window.maxSplit);
    const room = this.#bank.isFull ? 0 : this.#window.maxPaths - this.#born[root];
    // The weight is shared among the paths that are really made, so a limit cannot lose any.
    const made = Math.min(asked, room + 1);
    if (made < asked) this.limited[root] = 1;
    if (made < 2) return;
    this.#columns[0][path] -= Math.log(made);
    this.#born[root] += made - 1;
    this.#bank.push(path, made - 1);
  }

  /** Fills each ended path's place with the last path. */
  #dropEnded(size: number): number {
    const columns = this.#columns;
    let left = size;
    for (let i = size - 1; i >= 0; i--) {
      if (!this.#ended[i]) continue;
      this.#ended[i] = 0;
      left--;
      for (let j = 0; j < columns.length; j++) columns[j][i] = columns[j][left];
    }
    return left;
  }
}
