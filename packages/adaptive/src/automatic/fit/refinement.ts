import { ask, type Pilot, type Rng } from "@is/core";
import { clamp } from "@is/math";
import { withTotalShare } from "../../population/mixture.js";
import { MAX_AXES, type Component, type Mixture } from "../mixture/component.js";
import { secondMoment } from "../mixture/density.js";
import { survey, type Exploration } from "../search/explore.js";
import { cloudOf, firstGuess } from "./first-guess.js";
import { refit, simplest, withBirths, withSteps } from "./em.js";
import { guarded, padded, reachingScale, type Guards } from "../mixture/guards.js";
import type { Cloud, Pool } from "../../population/pool.js";
import type { Probe } from "../probe.js";
import { neglectedCorners, type Corner } from "./corners.js";
import { Rival } from "./product.js";
import { balanced, pruned } from "./shares.js";

/** An event that a fitted round hits less often than this is a thin band. */
const THIN_HIT_RATE = 0.12;
/** From this many modes on, in as many dimensions, the product keeps a share to cover the seams between them. */
const MANY_MODES = 5;
/** About how many unrelated ancestors the last level of chains has. */
const CHAIN_FAMILIES = 4;
/** A rival that has earned this share leaves the mixture little to do. */
const OUTDONE = 0.7;
/** The fewest effective points by which a proposal can be judged. */
const TELLING_SIZE = 50;

function guardsFor(logProbability: number, dimension: number): Guards {
  const wideScale = reachingScale(Math.sqrt(-2 * Math.min(0, logProbability)), dimension);
  return { dimension, standard: 0.01, wide: 0.03, wideScale, twin: 0.12 };
}

/** A proposal for an event, from the first guess through rounds of drawing and refitting. */
export class Refinement {
  /** All the draws so far that hit the event, if any has. */
  cloud: Cloud | undefined;
  readonly #probe: Probe;
  readonly #pool: Pool<Component>;
  readonly #found: Exploration;
  #guards: Guards;
  #mixture: Mixture;
  #rival: Rival | undefined;
  #hitRate = 1;

  constructor(probe: Probe, pool: Pool<Component>, found: Exploration) {
    [this.#probe, this.#pool, this.#found] = [probe, pool, found];
    this.cloud = pool.cloud();
    this.#guards = guardsFor(found.logProbability ?? this.cloud?.logMass ?? -10, probe.dimension);
    this.#mixture = firstGuess(found, this.#guards);
  }

  /** From now on, a product density competes for a share. */
  admitRival(): void {
    const chains = cloudOf(this.#found.descent);
    this.#rival = new Rival();
    // Chains share ancestors, which would pass for differences between the inputs.
    this.#rival.fit({ ...chains, size: Math.min(chains.size, CHAIN_FAMILIES) });
  }

  /** Draws `size` points from a broadened proposal, and refits it to all the draws so far. */
  *round(rng: Rng, size: number, isFirst: boolean): Pilot<void> {
    const [rival, before] = [this.#rival, this.#mixture];
    const spread = before.map((part) => ({ ...part, share: part.share + 0.3 / before.length }));
    const broad = guarded(spread, { ...this.#guards, wide: isFirst ? 0.2 : 0.1, twin: 0.3 });
    const source = rival?.joined(broad, this.#guards, clamp(rival.share, 0.1, 0.75)) ?? broad;
    const { hits } = yield* survey(rng, this.#probe, this.#pool, source, size);
    this.#hitRate = hits[0].length / size;
    rival?.judge(before, this.#guards, source, hits);
    const cloud = (this.cloud = this.#pool.cloud());
    if (!cloud) return;
    const guards = (this.#guards = guardsFor(cloud.logMass, this.#probe.dimension));
    // Each fit can be long in many dimensions, so a run may stop between them.
    yield* ask(0, () => rival?.fit(cloud));
    // More normals would only chase what the product already fits.
    const isGrowing = isFirst || !this.#isOutdone;
    const grown = isGrowing ? withBirths(withSteps(before, cloud), cloud, guards) : before;
    this.#mixture = yield* ask(0, () => refit(grown, cloud));
  }

  /** Drops the components that do not earn their cost. */
  simplify(): void {
    const { cloud } = this;
    if (cloud)
      this.#mixture = simplest(pruned(this.#mixture, cloud, this.#guards), cloud, this.#guards);
  }

  /** Spends up to `evaluations` on a search for neglected corners. */
  *corners(evaluations: number): Pilot<Corner[]> {
    this.#probe.allow(evaluations);
    const proposal = guarded(this.#mixture, this.#guards);
    return this.cloud ? yield* neglectedCorners(this.#probe, this.cloud, proposal) : [];
  }

  cover(corners: readonly Corner[]): void {
    this.#mixture = withTotalShare([
      ...this.#mixture,
      ...corners.map(({ component }) => component),
    ]);
  }

  /** Whether the cloud is worth enough points for the components' shapes, or else `plenty`. */
  isWellFounded(plenty: number): boolean {
    const { dimension } = this.#probe;
    const each = dimension <= MAX_AXES ? 20 + 10 * dimension : 60;
    const needed = each * (this.#isOutdone ? 2 : this.#mixture.length) + 3 * dimension;
    return (this.cloud?.size ?? 0) >= Math.min(plenty, needed);
  }

  /** Whether the event is of a kind that one round can show: neither thin nor of many modes. */
  get isPlain(): boolean {
    return (
      this.#hitRate >= THIN_HIT_RATE && !this.#hasSeams && (this.cloud?.size ?? 0) >= TELLING_SIZE
    );
  }

  /** The relative variance of one term under the mixture so far, as the cloud sees it. */
  get variance(): number {
    return this.cloud
      ? secondMoment(guarded(this.#mixture, this.#guards), this.cloud) - 1
      : Infinity;
  }

  /** The proposal for the final draws. */
  frozen(): Mixture {
    const [cloud, guards, rival] = [this.cloud, this.#guards, this.#rival];
    const fitted = cloud
      ? balanced(rival ? refit(this.#mixture, cloud) : this.#mixture, cloud, guards)
      : guarded(this.#mixture, { ...guards, twin: 0.5 });
    const covering = this.#hitRate < THIN_HIT_RATE ? padded(fitted) : fitted;
    if (!rival) return covering;
    return rival.joined(this.#hasSeams ? rival.seamed(covering, guards) : covering, guards);
  }

  get #isOutdone(): boolean {
    return (this.#rival?.share ?? 0) > OUTDONE;
  }

  /** Where two of many modes act together, draws are too rare for the pilot to judge, but heavy. */
  get #hasSeams(): boolean {
    return this.#probe.dimension >= MANY_MODES && this.#found.modes.length >= MANY_MODES;
  }
}
