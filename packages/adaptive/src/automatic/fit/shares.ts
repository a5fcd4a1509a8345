import { addScaled, dot, expInto, sumOf, weightedSumInto } from "@is/math";
import { newColumn } from "../../columns.js";
import { withTotalShare } from "../../population/mixture.js";
import type { Mixture } from "../mixture/component.js";
import { backstops, guarded, twinOf, type Guards } from "../mixture/guards.js";
import { mixtureParts } from "../mixture/density.js";
import type { Cloud } from "../../population/pool.js";
import { SETTINGS } from "../settings.js";

/** Each component's density as a multiple of the ideal one, at the cloud's points. */
function services(components: Mixture, { points, logIdeal }: Cloud): readonly Float64Array[] {
  const whole = components.map((component) => ({ ...component, share: 1 }));
  const { logRatio: factors, parts, sum } = mixtureParts(whole, points);
  for (let i = 0; i < sum.length; i++) factors[i] = Math.min(factors[i] - logIdeal[i], 200);
  expInto(factors, factors);
  for (let i = 0; i < sum.length; i++) factors[i] /= sum[i];
  for (const part of parts) for (let i = 0; i < part.length; i++) part[i] *= factors[i];
  return parts;
}

function blend(columns: readonly Float64Array[], shares: readonly number[]): Float64Array {
  const sum = newColumn(columns[0].length);
  weightedSumInto(columns, shares, sum);
  for (let i = 0; i < sum.length; i++) sum[i] += 1e-100;
  return sum;
}

/** Drops, smallest first, the components that the others can stand in for. */
export function pruned(mixture: Mixture, cloud: Cloud, guards: Guards): Mixture {
  const { weights } = cloud;
  const count = mixture.length;
  const all = guarded(mixture, guards);
  const shares = all.map(({ share }) => share);
  const columns = services(all, cloud);
  const secondMoment = (service: Float64Array, mass: number): number => {
    let sum = 0;
    for (let i = 0; i < weights.length; i++) sum += weights[i] / Math.max(service[i], 1e-100);
    return mass * sum;
  };
  let service = blend(columns, shares);
  let mass = 1;
  const kept = new Set(mixture.keys());
  for (const k of [...kept].sort((a, b) => shares[a] - shares[b]).slice(0, -1)) {
    const without = service.slice();
    for (const part of [k, count + k]) addScaled(without, columns[part], -shares[part]);
    const massWithout = mass - shares[k] - shares[count + k];
    const allowed = 1 + Math.min(SETTINGS.fit.leastBenefit, 0.1 / count);
    if (secondMoment(without, massWithout) > allowed * secondMoment(service, mass)) continue;
    kept.delete(k);
    [service, mass] = [without, massWithout];
  }
  return withTotalShare(mixture.filter((_, k) => kept.has(k)));
}

/**
 * The guarded mixture, with the shares that minimise the terms' second moment over the cloud. That
 * is convex in the shares (He and Owen 2014, arXiv:1411.3954), and is solved here by multiplicative
 * steps. Floors keep the guards, and keep each component from trusting the cloud too far.
 */
export function balanced(mixture: Mixture, cloud: Cloud, guards: Guards): Mixture {
  const fitted = 1 - guards.standard - guards.wide;
  const twins = mixture.map((component) => twinOf(component, guards));
  const trust = cloud.size / (cloud.size + 20 * mixture.length);
  const evenly = twins.map((twin) => ({ ...twin, share: twin.share + 0.3 / twins.length }));
  const floors = [
    ...withTotalShare(mixture, fitted * (1 - guards.twin) * (1 - 0.8 * trust)),
    ...withTotalShare(evenly, fitted * guards.twin),
    ...backstops(guards),
  ];
  const columns = services(floors, cloud);
  const spare = 1 - sumOf(floors.map(({ share }) => share));
  let extra = floors.map(({ share }) => (share * spare) / (1 - spare));
  const shares = (): number[] => floors.map(({ share }, k) => share + extra[k]);
  for (let step = 0; step < SETTINGS.fit.shareSteps; step++) {
    const need = blend(columns, shares());
    for (let i = 0; i < need.length; i++) need[i] = cloud.weights[i] / (need[i] * need[i]);
    const wanted = extra.map((share, k) => share * Math.sqrt(dot(need, columns[k])));
    const sum = sumOf(wanted);
    extra = wanted.map((share) => (share * spare) / sum);
  }
  return shares().map((share, k) => ({ ...floors[k], share }));
}
