import { InputError, libraryCall } from "@is/core";
import type { LibraryCall, Problem, RunOptions, TypedResult } from "@is/core";
import { tiltsOf } from "./drivers.js";
import { fuelSchema, type FuelInventoryInput, type FuelModel } from "./input.js";
import { summarise, type FuelDetails, type FuelName } from "./summary.js";
import { template } from "./template.js";
import { winterSampler, type FuelPlan } from "./winter.js";

/** The default curve, in multiples of the starting inventory. */
const CURVE = [0, 0.25, 0.5, 0.75, 1, 1.25, 1.5, 1.75, 2];

const ascending = (values: number[]): number[] => [...new Set(values)].toSorted((a, b) => a - b);

function planOf(model: FuelModel): FuelPlan {
  const { oil, gas, curve = CURVE.map((share) => share * oil) } = model;
  if (gas.initial > gas.capacity)
    throw new InputError(
      `The initial gas is ${gas.initial}, above the capacity of ${gas.capacity}. Lower it, or raise gas.capacity.`,
      ["gas", "initial"],
    );
  return {
    ...model,
    curve: ascending([oil, ...curve]),
    thresholds: ascending(model.thresholds),
    tilts: tiltsOf(model),
  };
}

export const fuelInventoryProblem: Problem<FuelModel, FuelPlan> = {
  name: "reliability/fuel-inventory",
  description: "A utility's winter outages and costs, against the oil that it starts with",
  template,
  schema: fuelSchema,
  defaultSamples: () => 30_000,
  plan: (model) => ({ plan: planOf(model), evaluations: 0 }),
  sampler: winterSampler,
  summarise,
};

type Outcome = TypedResult<FuelName, FuelDetails>;
/** Every field has a default, so the call needs no argument. */
type Call = LibraryCall<(FuelInventoryInput & RunOptions) | void, Outcome>;

/** Estimates a winter's outage probabilities, costs and inventories, and the cost curve. */
export const fuelInventory = /* @__PURE__ */ libraryCall(fuelInventoryProblem) as Call;
