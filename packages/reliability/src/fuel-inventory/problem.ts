import {
  InputError,
  parseInput,
  solve,
  type Problem,
  type Result,
  type RunOptions,
} from "@is/core";
import { tiltsOf } from "./drivers.js";
import { fuelSchema, type FuelInventoryInput, type FuelModel } from "./input.js";
import { summarise } from "./summary.js";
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

/** Estimates a winter's outage probabilities, costs and inventories, and the cost curve. */
export function fuelInventory({
  samples,
  relativeError,
  seed,
  keepDraws,
  ...input
}: FuelInventoryInput & RunOptions = {}): Result {
  return solve(fuelInventoryProblem, parseInput(fuelSchema, input), {
    samples,
    relativeError,
    seed,
    keepDraws,
  });
}
