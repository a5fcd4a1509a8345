import { InputError, type Path } from "@is/core";
import type { Side } from "./pieces.js";
import type { PartitionProblem, Tail, TailSetting } from "./types.js";

const LEAST_EVALUATIONS = 40;
const FURTHEST_BOUND = 1e90;

function demand(holds: boolean, wanted: string, got: unknown, path: Path): void {
  if (holds) return;
  const shown = Array.isArray(got) ? `[${got.map(String).join(", ")}]` : String(got);
  throw new InputError(`Give ${wanted}; got ${shown}.`, path);
}

function demandPositive(value: number | undefined, path: Path): void {
  demand(value !== undefined && value > 0 && value < Infinity, "a positive number", value, path);
}

/** A tail as a generalised Pareto density (table 3.5). */
export function paretoOf(tail: TailSetting): Pick<Tail, "shape" | "scale"> {
  if (tail.kind === "exponential") return { shape: 0, scale: 1 / tail.rate };
  if (tail.kind === "polynomial") return { shape: 1 / tail.power, scale: 1 / tail.power };
  return { shape: tail.shape, scale: tail.scale };
}

export const boundOf = ({ domain }: PartitionProblem, side: Side): number =>
  domain[side < 0 ? 0 : 1];

/** The given start of the tail on one side, if any. */
export function cutOf(problem: PartitionProblem, side: Side): number | undefined {
  const { cut, domain } = problem;
  if (cut === undefined || Number.isFinite(boundOf(problem, side))) return undefined;
  if (typeof cut !== "number") return cut[side < 0 ? 0 : 1];
  return domain.some(Number.isFinite) ? cut : side * cut;
}

/** The given power of the head on one side, if any. */
export function headOf({ head }: PartitionProblem, side: Side): number | undefined {
  return typeof head === "object" ? (head[side < 0 ? 0 : 1] ?? undefined) : head;
}

function checkTail(tail: TailSetting): void {
  const kinds = ["exponential", "polynomial", "pareto"];
  demand(kinds.includes(tail.kind), `one of ${kinds.join(", ")}`, tail.kind, ["tail", "kind"]);
  if (tail.kind === "exponential") demandPositive(tail.rate, ["tail", "rate"]);
  else if (tail.kind === "polynomial") demandPositive(tail.power, ["tail", "power"]);
  else {
    demandPositive(tail.scale, ["tail", "scale"]);
    const { shape } = tail;
    demand(shape >= 0 && shape < Infinity, "a shape of at least 0", shape, ["tail", "shape"]);
  }
}

function checkEnds(problem: PartitionProblem): void {
  const { domain, cut, tail, head } = problem;
  const [low, high] = domain;
  for (const [name, setting] of Object.entries({ cut, tail }))
    if (setting !== undefined && domain.every(Number.isFinite))
      throw new InputError(`A bounded domain has no tail. Leave out "${name}".`, [name]);
  if (head !== undefined && !domain.some(Number.isFinite))
    throw new InputError('The whole line has no bound for a head. Leave out "head".', ["head"]);
  if (tail) checkTail(tail);
  const cuts = [cutOf(problem, -1), cutOf(problem, 1)];
  const inside = cuts.every(
    (at) => at === undefined || (at > low && Math.abs(at) < FURTHEST_BOUND),
  );
  const [from, to] = [cuts[0] ?? low, cuts[1] ?? high];
  demand(inside && from < to, "a cut inside the domain, or a rising pair", cut, ["cut"]);
  for (const power of [headOf(problem, -1), headOf(problem, 1)])
    demand(power === undefined || (power > 0 && power <= 1), "a power in (0, 1]", power, ["head"]);
}

export function checkProblem(problem: PartitionProblem): void {
  const { domain, outputs, maxEvaluations = LEAST_EVALUATIONS, width, importance } = problem;
  const { scheme = "twice", defensive = 0, tailProbability = 0.01 } = problem;
  const inRange = domain.every((end) => Math.abs(end) <= FURTHEST_BOUND || !Number.isFinite(end));
  const isWide = domain[1] > domain[0] && domain[1] - domain[0] >= 1e-12 * Math.abs(domain[0]);
  const bounds = `rising bounds, infinite or within ±${FURTHEST_BOUND}, that differ in 12 digits`;
  demand(inRange && isWide, bounds, domain, ["domain"]);
  demand(Number.isInteger(outputs) && outputs >= 0, "a whole number", outputs, ["outputs"]);
  const budget = `at least ${LEAST_EVALUATIONS} evaluations`;
  demand(maxEvaluations >= LEAST_EVALUATIONS, budget, maxEvaluations, ["maxEvaluations"]);
  demand(["once", "twice"].includes(scheme), '"once" or "twice"', scheme, ["scheme"]);
  demand(defensive >= 0 && defensive <= 1, "a share from 0 to 1", defensive, ["defensive"]);
  const isChance = tailProbability > 0 && tailProbability < 1;
  demand(isChance, "a probability above 0 and below 1", tailProbability, ["tailProbability"]);
  if (width !== undefined) demandPositive(width, ["width"]);
  if (importance) {
    const wanted = `one factor for each of the ${outputs} outputs`;
    demand(importance.length === outputs, wanted, importance, ["importance"]);
    importance.forEach((factor, j) => demandPositive(factor, ["importance", j]));
  }
  checkEnds(problem);
}
