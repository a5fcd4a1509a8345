import { ask, type Pilot, type Rng } from "@is/core";
import { clamp, logAdd, normalised } from "@is/math";
import { withTotalShare } from "../../population/mixture.js";
import type { Hits } from "../hits.js";
import { MAX_AXES, type Mixture } from "../mixture/component.js";
import { secondMoment } from "../mixture/density.js";
import { guarded, reachingScale, type Guards } from "../mixture/guards.js";
import type { Probe } from "../probe.js";
import type { Exploration } from "../search/explore.js";
import { logTailBeyond } from "../search/modes.js";
import { SETTINGS, type Stage } from "../settings.js";
import { anchored } from "./anchors.js";
import { neglectedCorners, type Corner } from "./corners.js";
import { refit, simplest, withSteps, type EventCloud } from "./em.js";
import { chainClouds, firstGuess } from "./first-guess.js";
import { ProductFit } from "./product.js";
import { balanced, pruned } from "./shares.js";

function guardsFor(logProbability: number, dimension: number, points = 0): Guards {
  const { standard, wide, twin, doubt, few } = SETTINGS.guards;
  const wideScale = reachingScale(Math.sqrt(-2 * Math.min(0, logProbability)), dimension);
  return { dimension, standard, wide, wideScale, twin: twin + doubt / (1 + (points / few) ** 2) };
}

/** A proposal for an event, from the first guess through rounds of drawing and refitting. */
export class Refinement {
  /** All the draws so far that hit the event, if any has. */
  cloud: EventCloud | undefined;
  readonly #chains: ReturnType<typeof chainClouds>;
  #guards: Guards;
  #mixture: Mixture;
  #product: ProductFit | undefined;
  #hitRate = 1;

  constructor(
    private readonly rng: Rng,
    private readonly probe: Probe,
    private readonly hits: Hits,
    private readonly found: Exploration,
    private readonly uses: (stage: Stage) => boolean,
  ) {
    this.cloud = hits.cloud(rng);
    this.#guards = guardsFor(found.logProbability ?? hits.logProbability ?? -10, probe.dimension);
    const chains = chainClouds(rng, found, hits.symmetry);
    this.#chains = chains;
    this.#mixture = firstGuess(found, chains, this.#guards, uses("steps"));
  }

  /** From now on, a product density competes for a share. */
  admitProduct(): void {
    if (!this.uses("product")) return;
    this.#product = new ProductFit();
    const [chains] = this.#chains.toSorted(
      (a, b) => Number(b.reached) - Number(a.reached) || b.logMass - a.logMass,
    );
    // Chains share ancestors, which would pass for differences between the inputs.
    if (chains)
      this.#product.fit({ ...chains, size: Math.min(chains.size, SETTINGS.product.chainFamilies) });
  }

  /** Draws `size` points from a broadened proposal, and refits it to all the draws so far. */
  *round(size: number, isFirst: boolean): Pilot<void> {
    const { rng, hits, uses } = this;
    const [product, before] = [this.#product, this.#mixture];
    const tried = [...before, ...this.#sharpened(isFirst)];
    const spread = tried.map((part) => ({ ...part, share: part.share + 0.3 / before.length }));
    const broad = guarded(spread, { ...this.#guards, wide: isFirst ? 0.2 : 0.1, twin: 0.3 });
    const source = this.#anchored(
      product?.joined(broad, this.#guards, clamp(product.share, 0.1, 0.75)) ?? broad,
      isFirst,
    );
    const { inside } = yield* hits.draw(rng, source, size);
    this.#hitRate = inside.values.length / size;
    product?.judge(before, this.#guards, source, inside.points, hits.logHeightsOf(inside.values));
    const pooled = hits.cloud(rng);
    if (!pooled) return;
    const cloud = (this.cloud = { ...pooled, isNarrow: !this.found.isPlane });
    this.#guards = {
      ...guardsFor(hits.logProbability ?? 0, this.probe.dimension, cloud.size),
      concavity: this.#concavity,
    };
    // Each fit can be long in many dimensions, so a run may stop between them.
    yield* ask(0, () => product?.fit(cloud));
    // Another component would only chase what the product already fits.
    const isGrowing = isFirst || !this.#isOutdone;
    const stepped = isGrowing && uses("steps") ? withSteps(before, cloud) : before;
    this.#mixture = yield* ask(0, () => refit(stepped, cloud));
  }

  /**
   * A fit that takes its few points at their word. Shrinkage keeps the fit to a thin event wide, so
   * it gets few hits, and so stays shrunk. A pilot's round can risk being too narrow.
   */
  #sharpened(isFirst: boolean): Mixture {
    const isThin = isFirst ? !this.found.isPlane : this.#hitRate < SETTINGS.sharpening.hitRate;
    const cloud = isFirst ? this.#chains.find(({ reached }) => reached) : this.cloud;
    if (!isThin || !cloud || !this.uses("sharpening")) return [];
    const size = SETTINGS.sharpening.boldness * cloud.weights.length;
    // Thinness is the event's own bound, which every hit shows alike.
    const weights = normalised(cloud.weights.map((weight) => Math.log(weight) / 4)).weights;
    return refit(this.#mixture, { ...cloud, weights, size, isNarrow: true });
  }

  #anchored(proposal: Mixture, isFirst = false): Mixture {
    const { logProbability } = this.hits;
    if (isFirst || logProbability === undefined || !this.uses("anchors")) return proposal;
    return anchored(proposal, this.found.modes, logProbability);
  }

  /** Drops the components that do not earn their cost. */
  simplify(): void {
    const { cloud } = this;
    if (cloud && this.uses("pruning"))
      this.#mixture = simplest(pruned(this.#mixture, cloud, this.#guards), cloud, this.#guards);
  }

  /** Spends up to `evaluations` on a search for neglected corners. */
  *corners(evaluations: number): Pilot<Corner[]> {
    // The walk back knows only whether a point is in the event, and not its height.
    if (this.probe.hasValues || !this.uses("corners")) return [];
    this.probe.allow(evaluations);
    const proposal = guarded(this.#mixture, this.#guards);
    return this.cloud
      ? yield* neglectedCorners(this.probe, this.cloud, this.found.wideHits, proposal)
      : [];
  }

  cover(corners: readonly Corner[]): void {
    this.#mixture = withTotalShare([
      ...this.#mixture,
      ...corners.map(({ component }) => component),
    ]);
  }

  /** Whether the cloud is worth enough points for the components' shapes, or else `plenty`. */
  isWellFounded(plenty: number): boolean {
    const { dimension } = this.probe;
    const each = dimension <= MAX_AXES ? 20 + 10 * dimension : 60;
    const needed = each * (this.#isOutdone ? 2 : this.#mixture.length) + 3 * dimension;
    return (this.cloud?.size ?? 0) >= Math.min(plenty, needed);
  }

  /** Whether the event is of a kind that one round can show: neither thin nor of many modes. */
  get isPlain(): boolean {
    return (
      this.#hitRate >= SETTINGS.fit.thinHitRate &&
      !this.#hasSeams &&
      (this.cloud?.size ?? 0) >= SETTINGS.fit.tellingSize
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
    const [cloud, guards, product] = [this.cloud, this.#guards, this.#product];
    const mixture = cloud && product ? refit(this.#mixture, cloud) : this.#mixture;
    const fitted =
      cloud && this.uses("shares")
        ? balanced(mixture, cloud, guards)
        : guarded(mixture, cloud ? guards : { ...guards, twin: 0.5 });
    const seamed =
      product && this.#hasSeams && this.uses("seams") ? product.seamed(fitted, guards) : fitted;
    return this.#anchored(product?.joined(seamed, guards) ?? seamed);
  }

  /** The log of how much more probability the event has than the half-spaces beyond its modes, up to 1. */
  get #concavity(): number {
    const planar = this.found.modes.map(logTailBeyond).reduce((a, b) => logAdd(a, b), -Infinity);
    const excess = (this.hits.logProbability ?? planar) - planar;
    return Number.isFinite(excess) ? clamp(excess, 0, 1) : 0;
  }

  get #isOutdone(): boolean {
    return (this.#product?.share ?? 0) > SETTINGS.product.outdone;
  }

  /** Where two of many modes act together, draws are too rare for the pilot to judge, but heavy. */
  get #hasSeams(): boolean {
    return (
      this.probe.dimension >= SETTINGS.product.manyModes &&
      this.found.modes.length >= SETTINGS.product.manyModes
    );
  }
}
