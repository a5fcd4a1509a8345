import { createRng, type Pilot, type Piloted, type Points } from "@is/core";
import { expect, it } from "vitest";
import * as adaptive from "./index.js";

let points = 0;
let isAsked = true;

/** A model that fills column k with `curves[k]`. It adds, as a density does. */
const model =
  (...curves: ((x: number, y: number) => number)[]) =>
  ([x, y = x]: Points, out: Points): void => {
    expect(isAsked).toBe(true);
    points += x.length;
    curves.forEach((curve, k) => x.forEach((_, i) => (out[k][i] += curve(x[i], y[i]))));
  };

/** Answers every batch twice, as a run does that must wait for the model. */
function twice<Outcome>(pilot: Pilot<Outcome>): { outcome: Outcome; asked: number } {
  let [asked, answer]: [number, unknown] = [0, undefined];
  for (;;) {
    isAsked = false;
    const step = pilot.next(answer);
    isAsked = true;
    if (step.done) return { outcome: step.value, asked };
    asked += step.value.size;
    step.value.evaluate();
    answer = step.value.evaluate();
  }
}

const event = { dimension: 2, branches: 1, margins: model((x, y) => 12 - x * y) };
const excess = (x: number): number => Math.max(0, x - 6);
const means = { dimension: 2, outputs: 2, evaluate: model(Math.exp, excess) };
const score = { family: "normal", mean: 0, sd: 1 } as const;
const line = [-Infinity, Infinity] as const;
const options = { samples: 8000, defensive: "auto" } as const;

const density = model((x, y) => -(x * x + y * y) / 2);
const partition = {
  domain: line,
  outputs: 1,
  evaluate(x, logDensity, [out]) {
    density([x], [logDensity]);
    out.set(x);
  },
} satisfies adaptive.PartitionProblem;
const grid = {
  domain: [line, line],
  outputs: 1,
  maxEvaluations: 5000,
  evaluate(at, logDensity, [out]) {
    density(at, [logDensity]);
    out.set(at[0]);
  },
} satisfies adaptive.GridProblem;

const rng = () => createRng(1);
const tail = { kind: "exponential", rate: 1 } as const;

it.each<[string, Piloted<never, { evaluations: number }>, () => unknown[]]>([
  ["an event", adaptive.learnForEvent, () => [rng(), event, options]],
  ["means, one of them rare", adaptive.learnForExpectations, () => [rng(), means, options]],
  ["cross-entropy and its share", adaptive.crossEntropy, () => [rng(), event, options]],
  ["efficient sampling", adaptive.efficientSampling, () => [rng(), [score, score], means, options]],
  ["fitted cells", adaptive.buildPartition, () => [partition]],
  ["equal cells", adaptive.buildPartition, () => [{ ...partition, width: 0.1, tail }]],
  ["a chosen grid", adaptive.buildGrid, () => [rng(), grid]],
  ["a grid in layers", adaptive.buildGrid, () => [rng(), { ...grid, width: 0.5 }]],
])("asks for every evaluation of %s, and bears a repeat of each", (_, learn, given) => {
  const direct = learn(...(given() as never));
  points = 0;
  const { outcome, asked } = twice(learn.pilot(...(given() as never)));
  expect(outcome).toEqual(direct);
  expect([asked, points]).toEqual([direct.evaluations, 2 * direct.evaluations]);
});
