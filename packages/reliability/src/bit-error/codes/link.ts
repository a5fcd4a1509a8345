import type { Estimate, Rng } from "@is/core";
import { largest } from "@is/math";
import { bitCount } from "../bits.js";
import type { Link } from "../link.js";
import { pick } from "../pick.js";
import { gaussianChannel, rayleighChannel, type SoftChannel } from "./channels.js";
import { correlate } from "./decoder.js";
import type { CodePlan } from "./plan.js";

const NANOSECONDS = { bit: 20, addition: 1 };

/** How many bits of each message's codeword are 1. Its correlation with all ones is n less twice that. */
function distancesOf({ k, columns }: CodePlan): Uint8Array {
  const scores = new Float64Array(2 ** k);
  correlate(columns, new Float64Array(columns.length).fill(1), scores);
  return new Uint8Array(scores.map((score) => (columns.length - score) / 2));
}

/** The union bound on the bit-error rate, and a draw of a message in proportion to its term. */
function errorEvents({ k, columns }: CodePlan, distances: Uint8Array, channel: SoftChannel) {
  const logPairwise = columns.map((_, j) => channel.logPairwise(j + 1));
  const logTerms = new Float64Array(2 ** k).fill(-Infinity);
  for (let message = 1; message < logTerms.length; message++)
    logTerms[message] = logPairwise[distances[message] - 1] + Math.log(bitCount(message) / k);
  const peak = largest(logTerms);
  let total = 0;
  const cumulative = logTerms.map((logTerm) => (total += Math.exp(logTerm - peak)));
  return {
    logBound: peak + Math.log(total),
    pickRival: (rng: Rng): number => pick(cumulative, rng.uniform() * total),
  };
}

/**
 * Sends the zero word, which by symmetry stands for all. The proposal mixes the channel itself
 * with the channel given that a rival codeword beats the sent one, over every rival. Its ratio to
 * the channel's density is `share + (1 - share) × S / bound`, where S sums the shares of wrong
 * bits over the rivals that win, so no draw contributes more than `bound / (1 - share)`.
 */
export function codedLink(
  plan: CodePlan,
  ebN0Db: number,
  { plain = false }: { plain?: boolean } = {},
): Link & Pick<Estimate, "reference"> {
  const { k, columns } = plan;
  const n = columns.length;
  const amplitude = Math.sqrt(((2 * k) / n) * 10 ** (ebN0Db / 10));
  const channel = plan.rayleigh ? rayleighChannel(amplitude) : gaussianChannel(amplitude);
  const distances = distancesOf(plan);
  const { logBound, pickRival } = errorEvents(plan, distances, channel);
  const bound = Math.exp(logBound);
  // Where the bound is large, errors are common and the channel itself finds them.
  const share = plain ? 1 : Math.min(0.9, Math.max(0.05, bound));
  const wrongBits = Uint8Array.from({ length: 2 ** k }, (_, message) => bitCount(message));
  const scores = new Float64Array(2 ** k);
  const soft = new Float64Array(n);
  const forced = new Float64Array(n);

  function favourRival(rng: Rng): void {
    const rival = pickRival(rng);
    let distance = distances[rival];
    channel.fillNegative(rng, forced, distance);
    for (let j = 0; j < n; j++) if (bitCount(columns[j] & rival) & 1) soft[j] = forced[--distance];
  }

  function sample(rng: Rng, logWeights: Float64Array, errors: Float64Array): void {
    for (let i = 0; i < errors.length; i++) {
      channel.fill(rng, soft);
      if (rng.uniform() > share) favourRival(rng);
      correlate(columns, soft, scores);
      const sent = scores[0];
      let decoded = 0;
      let winning = 0;
      for (let message = 1; message < scores.length; message++) {
        if (scores[message] <= sent) continue;
        winning += wrongBits[message];
        if (scores[message] > scores[decoded]) decoded = message;
      }
      errors[i] = wrongBits[decoded] / k;
      logWeights[i] = plain
        ? 0
        : winning === 0
          ? -Math.log(share)
          : logBound - Math.log(share * bound + ((1 - share) * winning) / k);
    }
  }

  const cost = NANOSECONDS.bit * n + NANOSECONDS.addition * k * 2 ** k;
  const isInformative = bound > 0 && bound <= 0.5;
  return {
    cost,
    sample,
    ...(isInformative && { reference: { label: "union bound", value: bound } }),
  };
}
