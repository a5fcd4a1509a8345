import { InputError, within } from "@is/core";
import type { Sample } from "./input.js";

type WeightField = "logWeight" | "weight" | "logTarget" | "logProposal";

export interface Weights {
  readonly logWeights: Float64Array;
  /** The field to blame for a fault in them. */
  readonly field: WeightField;
}

const CHOICES = "Name the column of logWeight, or of weight, or both of logTarget and logProposal.";

/** A field's column, of which every number must pass a test. */
function read(
  sample: Sample,
  field: WeightField,
  isValid: (value: number) => boolean,
  remedy: string,
): Float64Array {
  const name = sample[field];
  if (name === undefined) throw new InputError(`This is missing. ${CHOICES}`, [field]);
  const values = within([field], () => sample.data.numbers(name));
  const row = values.findIndex((value) => !isValid(value));
  if (row < 0) return values;
  throw new InputError(`${sample.data.place(row, name)}: the value is ${values[row]}. ${remedy}`, [
    field,
  ]);
}

/** The log weights, from whichever of their three forms the input has. */
export function readWeights(sample: Sample): Weights {
  const densities = sample.logTarget === undefined ? "logProposal" : "logTarget";
  const [field = "logWeight", second] = (["logWeight", "weight", densities] as const).filter(
    (form) => sample[form] !== undefined,
  );
  if (second)
    throw new InputError(`The weights are already given by ${field}. ${CHOICES}`, [second]);
  if (field === "weight") {
    const weights = read(
      sample,
      field,
      (w) => w >= 0 && w < Infinity,
      "Give a finite weight of 0 or more. If these are logs, use logWeight.",
    );
    return { field, logWeights: weights.map(Math.log) };
  }
  const logs = read(
    sample,
    field === "logWeight" ? field : "logTarget",
    (log) => log < Infinity,
    "Give a finite number, or -inf for a weight of 0.",
  );
  if (field === "logWeight") return { field, logWeights: logs };
  const proposal = read(
    sample,
    "logProposal",
    Number.isFinite,
    "Give a finite number: a proposal cannot draw where its density is 0.",
  );
  return { field, logWeights: logs.map((log, row) => log - proposal[row]) };
}
