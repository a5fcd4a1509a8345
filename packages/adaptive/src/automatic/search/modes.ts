import { logNormalCdf, weightedSumInto, type Pilot } from "@is/core";
import { dot, norm, plus, scaled, unit, type Vector } from "@is/math";
import { indicesWhere, newColumn } from "../../columns.js";
import { failingBranch, type Probe, type Survey } from "../probe.js";
import { SETTINGS } from "../settings.js";
import { designPoint, type Descended, type EdgePoint } from "./design-point.js";
import { imagesOf, type Symmetry } from "./symmetry.js";

const { negligibleLogRatio, slack, most, ridge, refuting } = SETTINGS.modes;

/** The first-order log probability of the half-space beyond a point. */
export const logTailBeyond = (point: Vector): number => logNormalCdf(-norm(point));

/** Whether `point` lies in, or just short of, the half-space beyond `mode`. */
const isBeyond = (point: Vector, mode: Vector): boolean =>
  dot(point, mode) >= norm(mode) * (norm(mode) - slack);

/** An event's known modes: the points of its edge that are locally nearest the origin. */
export class Modes {
  /** For a mode at a corner, the inward normals of the faces that meet there. */
  readonly faces = new Map<Vector, readonly Vector[]>();
  readonly #probe: Probe;
  readonly #plain: Survey;
  #modes: Vector[] = [];
  /** Modes that stay however rare they are, since an output may be huge there. */
  readonly #causes = new Set<Vector>();
  #symmetry: Symmetry | undefined;
  #ridgeVotes = 0;

  /** `plain` are standard normal draws, which can refute a mode near the origin. */
  constructor(probe: Probe, plain: Survey) {
    [this.#probe, this.#plain] = [probe, plain];
  }

  /** Nearest first. */
  get all(): readonly Vector[] {
    return this.#modes;
  }

  /** The first-order log probability of the likeliest mode. */
  get logProbability(): number | undefined {
    return this.#modes.length > 0 ? logTailBeyond(this.#modes[0]) : undefined;
  }

  /** Whether the modes run into each other, so that listing more of them is of no use. */
  get isRidged(): boolean {
    return this.#ridgeVotes >= 2;
  }

  get symmetry(): Symmetry | undefined {
    return this.#symmetry;
  }

  /** From now on, each mode brings its images. */
  adopt(symmetry: Symmetry): void {
    this.#symmetry = symmetry;
    for (const mode of this.#modes) this.#addImages(mode, this.#causes.has(mode));
  }

  /** The modes that could matter to an event of this log probability, nearest first. */
  relevant(logProbability: number): Vector[] {
    const floor = logProbability - negligibleLogRatio;
    const most = this.isRidged ? ridge.modes : Infinity;
    return this.#modes.filter(
      (mode, k) => this.#causes.has(mode) || (k < most && logTailBeyond(mode) > floor),
    );
  }

  covers(point: Vector): boolean {
    return this.#modes.some((mode) => isBeyond(point, mode));
  }

  /** Whether a point is at a known mode, or straight behind one. */
  isAtMode(point: Vector): boolean {
    const cosine = (mode: Vector): number => dot(point, mode) / (norm(point) * norm(mode));
    return this.#modes.some((mode) => cosine(mode) > 0.99) && this.covers(point);
  }

  /** Records a point of the edge, and says whether it is a new mode. */
  record(point: Vector, isCause = false, faces: readonly Vector[] = []): boolean {
    this.faces.set(point, faces);
    if (this.#isRefuted(point) || !this.#add(point, isCause)) return false;
    this.#addImages(point, isCause);
    return true;
  }

  /** Seeks the mode that a start leads to. The result has a point only if that is a new mode. */
  *seek(start: EdgePoint, isCause = false): Pilot<Descended> {
    const isKnown = (point: Vector): boolean => !isCause && this.isAtMode(point);
    const { point, ...end } = yield* designPoint(this.#probe, start, isKnown);
    return point && this.record(point, isCause, end.faces) ? { ...end, point } : end;
  }

  /** Whether the event also holds midway to the next mode, as on a sphere, whose modes have no end. */
  *isOnRidge(mode: Vector): Pilot<boolean> {
    const cosine = (other: Vector): number => dot(other, mode) / (norm(other) * norm(mode));
    const apart = this.#modes.filter((other) => Math.abs(cosine(other)) < ridge.cosine);
    const [next] = apart.sort((a, b) => cosine(b) - cosine(a));
    if (!next || this.#probe.left < 1) return false;
    const between = unit(plus(scaled(mode, 1 / norm(mode)), next, 1 / norm(next)))!;
    const planes = this.#modes.map((each) => dot(each, each) / Math.max(0, dot(each, between)));
    const radius = Math.min(
      ridge.reach * Math.max(norm(mode), norm(next)),
      ...planes.map((each) => ridge.short * each),
    );
    const midway = scaled(between, radius);
    const isInside = failingBranch((yield* this.#probe.surveyAt([midway])).margins, 0) >= 0;
    this.#ridgeVotes += isInside ? 1 : -1;
    return isInside;
  }

  /** The edge can pass near the origin with hardly any of the event behind it, as at a ratio's 0/0. */
  #isRefuted(mode: Vector): boolean {
    const { points, margins, values } = this.#plain;
    const along = newColumn(values.length);
    weightedSumInto(points, mode, along);
    const behind = indicesWhere(along.length, (i) => along[i] > dot(mode, mode));
    const hits = behind.filter((i) => failingBranch(margins, i) >= 0).length;
    return behind.length >= refuting && refuting * hits < behind.length;
  }

  #addImages(point: Vector, isCause: boolean): void {
    const faces = (this.faces.get(point) ?? []).map((face) => imagesOf(face, this.#symmetry));
    for (const [k, image] of imagesOf(point, this.#symmetry).entries()) {
      if (this.#modes.length >= most || !this.#add(image, isCause)) continue;
      this.faces.set(
        image,
        faces.map((images) => images[k]),
      );
    }
  }

  #add(point: Vector, isCause: boolean): boolean {
    const isKnown = isCause
      ? this.#modes.some((mode) => norm(plus(point, mode, -1)) < 5 * slack)
      : this.covers(point);
    if (!(norm(point) > 0) || isKnown) return false;
    if (isCause) this.#causes.add(point);
    const others = this.#modes.filter((mode) => this.#causes.has(mode) || !isBeyond(mode, point));
    this.#modes = [...others, point].sort((a, b) => norm(a) - norm(b));
    return true;
  }
}
