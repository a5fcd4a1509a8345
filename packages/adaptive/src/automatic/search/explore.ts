import type { Pilot, Points, Rng } from "@is/core";
import { norm, pointAt, sumOf, unit, type Vector } from "@is/math";
import { indicesWhere, select } from "../../columns.js";
import type { Budget } from "../budget.js";
import type { Hits } from "../hits.js";
import { beyond } from "../mixture/component.js";
import { failing, insideOf, rowsOf, type Probe, type Survey } from "../probe.js";
import { SETTINGS, type Stage } from "../settings.js";
import { scanAxes, settle } from "./axes.js";
import { followBranches } from "./branches.js";
import type { Descent } from "./chains.js";
import { contract } from "./contraction.js";
import { flatCoordinates, linearise, type Tangent } from "./design-point.js";
import { Modes } from "./modes.js";
import { drawRemainder, explain, remainderScale, restart, type Effort } from "./remainder.js";
import { descend } from "./subset.js";
import { throwSwitches } from "./switches.js";

const { spending } = SETTINGS;

/** What the search found of an event, and what it had to leave. */
export interface Exploration {
  /** Subset simulation's end, if it ran. */
  readonly descent: Descent | undefined;
  /** Contraction's end, if it ran. */
  readonly contraction: Descent | undefined;
  /** Whether planes explain the event, and all of subset simulation's end lies beyond them. */
  readonly isDescentExplained: boolean;
  readonly modes: readonly Vector[];
  /** Wide draws inside the event, which may lie far behind corners that nothing else has met. */
  readonly wideHits: Points;
  readonly faces: Modes["faces"];
  /** Whether draws just beyond the first mode hit about as often as beyond a plane. */
  readonly isPlane: boolean;
  /** A rough log probability, if anything was found. */
  readonly logProbability: number | undefined;
  /** The branches whose search the budget did not cover. */
  readonly openBranches: readonly number[];
  /** Set if the budget ended with more to look at: the last modes found by then, if any. */
  readonly cutShort: readonly Vector[] | undefined;
}

/**
 * Looks for all parts of an event. Design points reach any depth cheaply but can mislead; subset
 * simulation needs no smoothness but walks past modes; wide draws show any mode that is left, but
 * not where it begins. Each makes up for the others.
 */
export class Search {
  readonly #modes: Modes;
  #tangents: readonly Tangent[] = [];
  #descent: Descent | undefined;
  #contraction: Descent | undefined;
  #isPlane: boolean | undefined;
  #cutShort: readonly Vector[] | undefined;

  constructor(
    private readonly rng: Rng,
    private readonly probe: Probe,
    private readonly hits: Hits,
    private readonly budget: Budget,
    private readonly uses: (stage: Stage) => boolean,
    /** Standard normal draws. */
    private readonly plain: Survey,
  ) {
    this.#modes = new Modes(probe, plain);
  }

  *run(): Pilot<Exploration> {
    const { probe, budget } = this;
    const openBranches = yield* this.#followBranches();
    if (this.#modes.all.length === 0 && !probe.hasValues) yield* this.#descend();
    yield* this.#scanAxes();

    // A mode that is no plane says little of the event's size, or of where most of it lies.
    if (this.#isPlane === false) yield* this.#descend();
    const { wide, isStuck } = yield* this.#explainRemainder(yield* this.#drawRemainder());
    // Where planes explain all that is seen, subset simulation could only give a second opinion.
    const { chainLength, chainsForOpinion } = SETTINGS.subset;
    const givesOpinion = budget.part(spending.level.share) >= 2 * chainLength * chainsForOpinion;
    const isExplained = this.#isPlane === true && !this.#modes.isRidged;
    if ((givesOpinion || !isExplained) && !(probe.hasValues && isStuck)) yield* this.#descend();
    if (isStuck) yield* this.#contract(wide);
    this.#allow(spending.restarts);
    if (this.uses("restarts")) yield* restart(probe, this.#modes, wide, this.#tangents);

    const logProbability = this.#logProbability;
    return {
      descent: this.#descent,
      contraction: this.#contraction,
      isDescentExplained: isExplained && this.#coversDescent,
      modes: this.#modes.relevant(logProbability ?? 0),
      logProbability,
      wideHits: insideOf(wide).points,
      faces: this.#modes.faces,
      isPlane: this.#isPlane ?? false,
      openBranches,
      cutShort: this.#cutShort,
    };
  }

  #allow(fraction: number, end: number = spending.search): void {
    const { probe, budget } = this;
    probe.allow(Math.min(budget.part(fraction), budget.part(end) - probe.spent));
  }

  get #logProbability(): number | undefined {
    const ofModes = this.#modes.logProbability;
    const reached = [this.#descent, this.#contraction].flatMap((end) =>
      end?.reached ? [end.logProbability] : [],
    );
    // A first-order figure can be far too high, as for a small island, so it counts only far out.
    return reached.length > 0 ? Math.max(...reached, Math.min(ofModes ?? -Infinity, -30)) : ofModes;
  }

  get #coversDescent(): boolean {
    if (!this.#descent?.reached) return false;
    const { points, values } = this.#descent;
    return values.every((_, i) => this.#modes.covers(pointAt(points, i)));
  }

  get #scale(): number {
    return remainderScale(this.#logProbability ?? SETTINGS.remainder.blindLogProbability);
  }

  /** Tries the first mode that is found, by a few draws just beyond it. */
  *#tryMode(): Pilot<void> {
    const [[mode], { draws, hitRate }] = [this.#modes.all, SETTINGS.modes.trial];
    if (!mode || this.#isPlane !== undefined || this.probe.left < draws) return;
    const { inside } = yield* this.hits.draw(this.rng, [beyond(mode, 1)], draws);
    this.#isPlane = inside.values.length >= hitRate * draws;
    yield* this.#findSymmetry(inside);
  }

  /** Tests for symmetry once, as soon as there are points of the event to test it on. */
  *#findSymmetry(inside: Survey): Pilot<void> {
    const { hits } = this;
    if (hits.symmetry || !this.uses("symmetry")) return;
    yield* hits.findSymmetry(this.plain, inside);
    if (hits.symmetry) this.#modes.adopt(hits.symmetry);
  }

  *#followBranches(): Pilot<number[]> {
    const { rng, probe, plain } = this;
    this.#allow(spending.branches);
    // Just off the origin, where symmetric margins have no slope.
    const centre = Array.from({ length: probe.dimension }, () => 0.01 * rng.normal());
    const support = new Set(plain.margins.flatMap((_, branch) => probe.supportOf(branch)));
    if (probe.left > 2 * support.size)
      this.#tangents = yield* linearise(probe, centre, [...support]);
    if (!this.uses("branches")) return [];
    const start = { plain, centre, tangents: this.#tangents };
    return yield* followBranches(probe, this.#modes, start, () => this.#tryMode());
  }

  *#scanAxes(): Pilot<void> {
    const { probe } = this;
    if (!this.uses("axes")) return;
    this.#allow(spending.axes);
    const logProbability = this.#logProbability ?? SETTINGS.remainder.blindLogProbability;
    const levers = yield* scanAxes(probe, this.#modes, this.#tangents, logProbability);
    yield* this.#tryMode();
    if (!this.uses("switches")) return;
    const isCovered = yield* throwSwitches(
      probe,
      this.#modes,
      levers,
      this.#tangents,
      logProbability,
    );
    if (!isCovered) this.#cutShort = [];
  }

  /** Subset simulation, and a search from the points at which it ends. */
  *#descend(): Pilot<void> {
    const { rng, probe, plain } = this;
    if (this.#descent || !this.uses("subset")) return;
    this.#allow(spending.subset);
    const descent = (this.#descent = yield* descend(rng, probe, plain, this.#modes.logProbability));
    this.#allow(spending.chainStarts);
    if (descent.reached) return yield* this.#startFrom(descent);
    // The last level leads towards the event.
    const direction = unit(descent.points.map(sumOf));
    if (direction) yield* settle(probe, this.#modes, [{ direction }]);
  }

  *#startFrom({ points }: Descent): Pilot<void> {
    const { probe } = this;
    const count = Math.min(SETTINGS.modes.chainStarts, Math.floor(probe.left / 8));
    if (count < 1) return;
    const stride = Math.ceil(points[0].length / count);
    const rows = indicesWhere(points[0].length, (i) => i % stride === 0).sort(
      (a, b) => norm(pointAt(points, a)) - norm(pointAt(points, b)),
    );
    const starts = yield* probe.survey(select(points, rows));
    yield* this.#findSymmetry(insideOf(starts));
    yield* explain(probe, this.#modes, starts, this.#effort);
  }

  *#drawRemainder(): Pilot<Survey> {
    const { rng, probe, budget } = this;
    this.#allow(1, spending.fruitfulSearch);
    const sizes = [spending.wide, ...(this.#isPlane ? [] : [spending.widePastCorners])];
    const wanted = this.uses("remainder")
      ? Math.max(...sizes.map((each) => budget.batch(each)))
      : 0;
    const size = Math.max(0, Math.min(wanted, probe.left));
    const flat = new Set(flatCoordinates(this.#tangents));
    return yield* drawRemainder(rng, probe, this.#modes, { scale: this.#scale, size, flat });
  }

  /** Explains wide draws, and draws more, until a batch shows no new mode that matters. */
  *#explainRemainder(first: Survey): Pilot<{ wide: Survey; isStuck: boolean }> {
    const { probe } = this;
    const late: Vector[] = [];
    for (let wide = first; ; wide = yield* this.#drawRemainder()) {
      this.#allow(1, spending.fruitfulSearch);
      const { found, stuck, isCutShort } = yield* explain(probe, this.#modes, wide, this.#effort);
      yield* this.#tryMode();
      late.push(...found);
      const isThin = this.uses("remainder") && wide.values.length < SETTINGS.remainder.fewest;
      if (isCutShort || isThin) this.#cutShort = late.slice(-3);
      if (isCutShort || isThin || found.length === 0) return { wide, isStuck: stuck.length > 0 };
    }
  }

  get #effort(): Effort {
    const floor = (this.#logProbability ?? -Infinity) - SETTINGS.remainder.negligibleLogRatio;
    return { floor, inVain: this.budget.part(spending.inVain) };
  }

  *#contract(wide: Survey): Pilot<void> {
    const { rng, probe } = this;
    if (!this.uses("contraction")) return;
    this.#allow(
      this.#modes.all.length > 0 || this.#descent?.reached ? spending.contraction : 1,
      spending.fruitfulSearch,
    );
    const [scale, floor] = [this.#scale, this.#effort.floor];
    const uncovered = failing(wide).filter((i) => !this.#modes.covers(pointAt(wide.points, i)));
    if (uncovered.length === 0) return;
    yield* this.#findSymmetry(rowsOf(wide, uncovered));
    const end = yield* contract(rng, probe, this.#modes, { wide, scale, floor });
    if (end.reached || end.logProbability > floor) this.#contraction = end;
  }
}
