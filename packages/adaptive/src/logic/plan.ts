import type { Distribution } from "@is/core";
import { ALWAYS, clamp, sumOf, type Circuit } from "@is/math";
import { levelsOf, type Level } from "./cells.js";
import { columnsInOrder, gatesInUse, OutOfReach, type InputOrder } from "./circuit.js";
import { conditionalDesign } from "./conditional.js";
import type { Design } from "./design.js";
import { enclose, logChances } from "./enclosure.js";
import { mostSharedFirst } from "./guesses.js";
import { populationDesign } from "./populations.js";
import { tiltedDesign } from "./tilted.js";

/** An event that is logic over independent inputs. */
export interface LogicEvent {
  readonly marginals: readonly Distribution[];
  readonly circuit: Circuit;
  /** The same circuit with its sums written out as logic, if that is not too large. */
  readonly withoutSums: () => Circuit | undefined;
}

interface DiagramPlan {
  readonly kind: "diagram";
  readonly order: InputOrder;
  readonly tail: number;
  readonly isRounded: boolean;
}

/** How to make the design again. Plain data. */
export type LogicPlan =
  | DiagramPlan
  | { readonly kind: "tilts" }
  | { readonly kind: "populations"; readonly size: number };

/** What a diagram proves of the event's probability. */
export interface ProvenBounds {
  readonly logLower: number;
  readonly logUpper: number;
  /** The relative error of the bounds themselves. */
  readonly rounding: number;
  /** Whether they agree to within that. */
  readonly isExact: boolean;
  /** The size of the computation, in edges. */
  readonly work: number;
}

export interface LogicProposal {
  readonly plan: LogicPlan;
  readonly design: () => Design;
  readonly bounds?: ProvenBounds;
}

const SETTINGS = {
  /** The cells of a summed input with many values: in an exact diagram, and elsewhere. */
  cells: { exact: 4096, rounded: 256 },
  /** The tails of a summed count that are left as one cell: at first, and at the least. */
  tail: { first: 1e-30, least: 1e-300 },
  /** The relative error allowed for the distribution functions and for sums of logs. */
  rounding: 1e-10,
  /**
   * Lower bound over upper. The share of draws that hit is near its square root, so at the first
   * ratio a diagram is as good as a tilt, and at the second a hundredth of its draws still hit.
   */
  tightness: { good: 0.02, usable: 1e-4 },
  /** A run is split into this many populations, unless they would pass the greatest size. */
  populations: { count: 40, largest: 500 },
};

function attempt<Outcome>(work: () => Outcome): Outcome | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof OutOfReach) return undefined;
    throw error;
  }
}

const roundedLevels = (event: LogicEvent, circuit: Circuit, columns: number[]): Level[] =>
  levelsOf(circuit, event.marginals, columns, {
    tail: SETTINGS.tail.first,
    cells: SETTINGS.cells.rounded,
  });

function byDiagram({ circuit, marginals }: LogicEvent, plan: DiagramPlan): Required<LogicProposal> {
  const { order, tail, isRounded } = plan;
  const cells = isRounded ? SETTINGS.cells.rounded : SETTINGS.cells.exact;
  const levels = levelsOf(circuit, marginals, columnsInOrder(circuit, order), { tail, cells });
  const enclosure = enclose(circuit, levels, isRounded);
  const { diagram, inner, outer } = enclosure;
  const logChance = (root: number): number => logChances(diagram, levels, root, ALWAYS)[root];
  const logUpper = logChance(outer);
  const logLower = inner === outer ? logUpper : Math.min(logUpper, logChance(inner));
  const rounding = SETTINGS.rounding + sumOf(levels.map((level) => level.rounding));
  const isExact = inner === outer || logUpper - logLower < rounding;
  return {
    plan,
    design: () => conditionalDesign(enclosure, levels),
    bounds: { logLower, logUpper, rounding, isExact, work: diagram.work },
  };
}

/** Makes the proposal that a plan names. It throws if the plan is out of reach for this event. */
export function logicProposal(event: LogicEvent, plan: LogicPlan): LogicProposal {
  if (plan.kind === "diagram") return byDiagram(event, plan);
  const circuit = plan.kind === "tilts" ? event.circuit : event.withoutSums();
  if (!circuit) throw new OutOfReach();
  const columns = columnsInOrder(circuit, "as-written");
  const design =
    plan.kind === "tilts"
      ? tiltedDesign(circuit, roundedLevels(event, circuit, columns))
      : populationDesign(
          circuit,
          roundedLevels(event, circuit, mostSharedFirst(circuit, columns)),
          plan.size,
        );
  return { plan, design: () => design };
}

const tightnessOf = ({ bounds }: Required<LogicProposal>): number =>
  bounds.isExact ? 1 : Math.exp(bounds.logLower - bounds.logUpper);

/** The diagram, made again with longer tails if the event is rare enough for them to matter. */
function deepDiagram(event: LogicEvent, order: InputOrder, isRounded: boolean) {
  const { first, least } = SETTINGS.tail;
  const plan: DiagramPlan = { kind: "diagram", order, tail: first, isRounded };
  const found = attempt(() => byDiagram(event, plan));
  if (!found || found.bounds.isExact) return found;
  const tail = Math.max(least, 1e-3 * SETTINGS.rounding * Math.exp(found.bounds.logLower));
  const deeper = tail < first ? attempt(() => byDiagram(event, { ...plan, tail })) : undefined;
  return deeper && tightnessOf(deeper) > tightnessOf(found) ? deeper : found;
}

/** The event's exact probability, if a diagram in this order gives it. */
export function exactBounds(event: LogicEvent, order: InputOrder): ProvenBounds | undefined {
  const bounds = deepDiagram(event, order, false)?.bounds;
  return bounds?.isExact ? bounds : undefined;
}

/** The best proposal within the limits on size, if there is one. It evaluates no model. */
export function planLogic(event: LogicEvent, samples: number): LogicProposal | undefined {
  const { circuit } = event;
  const { good, usable } = SETTINGS.tightness;
  const kinds = gatesInUse(circuit).map((index) => circuit.gates[index].kind);
  const orders: InputOrder[] = ["as-written", "largest-first"];
  const [written, reordered] = orders.map((order) => columnsInOrder(circuit, order).join());
  let loose: LogicProposal | undefined;
  for (const isRounded of kinds.includes("sum") ? [false, true] : [false])
    for (const order of written === reordered ? orders.slice(0, 1) : orders) {
      const found = deepDiagram(event, order, isRounded);
      if (found && tightnessOf(found) >= good) return found;
      if (found && tightnessOf(found) >= usable) loose ??= found;
    }
  const { count, largest } = SETTINGS.populations;
  const size = clamp(Math.floor(samples / count), 1, largest);
  return (
    attempt(() => logicProposal(event, { kind: "tilts" })) ??
    attempt(() => logicProposal(event, { kind: "populations", size })) ??
    loose
  );
}
