import { libraryCall, piloted, type Problem, type RunOptions, type TypedResult } from "@is/core";
import { samplesForCode, type WithFunctions } from "@is/variables";
import { buildStructure, structureSchema, type StructureInput } from "./input.js";
import { planStructure, structureSampler, type StructurePlan } from "./sampling.js";
import { summarise, type StructureDetails } from "./summary.js";

const template = `# A beam that can fail in bending or in shear.
problem: reliability/structure

# The random inputs. Add lower or upper to truncate one, and size to make a vector.
variables:
  strength: { dist: lognormal, mean: 300, sd: 24 } # MPa
  load: { dist: gumbel, mean: 40, sd: 6 } # kN
  web: { dist: normal, mean: 800, sd: 50 } # mm²

# Optional: correlations of the variables' normal scores.
# correlation: [[strength, web, 0.2]]

# Optional: names for intermediate formulas.
define:
  moment: 1.5 * load

# The structure fails if any mode does. Each may use and, or and not.
modes:
  bending: moment > 0.4 * strength
  shear: 1000 * load > 0.45 * strength * web
`;

export const structureProblem: Problem<StructureInput, StructurePlan> = {
  name: "reliability/structure",
  description: "The probability that a structure fails in any of several modes",
  template,
  schema: structureSchema,
  defaultSamples(input) {
    const { modes, system } = buildStructure(input);
    // Each mode has a pilot of its own.
    if (system.codeCost) return samplesForCode(system.codeCost) * Math.ceil(modes.length / 2);
    return Math.max(50_000, 5000 * modes.length);
  },
  plan: /* @__PURE__ */ piloted(planStructure),
  sampler: structureSampler,
  summarise,
};

type Name = "probability" | "beta" | `probability@${string}` | `d(probability)/d(${string})`;

/** Estimates `probability`, `probability@MODE`, `beta` and the sensitivities of a series system. */
export const structure = /* @__PURE__ */ libraryCall<
  WithFunctions<StructureInput> & RunOptions,
  TypedResult<Name, StructureDetails>
>(structureProblem);
