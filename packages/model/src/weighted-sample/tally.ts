import { InputError, tallyDraws, within, type Tally } from "@is/core";
import type { Sample } from "./input.js";
import { readWeights } from "./weights.js";

function outputNames({ outputs }: Sample): readonly string[] {
  const names = typeof outputs === "string" ? [outputs] : outputs;
  const repeat = names.findIndex((name, j) => names.indexOf(name) < j);
  if (repeat < 0) return names;
  throw new InputError(`"${names[repeat]}" is listed twice. Remove one.`, ["outputs", repeat]);
}

/**
 * The column of strata or blocks. It is assumed only in a table laid out as a run writes its
 * draws: elsewhere such a name may mean anything, and false strata would understate the error.
 */
function labelColumn(sample: Sample, field: "stratum" | "block"): string | undefined {
  const { names } = sample.data;
  // Columns that are named by whole numbers get written first, as objects order their keys so.
  const first = names.find((name) => !/^\d+$/.test(name));
  const isOurs =
    first === "logWeight" && names.includes(field) && !outputNames(sample).includes(field);
  const name = sample[field] ?? (isOurs && field);
  return name === false ? undefined : name;
}

/** The tally of a table's draws. A fault is traced to its field, row and column. */
export function tallyOf(sample: Sample): Tally {
  const { data, logWeight, normalized = false, maxWeight } = sample;
  const { logWeights, field } = readWeights(sample);
  const names = outputNames(sample);
  const outputs = names.map(
    (name, j) => [name, within(["outputs", j], () => data.numbers(name))] as const,
  );
  const ownColumn = (output: string): string => `${logWeight}@${output}`;
  function hasOwnWeights(output: string): boolean {
    // Names match in any letter case, but `lw@x` is not for `X` if there is also a column `x`.
    const owner = data.find(ownColumn(output))?.slice(-output.length);
    return owner !== undefined && (data.find(owner) ?? data.find(output)) === data.find(output);
  }
  const own = names
    .filter((name) => logWeight !== undefined && hasOwnWeights(name))
    .map((name) => [name, within([field], () => data.numbers(ownColumn(name)))] as const);
  const [stratum, block] = (["stratum", "block"] as const).map((kind) => {
    const name = labelColumn(sample, kind);
    return name === undefined ? undefined : within([kind], () => data.texts(name));
  });

  function traced({ message, path }: InputError): InputError {
    const [part, name] = path;
    const row = path.at(-1);
    const at = (column: string | undefined, ...blamed: (string | number)[]): InputError =>
      new InputError(
        typeof row === "number" ? `${data.place(row, column)}: ${message}` : message,
        blamed,
      );
    if (part === "logWeights") return at(sample[field], field);
    if (part === "ownLogWeights") return at(ownColumn(String(name)), field);
    if (part === "outputs") return at(String(name), part, names.indexOf(String(name)));
    if (part === "stratum" || part === "block") return at(labelColumn(sample, part), part);
    return new InputError(message, ["data"]);
  }

  try {
    return tallyDraws({
      logWeights,
      outputs: Object.fromEntries(outputs),
      ownLogWeights: Object.fromEntries(own),
      normalization:
        normalized === "partial" ? normalized : normalized ? "normalized" : "unnormalized",
      maxWeight,
      stratum,
      block,
    });
  } catch (error) {
    throw error instanceof InputError ? traced(error) : error;
  }
}
