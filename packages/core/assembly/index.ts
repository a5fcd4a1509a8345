// The kernels work on a few fixed slots of memory, which the caller copies columns into and out of.
export { exp, log } from "./elementary";
export { addQuadratic, addScaled } from "./linear";
export { above, allZero, peak, regress, weigh } from "./moments";
export { pick } from "./picks";
export { normals, uniforms } from "./random";

/** Where free memory starts. */
export function heapStart(): usize {
  return (__heap_base + 63) & ~63;
}
