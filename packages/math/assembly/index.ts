// The kernels work on a few fixed slots of memory, which the caller copies columns into and out of.
export { exp, log } from "./elementary";
export { addLines, addQuadratic, order } from "./linear";
export { above, allZero, peak, regress, weigh } from "./moments";
export { pick } from "./picks";
export { power } from "./power";
export { normalQuantiles } from "./quantile";
export { uniforms } from "./random";
export { exponentials, normals } from "./ziggurat";

/** Where free memory starts. */
export function heapStart(): usize {
  return (__heap_base + 63) & ~63;
}
