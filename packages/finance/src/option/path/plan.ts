import type { PlanContext, Planned } from "@is/core";
import {
  contractOf,
  isAsian,
  quantitiesOf,
  type Contract,
  type PathInput,
  type Quantity,
} from "./contract.js";
import { asianDrift, barrierDrifts, type Bend } from "./drift.js";

export interface PathPlan {
  readonly contract: Contract;
  readonly quantities: readonly Quantity[];
  readonly drift:
    { readonly direction: number[]; readonly distance: number } | { readonly bends: Bend[] };
  /** Equally likely strata along the drift. */
  readonly slices: number;
}

const MOST_SLICES = 32;
const DRAWS_PER_SLICE = 500;

/** About ten million steps in all. */
export function pathDefaultSamples({ fixings = 1 }: PathInput): number {
  return 1000 * Math.min(200, Math.max(10, Math.floor(1e4 / fixings)));
}

export function planPath(input: PathInput, { samples }: PlanContext): Planned<PathPlan> {
  const contract = contractOf(input);
  const plan = {
    contract,
    quantities: quantitiesOf(input),
    drift: isAsian(contract) ? asianDrift(contract) : { bends: barrierDrifts(contract) },
    slices: Math.min(MOST_SLICES, Math.ceil(samples / DRAWS_PER_SLICE)),
  };
  // The search for a drift is deterministic, and draws no path.
  return { plan, evaluations: 0 };
}

export function neverPays({ drift }: PathPlan): boolean {
  return "bends" in drift && drift.bends.length === 0;
}
