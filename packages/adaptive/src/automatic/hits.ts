import type { Pilot, Rng } from "@is/core";
import { effectiveSize } from "@is/math";
import { joined, newColumn, newColumns } from "../columns.js";
import { Pool, type Cloud } from "../population/pool.js";
import type { Component, Mixture } from "./mixture/component.js";
import { logRatios } from "./mixture/density.js";
import { drawFrom } from "./mixture/draws.js";
import { insideOf, type Probe, type Survey } from "./probe.js";
import { findSymmetry, scrambled, type Symmetry } from "./search/symmetry.js";

/**
 * What a proposal should follow inside an event: the log height of each value of an output. It may
 * be chosen from the values so far, whose weights sum to the event's probability.
 */
export type Heights = (values: Float64Array, logWeights: Float64Array) => (value: number) => number;

/** The pilot's draws that fell inside the event, from all its rounds. */
export class Hits {
  /** Once it is known, each cloud is spread over the event's images. */
  symmetry: Symmetry | undefined;
  readonly #probe: Probe;
  readonly #pool: Pool<Component>;
  readonly #heights: Heights | undefined;
  #values = newColumn(0);
  #margins: Float64Array[];
  #logHeightOf: (value: number) => number = () => 0;

  constructor(probe: Probe, heights?: Heights) {
    [this.#probe, this.#heights] = [probe, heights];
    this.#pool = new Pool(probe.dimension, logRatios);
    this.#margins = newColumns(probe.branches, 0);
  }

  /** Evaluates `size` draws of a mixture, and keeps those inside the event. */
  *draw(rng: Rng, mixture: Mixture, size: number): Pilot<Survey & { inside: Survey }> {
    const survey = yield* this.#probe.survey(drawFrom(rng, mixture, this.#probe.dimension, size));
    const inside = insideOf(survey);
    this.#pool.add(mixture, size, inside.points);
    [this.#values, ...this.#margins] = joined(
      [this.#values, ...this.#margins],
      [inside.values, ...inside.margins],
    );
    if (this.#heights) this.#logHeightOf = this.#heights(this.#values, this.#logWeights());
    return { ...survey, inside };
  }

  /** Tests for symmetry on points of the event, by default its own hits, unless that has been done. */
  *findSymmetry(plain: Survey, inside?: Survey): Pilot<void> {
    const witnesses = inside ?? {
      points: this.#pool.points,
      margins: this.#margins,
      values: this.#values,
    };
    if (!this.symmetry && witnesses.values.length > 0)
      this.symmetry = yield* findSymmetry(this.#probe, witnesses, plain);
  }

  logHeightsOf(values: Float64Array): Float64Array {
    return values.map(this.#logHeightOf);
  }

  /** The hits, weighted to stand for the ideal proposal, unless there are none. */
  cloud(rng: Rng): Cloud | undefined {
    const cloud = this.#pool.cloud(this.logHeightsOf(this.#values));
    return cloud && { ...cloud, points: scrambled(rng, this.symmetry, cloud.points) };
  }

  get logProbability(): number | undefined {
    return this.#pool.cloud()?.logMass;
  }

  /** The effective number of hits on one branch. */
  effectiveOn(branch: number): number {
    const logs = this.#logWeights().filter((_, i) => this.#margins[branch][i] < 0);
    const peak = logs.reduce((a, b) => Math.max(a, b), -Infinity);
    return logs.length > 0 ? effectiveSize(logs.map((log) => Math.exp(log - peak))) : 0;
  }

  #logWeights(): Float64Array {
    return this.#pool.logWeights(newColumn(this.#values.length));
  }
}
