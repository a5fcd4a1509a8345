import { InputError, within, type Table } from "@is/core";

/** A fault in the portfolio's table. */
export function portfolioError(message: string): InputError {
  return new InputError(message, ["portfolio"]);
}

/** The one column that goes by any of `names`, if there is one. */
export function findColumn(table: Table, ...names: string[]): string | undefined {
  const found = within(["portfolio"], () => names.flatMap((name) => table.find(name) ?? []));
  if (found.length < 2) return found[0];
  throw portfolioError(
    `${table.source} has both "${found[0]}" and "${found[1]}", which mean the same. Rename the one that is not to be used.`,
  );
}

export function requireColumn(table: Table, ...names: string[]): string {
  const found = findColumn(table, ...names);
  if (found !== undefined) return found;
  throw portfolioError(
    `${table.source} needs a column "${names.join('" or "')}". It has ${table.names.slice(0, 20).join(", ")}.`,
  );
}

/** A column's numbers. `faultOf` says what is wrong with one, or returns null. */
export function checkedNumbers(
  table: Table,
  name: string,
  faultOf: (value: number) => string | null,
): Float64Array {
  const values = within(["portfolio"], () => table.numbers(name));
  for (let row = 0; row < values.length; row++) {
    const fault = faultOf(values[row]);
    if (fault !== null)
      throw portfolioError(`${table.place(row, name)} is ${values[row]}, but ${fault}`);
  }
  return values;
}

/** A column of numbers from 0 to 1. `what` names one, such as "a probability of default". */
export function fractions(table: Table, name: string, what: string): Float64Array {
  return checkedNumbers(table, name, (value) => {
    if (value >= 0 && value <= 1) return null;
    const isPercentage = value > 1 && value <= 100;
    const remedy = isPercentage ? `For a percentage, write ${value}%.` : "Correct it.";
    return `${what} lies between 0 and 1. ${remedy}`;
  });
}
