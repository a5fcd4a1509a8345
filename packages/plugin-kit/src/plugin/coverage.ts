import { binomial, chiSquare, normalQuantile, type Estimate } from "@is/core";
import { brief } from "../proposal/report.js";
import type { Finding } from "./report.js";

const MISS_RATE = 0.05;
const ROUNDING = 1e-12;

/**
 * An error under this share of the value may be a floor that allows for rounding. All seeds share
 * that rounding, so the spread between them cannot judge it.
 */
const LARGEST_FLOOR = 1e-9;

/** Errors may be overstated by this factor, which also allows for estimates that are not quite normal. */
const TOLERATED_INFLATION = 1.5;

export interface Truth {
  readonly name: string;
  readonly value: number;
  readonly slack: number;
}

interface Answer {
  readonly value: number;
  readonly interval: readonly [number, number];
  readonly stdError: number;
}

/** An estimate with no interval claims to be exact. */
function answerOf({ value, interval, stdError }: Estimate): Answer {
  const point = value ?? NaN;
  return { value: point, interval: interval ?? [point, point], stdError: stdError ?? 0 };
}

function checkMisses(answers: readonly Answer[], truth: Truth, rate: number): Finding[] {
  const slack = truth.slack + ROUNDING * Math.abs(truth.value);
  const missed = answers.filter(
    ({ interval: [low, high] }) => !(low - slack <= truth.value && truth.value <= high + slack),
  );
  if (missed.length === 0) return [];
  const chance = binomial({ n: answers.length, p: MISS_RATE }).survival(missed.length - 1);
  if (chance > rate && missed.length < answers.length) return [];
  const message =
    `${missed.length} of ${answers.length} "ok" intervals for ${truth.name} miss ${truth.value}, such as ` +
    `[${missed[0].interval.join(", ")}]. The estimate is biased, its error is understated, or the true value is wrong.`;
  return [{ check: "coverage", message }];
}

/** Wide intervals cover anything, so the stated error must match the spread between seeds. */
function checkInflation(answers: readonly Answer[], { name }: Truth, rate: number): Finding[] {
  const count = answers.length;
  if (count < 2) return [];
  const width = 2 * normalQuantile(1 - MISS_RATE / 2);
  const stated = answers
    .map(({ interval: [low, high], stdError }) => Math.max(stdError, (high - low) / width))
    .sort((a, b) => a - b)[count >> 1];
  const mean = answers.reduce((sum, { value }) => sum + value, 0) / count;
  if (stated <= LARGEST_FLOOR * Math.abs(mean)) return [];
  const squares = answers.reduce((sum, { value }) => sum + ((value - mean) / stated) ** 2, 0);
  if (squares * TOLERATED_INFLATION ** 2 >= chiSquare({ df: count - 1 }).quantile(rate)) return [];
  const spread = stated * Math.sqrt(squares / (count - 1));
  const message =
    `${name} states an error of about ${brief(stated)}, but varies by ${brief(spread)} over ${count} seeds. ` +
    "Its standard error or interval is too wide.";
  return [{ check: "inflation", message }];
}

/** Judges one estimate over independent runs, in two tests that each have this false-alarm rate. */
export function checkCoverage(
  estimates: readonly Estimate[],
  truth: Truth,
  rate: number,
): Finding[] {
  const answers = estimates.filter(({ verdict }) => verdict === "ok").map(answerOf);
  if (2 * answers.length >= estimates.length)
    return [...checkMisses(answers, truth, rate), ...checkInflation(answers, truth, rate)];
  const warning = estimates.find(({ verdict }) => verdict !== "ok")?.warnings.at(0);
  const message =
    `${truth.name} is "ok" in only ${answers.length} of ${estimates.length} runs, and half are needed. ` +
    (warning?.message ?? "Give the case more samples, or mend the method.");
  return [{ check: "verdict", message }];
}
