import * as core from "@is/core";
import { checkProposal } from "@is/plugin-kit";
import { describe, expect, it } from "vitest";
import { buildPartition } from "./build.js";
import { partitionProposal } from "./proposal.js";
import type { PartitionProblem } from "./types.js";

type Curve = (x: number) => number;
type Target = Pick<core.Distribution, "support" | "logPdf">;

const build = (target: Target, outputs: Curve[], settings: Partial<PartitionProblem> = {}) =>
  buildPartition({
    domain: target.support,
    outputs: outputs.length,
    normalized: true,
    evaluate(x, logDensity, out) {
      logDensity.set(x.map((at) => target.logPdf(at)));
      outputs.forEach((output, j) => out[j].set(x.map(output)));
    },
    ...settings,
  });

function run(target: Target, output: Curve, settings: Partial<PartitionProblem> = {}) {
  const built = build(target, [output], settings);
  const { estimates } = core.estimate({
    target: core.defineDensity({
      dimension: 1,
      normalized: settings.normalized ?? true,
      logDensity: (x) => target.logPdf(x),
    }),
    proposal: { ...partitionProposal(built.partition), dimension: 1 },
    outputs: { y: output },
    samples: 8000,
    seed: 1,
  });
  return { ...built, ...estimates.y };
}

const standard = core.normal({ mean: 0, sd: 1 });
const decay = core.exponential({ rate: 2 });
const pole = core.gamma({ shape: 0.5, rate: 1 });
const arcsine = core.beta({ alpha: 0.5, beta: 0.5 });
const cauchy: Target = {
  support: [-Infinity, Infinity],
  logPdf: (x) => -Math.log(Math.PI * (1 + x * x)),
};
const pareto = (index: number): Target => ({
  support: [1, Infinity],
  logPdf: (x) => Math.log(index) - (index + 1) * Math.log(x),
});
const twoPeaks: Target = {
  support: [-Infinity, Infinity],
  logPdf: (x) => Math.log((Math.exp(standard.logPdf(x)) + Math.exp(standard.logPdf(x - 300))) / 2),
};
const same: Curve = (x) => x;
const cube: Curve = (x) => x ** 3;
const between =
  (a: number, b: number): Curve =>
  (x) =>
    Number(x > a && x < b);
const codes = ({ warnings }: { warnings: core.Warning[] }) => warnings.map(({ code }) => code);

describe("with no settings", () => {
  it.each<[string, Target, Curve, number]>([
    ["a cube", decay, cube, 0.75],
    ["a pole", pole, (x) => x ** 0.25, 0.691367339],
    ["two poles", arcsine, same, 0.5],
    ["a pole sharper than doubles", core.beta({ alpha: 2, beta: 0.1 }), same, 2 / 2.1],
    ["a logarithm", core.uniform({ min: 0, max: 1 }), Math.log, -1],
    ["a far, narrow peak", core.normal({ mean: 1e6, sd: 1e-3 }), (x) => (x - 1e6) ** 2, 1e-6],
    ["a tiny scale", core.exponential({ rate: 1e20 }), same, 1e-20],
    ["two far peaks", twoPeaks, (x) => x + 10, 160],
    ["a Cauchy tail", cauchy, between(1e4, Infinity), Math.atan(1e-4) / Math.PI],
    ["a mean that barely exists", pareto(1.1), same, 11],
    ["a rare event", standard, between(10, Infinity), 7.619853024e-24],
    ["a rare window", standard, between(5, 5.1), 2.866515719e-7 - 1.698267407e-7],
    ["an output that overflows", standard, Math.exp, Math.exp(0.5)],
    ["an oscillation", standard, (x) => Math.sin(20 * x) ** 2, 0.5],
  ])("solves %s", (_, target, output, truth) => {
    const result = run(target, output);
    expect(result.evaluations).toBeLessThanOrEqual(2000);
    expect([codes(result), result.verdict]).toEqual([[], "ok"]);
    expect(Math.abs((result.value ?? NaN) - truth)).toBeLessThan(4 * (result.stdError ?? NaN));
    expect(result.stdError).toBeLessThan(0.003 * Math.abs(truth));
  });

  it("nears the least self-normalised variance, 1.18603, whatever the constant", () => {
    const target = { ...decay, logPdf: (x: number) => 5000 - 2 * x };
    const { value, stdError } = run(target, cube, { normalized: false });
    expect(Math.abs((value ?? NaN) - 0.75)).toBeLessThan(4 * (stdError ?? NaN));
    expect(8000 * (stdError ?? NaN) ** 2).toBeLessThan(1.18603 * 1.15);
  });

  it("follows theorem 4.6 for several outputs", () => {
    const outputs = [same, () => 1];
    const { partition } = build(standard, outputs, { importance: [4, 1], defensive: 0 });
    const logs = new Float64Array(2);
    partitionProposal(partition).addLogDensity([Float64Array.of(0.01, 1)], logs);
    expect(logs[1] - logs[0]).toBeCloseTo(Math.log(5) / 2 - 0.5, 1);
  });

  it.each<[string, Target, Curve, Partial<PartitionProblem>]>([
    ["partition-unreachable-mass", cauchy, same, {}],
    ["partition-not-finite", pareto(3), Math.exp, {}],
    ["partition-nothing-found", standard, () => 0, {}],
    ["partition-missing-mass", standard, same, { domain: [0, Infinity] }],
    [
      "partition-unresolved",
      core.uniform({ min: 0, max: 1 }),
      (x) => Math.abs(x - 0.3) ** -1.5,
      { maxEvaluations: 100 },
    ],
    ["partition-too-thin", pareto(3), same, { width: 0.1, tail: { kind: "exponential", rate: 1 } }],
  ])("warns of %s", (code, target, output, settings) => {
    expect(codes(build(target, [output], settings))).toContain(code);
  });
});

describe("with the thesis's settings", () => {
  it("finds mass in a cell whose midpoint and edges are 0", () => {
    const flat = core.uniform({ min: 0, max: 1 });
    const output: Curve = (x) => Number(x > 0.5 || (x > 0.05 && x < 0.2));
    const { value, stdError } = run(flat, output, { width: 0.5 });
    expect(Math.abs((value ?? NaN) - 0.65)).toBeLessThan(4 * (stdError ?? NaN));
    expect(stdError).toBeLessThan(0.01);
  });

  it("does not cut in the valley between two peaks", () => {
    const { partition } = build(twoPeaks, [], {
      width: 0.5,
      tail: { kind: "exponential", rate: 1 },
    });
    expect(partition.edges[0]).toBeLessThan(0);
    expect(partition.edges.at(-1)).toBeGreaterThan(300);
  });

  it.each<[Partial<PartitionProblem>, RegExp]>([
    [{ width: 1e-9 }, /Leave out "width"/],
    [{ width: 1e-9, cut: 4, evaluate: () => expect.unreachable() }, /Leave out "width"/],
    [{ cut: -1 }, /cut inside/],
    [{ head: 2 }, /power/],
    [{ domain: [1, 0] }, /rising/],
    [{ importance: [1, 2] }, /one factor/],
    [{ evaluate: (_, logDensity) => logDensity.fill(NaN) }, /not a number/],
  ])("refuses %j", (settings, message) => {
    expect(() => build(decay, [cube], settings)).toThrow(message);
  });
});

it.each<[Target, Partial<PartitionProblem>]>([
  [cauchy, {}],
  [arcsine, { scheme: "once" }],
  [arcsine, { width: 0.1 }],
  [standard, { cut: 1 }],
  [standard, { width: 0.5, cut: [-1, 2], tail: { kind: "pareto", shape: 0.5, scale: 1 } }],
  [pole, { width: 0.5, head: 0.5, tail: { kind: "exponential", rate: 1 }, scheme: "once" }],
  [decay, { width: 0.5, cut: 2, tail: { kind: "polynomial", power: 0.01 } }],
])("draws as its density says, and is plain JSON (%#)", (target, settings) => {
  const { partition } = build(target, [Math.cos], settings);
  expect(JSON.parse(JSON.stringify(partition))).toEqual(partition);
  const report = checkProposal(partitionProposal(partition), { seed: 1, draws: 20_000 });
  expect(report.failures).toEqual([]);
});
