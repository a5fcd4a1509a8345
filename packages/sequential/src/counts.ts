import { InputError } from "@is/core";

/** Throws unless the option `name` is a whole number from 1 to `most`. */
export function requireCount(name: string, value: number, most: number): void {
  if (Number.isInteger(value) && value >= 1 && value <= most) return;
  throw new InputError(`${name} is ${value}. Give a whole number from 1 to ${most}.`, [name]);
}
