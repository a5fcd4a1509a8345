import { InputError, type Tally } from "@is/core";
import {
  changedMarginals,
  changesSchema,
  mappingSchema,
  type Changes,
  type VariableSpec,
} from "@is/variables";
import * as z from "zod";
import type { LooDetails } from "../../loo/psis.js";
import { logDensityOf } from "../learning/target.js";
import type { ModelPosterior } from "../model/build.js";
import { OUTPUT } from "../sampler.js";
import { leaveOut, MOST_ROWS, type Pointwise } from "./leave-out.js";
import { powerScaling, type ScalingDetails } from "./power-scaling.js";
import {
  uncoveredBy,
  underOtherPriors,
  type OtherPrior,
  type PriorDetails,
  type Wanted,
} from "./priors.js";
import { hasWeight, sampleOf, type Section } from "./sample.js";

export const sensitivityFields = {
  priors: mappingSchema(changesSchema).optional(),
  powerScaling: z.boolean().optional(),
  loo: z.boolean().optional(),
};

export interface SensitivityInput {
  readonly parameters: Record<string, VariableSpec>;
  readonly priors?: Record<string, Changes>;
  readonly powerScaling?: boolean;
  readonly loo?: boolean;
}

/** What each of the fields adds to a result's details. */
export interface SensitivityDetails {
  readonly priors?: Record<string, PriorDetails>;
  readonly powerScaling?: Record<string, ScalingDetails>;
  readonly loo?: LooDetails;
}

type Built = Pointwise & Pick<ModelPosterior, "variables" | "extraLogPrior">;

/** The names of a tally's outputs, by their use. */
export interface OutputNames extends Wanted {
  /** The parameters in their own units, in order. */
  readonly parameters: readonly string[];
  /** The free coordinates. `priors` does not read them. */
  readonly free: readonly string[];
  /** Only `powerScaling` reads it. */
  readonly logLikelihood: string;
}

const MOST_PRIORS = 100;

function otherPriors(input: SensitivityInput, { variables }: Built): OtherPrior[] {
  const entries = Object.entries(input.priors ?? {});
  if (entries.length > MOST_PRIORS)
    throw new InputError(`There are ${entries.length} priors. Give at most ${MOST_PRIORS}.`, [
      "priors",
    ]);
  const described = { input: { variables: input.parameters }, model: { variables } };
  return entries.map(([name, changes]) => {
    const path = ["priors", name];
    if (name === "" || name.includes("@"))
      throw new InputError(
        `${JSON.stringify(name)} cannot name a prior. Give a name without @.`,
        path,
      );
    if (Object.keys(changes).length === 0)
      throw new InputError(
        `The prior ${name} changes nothing. Name a parameter and what to replace, such as mu: { sd: 10 }.`,
        path,
      );
    const marginals = changedMarginals(described, changes, path);
    const uncovered = uncoveredBy(variables.marginals, marginals);
    return { name, joint: variables.join(marginals), uncovered };
  });
}

/** Throws for any fault in `priors` or `loo`. It needs no draws. */
export function checkSensitivity(input: SensitivityInput, built: Built): void {
  otherPriors(input, built);
  if (input.loo && !(built.rows >= 2 && built.rows <= MOST_ROWS))
    throw new InputError(
      `Leave-one-out takes 2 to ${MOST_ROWS} rows of data; got ${built.rows}. Change the data, or drop loo.`,
      ["loo"],
    );
}

/** What `priors`, `powerScaling` and `loo` add, from a tally that kept its unnormalised draws. */
export function sensitivity(
  input: SensitivityInput,
  built: Built,
  tally: Tally,
  names: OutputNames,
): Section {
  const sections: Section[] = [];
  const priors = otherPriors(input, built);
  const needsPrior = priors.length > 0 || input.powerScaling;
  const sample = needsPrior || input.loo ? sampleOf(tally) : null;
  if (!sample || !hasWeight(sample.logWeights)) return { estimates: {}, notes: [], details: {} };

  const columns = (outputs: readonly string[]) => outputs.map((name) => sample.column(name));
  if (needsPrior) {
    const natural = columns(names.parameters);
    const logPrior = logDensityOf(built.variables.joint, natural);
    const { quantities, events } = names;
    const run = { natural, logPrior, quantities, events };
    if (priors.length > 0) sections.push(underOtherPriors(sample, priors, run));
    if (input.powerScaling) {
      // The sampler counts the model's `logPrior` term with the likelihood.
      const extra = new Float64Array(logPrior.length);
      built.extraLogPrior?.(columns(names.free), extra);
      sections.push(
        powerScaling(sample, {
          quantities: [...quantities, ...events.map(OUTPUT.event)],
          logPrior: logPrior.map((log, i) => log + extra[i]),
          logLikelihood: sample.column(names.logLikelihood).map((log, i) => log - extra[i]),
        }),
      );
    }
  }
  if (input.loo) sections.push(leaveOut(built, columns(names.free), sample.logWeights));
  return {
    estimates: Object.fromEntries(sections.flatMap(({ estimates }) => Object.entries(estimates))),
    notes: sections.flatMap(({ notes }) => notes),
    details: Object.fromEntries(sections.flatMap(({ details }) => Object.entries(details))),
  };
}
