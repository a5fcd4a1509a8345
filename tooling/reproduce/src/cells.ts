import type { Computed, TestedCell, Truth } from "./table.js";

export const closedForm = (value: number): Truth => ({ value, how: "closed form" });
export const quadrature = (value: number): Truth => ({ value, how: "quadrature" });

/** A cell whose standard error may be `precision` of its true value. */
export function simulated(
  label: string,
  printed: string | null,
  truth: Truth,
  ours: Computed,
  precision: number,
  note?: string,
): TestedCell {
  return { label, printed, truth, ours, mostError: precision * Math.abs(truth.value), note };
}

/** A cell in which nothing is random. */
export const exact = (
  label: string,
  printed: string | null,
  truth: Truth,
  value: number,
): TestedCell => simulated(label, printed, truth, { value, stdError: 0 }, 0);
