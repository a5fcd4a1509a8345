import type { Plugin } from "@is/core";
import { bitErrorCases, noiseCases } from "./cases/links.js";
import { shieldingCases } from "./cases/shielding.js";
import { availabilityCases, fuelCases, structureCases } from "./cases/systems.js";
import { fuelInventoryProblem } from "./fuel-inventory/problem.js";
import { bitErrorProblem } from "./bit-error/problem.js";
import { availabilityProblem } from "./availability/problem.js";
import { noiseProblem } from "./noise/problem.js";
import { structureProblem } from "./structure/problem.js";
import { shieldingProblem } from "./shielding/problem.js";

export const reliability: Plugin = {
  name: "reliability",
  problems: [
    bitErrorProblem,
    shieldingProblem,
    structureProblem,
    noiseProblem,
    availabilityProblem,
    fuelInventoryProblem,
  ],
  cases: () => [
    ...bitErrorCases(),
    ...shieldingCases(),
    ...structureCases(),
    ...noiseCases(),
    ...availabilityCases(),
    ...fuelCases(),
  ],
};
