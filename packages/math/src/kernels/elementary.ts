import { kernels, piece, SLOT_SIZE } from "./module.js";

/** out = exp(values − shift). `out` may be `values` itself. */
export function expInto(values: Float64Array, out: Float64Array, shift = 0): void {
  const { wasm, slots } = kernels();
  const slot = slots[0];
  for (let start = 0; start < values.length; start += SLOT_SIZE) {
    const part = piece(values, start);
    slot.numbers.set(part);
    wasm.exp(slot.address, part.length, shift);
    out.set(slot.head(part.length), start);
  }
}

/** out = log(values). `out` may be `values` itself. */
export function logInto(values: Float64Array, out: Float64Array): void {
  const { wasm, slots } = kernels();
  const slot = slots[0];
  for (let start = 0; start < values.length; start += SLOT_SIZE) {
    const part = piece(values, start);
    slot.numbers.set(part);
    wasm.log(slot.address, part.length);
    out.set(slot.head(part.length), start);
  }
}
