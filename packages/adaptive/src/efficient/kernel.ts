import { gamma, normal, product, type Product } from "@is/core";
import { clamp } from "@is/math";

/** One input's distribution in an exponential family, as plain JSON. */
export type EfficientKernel =
  | { readonly family: "normal"; readonly mean: number; readonly sd: number }
  | { readonly family: "gamma"; readonly shape: number; readonly rate: number };

/** Below this shape a fitted gamma puts its draws where doubles underflow. */
const MIN_SHAPE = 0.02;
/** The least part of a precision, shape or rate that a tilt leaves, so that the density exists. */
const MIN_KEPT = 0.02;

export const densityOf = (kernels: readonly EfficientKernel[]): Product =>
  product(
    kernels.map((kernel) =>
      kernel.family === "normal"
        ? normal({ mean: kernel.mean, sd: kernel.sd })
        : gamma({ shape: kernel.shape, rate: kernel.rate }),
    ),
  );

export const momentsOf = (kernel: EfficientKernel): { mean: number; sd: number } =>
  kernel.family === "normal"
    ? kernel
    : { mean: kernel.shape / kernel.rate, sd: Math.sqrt(kernel.shape) / kernel.rate };

/** The member of a kernel's family with this mean, which is positive for a gamma, and sd. */
export function withMoments(
  { family }: EfficientKernel,
  mean: number,
  sd: number,
): EfficientKernel {
  if (family === "normal") return { family, mean, sd };
  const shape = Math.max((mean / sd) ** 2, MIN_SHAPE);
  return { family, shape, rate: shape / mean };
}

/** Stretches a normal about its mean, and a gamma's upper tail. */
export const widened = (kernel: EfficientKernel, factor: number): EfficientKernel =>
  kernel.family === "normal"
    ? { ...kernel, sd: factor * kernel.sd }
    : { ...kernel, rate: kernel.rate / factor };

/** The family's two sufficient statistics, in the kernel's own units. */
export function statisticsOf(kernel: EfficientKernel, values: Float64Array): Float64Array[] {
  if (kernel.family === "gamma") return [values.map(Math.log), values.map((x) => -kernel.rate * x)];
  const scores = values.map((x) => (x - kernel.mean) / kernel.sd);
  return [scores, scores.map((z) => (-z * z) / 2)];
}

/** The kernel times exp(first × one statistic + second × the other). */
export function tilted(kernel: EfficientKernel, first: number, second: number): EfficientKernel {
  const factor = clamp(1 + second, MIN_KEPT, Number.MAX_VALUE);
  if (kernel.family === "gamma") {
    const shape = Math.max(kernel.shape + first, MIN_KEPT * kernel.shape, MIN_SHAPE);
    return { ...kernel, shape, rate: kernel.rate * factor };
  }
  const mean = kernel.mean + (kernel.sd * first) / factor;
  return { ...kernel, mean, sd: kernel.sd / Math.sqrt(factor) };
}
