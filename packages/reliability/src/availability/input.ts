import { InputError } from "@is/core";
import * as z from "zod";

/** Components that share their rates. */
export interface ComponentGroup {
  readonly failureRate: number;
  readonly repairRate: number;
  /** The default is 1. */
  readonly count?: number;
}

export interface AvailabilityInput {
  /** A number of equal components, or a list in order of repair priority. */
  readonly components: number | readonly ComponentGroup[];
  /** The system is up while at least this many components work. */
  readonly required: number;
  /** The rates of equal components. A list has its own. */
  readonly failureRate?: number;
  readonly repairRate?: number;
  /** How many repairs can go on at once. The default is one crew for each component. */
  readonly crews?: number;
}

export interface System {
  readonly groups: readonly Required<ComponentGroup>[];
  readonly crews: number;
  /** The fewest failed components that bring the system down. */
  readonly fatal: number;
}

const MAX_COMPONENTS = 200;
const rate = z.number().positive().min(1e-30).max(1e30);
const count = z.int().min(1).max(MAX_COMPONENTS);
const group = z.strictObject({ failureRate: rate, repairRate: rate, count: count.optional() });

export const availabilitySchema: z.ZodType<AvailabilityInput> = z.strictObject({
  components: z.union([count, z.array(group).min(1)]),
  required: count,
  failureRate: rate.optional(),
  repairRate: rate.optional(),
  crews: z.int().min(1).optional(),
});

export const availabilityTemplate = `# A repairable system that is up while enough of its components work.
problem: reliability/availability
components: # in order of repair priority; rates are per hour here
  - { count: 4, failureRate: 1.0e-4, repairRate: 0.1 }
  - { count: 2, failureRate: 5.0e-4, repairRate: 0.25 }
# For equal components, give a number, with failureRate and repairRate beside it.
required: 3 # how many must work
crews: 2 # repairs at once; leave it out for no limit
`;

function listed(input: AvailabilityInput): readonly ComponentGroup[] {
  const { components, failureRate, repairRate } = input;
  if (typeof components !== "number") {
    for (const field of ["failureRate", "repairRate"] as const)
      if (input[field] !== undefined)
        throw new InputError(
          `Got ${input[field]}, but each listed component has its own rates. Remove this field.`,
          [field],
        );
    return components;
  }
  if (failureRate === undefined || repairRate === undefined)
    throw new InputError(`The ${components} equal components need this rate. Give one above 0.`, [
      failureRate === undefined ? "failureRate" : "repairRate",
    ]);
  return [{ count: components, failureRate, repairRate }];
}

/** Equal neighbours are merged: the smaller state space has shorter cycles. */
export function buildSystem(input: AvailabilityInput): System {
  const groups: { failureRate: number; repairRate: number; count: number }[] = [];
  for (const { failureRate, repairRate, count: more = 1 } of listed(input)) {
    const last = groups.at(-1);
    if (last?.failureRate === failureRate && last.repairRate === repairRate) last.count += more;
    else groups.push({ failureRate, repairRate, count: more });
  }
  const size = groups.reduce((sum, each) => sum + each.count, 0);
  if (size > MAX_COMPONENTS)
    throw new InputError(`There are ${size} components. Use at most ${MAX_COMPONENTS}.`, [
      "components",
    ]);
  if (input.required > size)
    throw new InputError(
      `Got ${input.required}, but there are only ${size} components. Use 1 to ${size}.`,
      ["required"],
    );
  return { groups, crews: input.crews ?? size, fatal: size - input.required + 1 };
}
