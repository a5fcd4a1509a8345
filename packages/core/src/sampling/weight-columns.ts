import type { Density, Proposal } from "../contracts/density.js";
import type { Output } from "../contracts/sampler.js";
import { InputError, within } from "@is/math";
import { logWeights, type LogWeight } from "../proposals/log-weights.js";
import { marginalOf } from "../proposals/marginal.js";

/** An output that may have a weight of its own (Hesterberg 1988, chapter 3). */
export interface WeightedOutput extends Omit<
  Output,
  "weight" | "maxWeight" | "conditional" | "scenario"
> {
  /** The only coordinates that it depends on, from 0. Its weight is then theirs alone. */
  readonly inputs?: readonly number[];
  /**
   * The log of f(S)/g(S), where the output depends on the point only through a statistic S, and f
   * and g are the densities of S under the target and the whole proposal (3.7).
   */
  readonly logWeight?: LogWeight;
}

/** The distinct columns in rising order. */
function checkedInputs(inputs: readonly number[], dimension: number): number[] {
  const bad = inputs.findIndex((j) => !(Number.isInteger(j) && j >= 0 && j < dimension));
  if (bad < 0) return [...new Set(inputs)].sort((a, b) => a - b);
  const message = `An input is a whole number from 0 to ${dimension - 1}; got ${inputs[bad]}.`;
  throw new InputError(message, [bad]);
}

/** The log of target over proposal for some coordinates alone. `columns` rise. */
export function marginalLogWeights(
  target: Density,
  proposal: Proposal,
  columns: readonly number[],
): LogWeight {
  if (columns.length === target.dimension) return logWeights(target, proposal);
  if (columns.length === 0 || target === proposal) return (_, out) => void out.fill(0);
  const weigh = logWeights(marginalOf(target, columns), marginalOf(proposal, columns));
  return (points, out) =>
    weigh(
      columns.map((j) => points[j]),
      out,
    );
}

/** Refuses a user's log weight that is NaN or +∞, in the user's terms. */
function guarded(logWeight: LogWeight, name: string): LogWeight {
  return (points, out) => {
    logWeight(points, out);
    for (let i = 0; i < out.length; i++) {
      if (out[i] < Infinity) continue;
      const message = `The log weight of ${name} is ${out[i]} at some draws. Give a finite number, or −∞ for a weight of 0.`;
      throw new InputError(message, ["weights"]);
    }
  };
}

/** Gives each output a column of weights. Outputs that ask for the same weight share one. */
export function weightColumns(
  target: Density,
  proposal: Proposal,
  wanted: readonly WeightedOutput[],
): { outputs: Output[]; weighers: LogWeight[] } {
  const known = new Map<string | LogWeight, number>();
  const weighers: LogWeight[] = [];
  const columnOf = (key: string | LogWeight, create: () => LogWeight): number => {
    if (!known.has(key)) known.set(key, weighers.push(create()) - 1);
    return known.get(key)!;
  };
  function weightOf({ name, inputs, logWeight }: WeightedOutput): number {
    if (inputs && logWeight)
      throw new InputError(`${name} has both inputs and logWeight. Keep one.`, ["weights", name]);
    if (logWeight) return columnOf(logWeight, () => guarded(logWeight, name));
    return within(["weights", name, "inputs"], () => {
      const columns = inputs && checkedInputs(inputs, target.dimension);
      return columns && columns.length < target.dimension
        ? columnOf(columns.join(), () => marginalLogWeights(target, proposal, columns))
        : columnOf("all", () => logWeights(target, proposal));
    });
  }
  const outputs = wanted.map((output): Output => {
    const { inputs: _inputs, logWeight: _logWeight, ...plain } = output;
    const weight = weightOf(output);
    return {
      ...plain,
      ...(weight > 0 && { weight }),
      ...(weight !== known.get("all") && { conditional: true }),
    };
  });
  return { outputs, weighers };
}
