// Kernels for mixtures of normals. src/kernels lays out their memory, and copies columns in and out.
export { place } from "./place";
export { mixtureRatio } from "./ratio";

/** Where free memory starts. */
export function heapStart(): usize {
  return (__heap_base + 63) & ~63;
}
