import { normalSurvival, type Estimate } from "@is/core";
import { bitsApart } from "./bits.js";
import { gray } from "./modulation.js";
import type { Receiver } from "./receiver.js";

const MOST_PATTERNS = 4096;

/** P(noise on one axis > margin), averaged over the fade if there is one. */
function crossing({ sd, isFaded }: Receiver, margin: number): number {
  const z = margin / sd;
  if (!isFaded) return normalSurvival(z);
  // (1 − z/root)/2, without the cancellation.
  const root = Math.sqrt(2 + z * z);
  return z > 0 ? 1 / (root * (root + z)) : (1 - z / root) / 2;
}

/** Sums over every pattern of interference: each boundary passed changes the count of wrong bits. */
function axisRate(receiver: Receiver, levels: readonly number[]): number {
  const offsets = receiver.echoes.reduce(
    (sums, echo) => sums.flatMap((sum) => levels.map((level) => sum + echo * level)),
    [0],
  );
  let wrong = 0;
  for (let sent = 0; sent < levels.length; sent++)
    for (let to = sent + 1; to < levels.length; to++) {
      const change = bitsApart(gray(sent), gray(to)) - bitsApart(gray(sent), gray(to - 1));
      const margin = levels[to] - receiver.constellation.distance - levels[sent];
      for (const offset of offsets) wrong += change * crossing(receiver, margin - offset);
    }
  // Errors downwards mirror those upwards.
  return (2 * wrong) / (offsets.length * levels.length * Math.log2(levels.length));
}

/** A closed form to show beside the estimate, where there is one that a double can hold. */
export function referenceOf(receiver: Receiver): Estimate["reference"] {
  const { constellation, echoes, isFaded } = receiver;
  const { levels, bits, distance } = constellation;
  let reference: Estimate["reference"];
  if (levels && levels.length ** echoes.length <= MOST_PATTERNS)
    reference = { label: "exact", value: axisRate(receiver, levels) };
  else if (echoes.length === 0 && !isFaded)
    reference = { label: "nearest neighbours", value: (2 * crossing(receiver, distance)) / bits };
  return reference && reference.value > 1e-300 ? reference : undefined;
}
