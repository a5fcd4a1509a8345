import type { Batch, Layout } from "../contracts/sampler.js";
import { piece, SLOT_SIZE } from "@is/math/kernels";
import { checkedLayout, sharesOf, weightColumnsOf } from "./layout.js";
import { loadWeights, measureOutput } from "./measure.js";
import { asOneObservation, mergeMoments, NO_MOMENTS, type Moments } from "./moments.js";
import { TAIL_CAPACITY, TailCollector } from "./tail.js";
import type { Tally } from "./tally.js";

function copyOf({ size, stratum, logWeights, outputs, logMetaweights }: Batch): Batch {
  const copy = (column: Float64Array): Float64Array => column.slice();
  return {
    size,
    stratum,
    logWeights: logWeights.map(copy),
    outputs: outputs.map(copy),
    ...(logMetaweights && { logMetaweights: logMetaweights.map(copy) }),
  };
}

/** Turns batches into tallies. */
export class TallyBuilder {
  readonly layout: Layout;
  readonly #weightTails: TailCollector[];
  readonly #termTails: TailCollector[];
  /** The outputs that go with each weight column. */
  readonly #outputsOf: number[][];
  #strata: Moments[][];
  #blocks: Moments[][];
  #draws: Batch[] = [];
  #count = 0;

  constructor(layout: Layout, tailCapacity = TAIL_CAPACITY) {
    this.layout = checkedLayout(layout);
    const collector = (): TailCollector => new TailCollector(tailCapacity);
    this.#weightTails = Array.from({ length: weightColumnsOf(layout) }, collector);
    this.#termTails = layout.outputs.map(collector);
    this.#outputsOf = this.#weightTails.map(() => []);
    layout.outputs.forEach(({ weight = 0 }, j) => this.#outputsOf[weight].push(j));
    this.#strata = this.#noMoments();
    this.#blocks = this.#noMoments();
  }

  add(batch: Batch): void {
    const { stratum } = batch;
    for (const [j, moments] of this.#measure(batch).entries()) {
      this.#strata[j][stratum] = mergeMoments(this.#strata[j][stratum], moments);
      if (this.layout.blockSize === undefined) continue;
      this.#blocks[j][stratum] = mergeMoments(this.#blocks[j][stratum], asOneObservation(moments));
    }
    if (this.layout.keepDraws) this.#draws.push(copyOf(batch));
    this.#count += batch.size;
  }

  /** Returns the tally of the batches so far, and starts afresh. */
  take(): Tally {
    const observations = this.layout.blockSize === undefined ? this.#strata : this.#blocks;
    const tally: Tally = {
      layout: this.layout,
      count: this.#count,
      outputs: this.#termTails.map((tail, j) => ({
        strata: this.#strata[j],
        observations: observations[j],
        tail: tail.take(),
      })),
      weightTails: this.#weightTails.map((tail) => tail.take()),
      draws: this.#draws,
    };
    [this.#strata, this.#blocks] = [this.#noMoments(), this.#noMoments()];
    [this.#draws, this.#count] = [[], 0];
    return tally;
  }

  #noMoments(): Moments[][] {
    return this.layout.outputs.map(() => sharesOf(this.layout).map(() => NO_MOMENTS));
  }

  #measure({ size, logWeights, outputs }: Batch): Moments[] {
    const measured = outputs.map(() => NO_MOMENTS);
    for (let start = 0; start < size; start += SLOT_SIZE)
      for (const [column, weightTail] of this.#weightTails.entries()) {
        const scale = loadWeights(piece(logWeights[column], start), weightTail);
        let part: Moments | undefined;
        for (const j of this.#outputsOf[column]) {
          const { name } = this.layout.outputs[j];
          part = measureOutput(name, piece(outputs[j], start), scale, this.#termTails[j], part);
          measured[j] = mergeMoments(measured[j], part);
        }
      }
    return measured;
  }
}
