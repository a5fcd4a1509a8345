import { ask, type Pilot } from "@is/core";
import type { OptionInput } from "../input.js";
import { contractOf, isAsian, quantitiesOf, type Contract, type Quantity } from "./contract.js";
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
export function pathDefaultSamples({ fixings = 1 }: OptionInput): number {
  return 1000 * Math.min(200, Math.max(10, Math.floor(1e4 / fixings)));
}

/** The search for a drift is deterministic, and draws no path. */
export function* planPath(input: OptionInput, samples: number): Pilot<PathPlan> {
  const contract = contractOf(input);
  const quantities = quantitiesOf(input);
  const drift = isAsian(contract.kind)
    ? yield* asianDrift(contract)
    : { bends: yield* ask(0, () => barrierDrifts(contract)) };
  const slices = Math.min(MOST_SLICES, Math.ceil(samples / DRAWS_PER_SLICE));
  return { contract, quantities, drift, slices };
}

export function neverPays({ drift }: PathPlan): boolean {
  return "bends" in drift && drift.bends.length === 0;
}
