import { binomial, chiSquare, createRng, normalCdf, normalQuantile, studentT } from "@is/core";
import { sumOf } from "@is/math";
import { describe, expect, it } from "vitest";
import { normalCdfInto, normalDensity } from "./cdf-table.js";
import { planScenarios, scenarioSource, type Book, type ScenarioAims } from "./index.js";

/** Independent sectors of like obligors, each with a loss of 1. */
interface Sectors {
  sectors: number;
  size: number;
  pd: number;
  loading: number;
  df?: number;
}

function bookOf({ sectors, size, pd, loading, df }: Sectors): Book {
  const rows = Array.from({ length: sectors * size }, (_, row) => row);
  return {
    pd: rows.map(() => pd),
    loss: rows.map(() => 1),
    factors: sectors,
    loadings: {
      start: [...rows, rows.length],
      factor: rows.map((row) => row % sectors),
      value: rows.map(() => loading),
    },
    df: df ?? null,
  };
}

/** P(loss > x) given the barrier: binomials integrated over each factor, then convolved. */
function conditionalTail({ sectors, size, loading }: Sectors, barrier: number, x: number): number {
  const logChoose = [0];
  for (let k = 1; k <= size; k++) logChoose.push(logChoose[k - 1] + Math.log((size - k + 1) / k));
  const sector = new Float64Array(size + 1);
  for (let z = -9; z < 9; z += 0.05) {
    const score = (loading * z - barrier) / Math.sqrt(1 - loading ** 2);
    const [p, q, weight] = [normalCdf(score), normalCdf(-score), 0.05 * normalDensity(z)];
    for (let k = 0; k <= size; k++)
      sector[k] += weight * Math.exp(logChoose[k]) * p ** k * q ** (size - k);
  }
  let law = [1];
  for (let s = 0; s < sectors; s++) {
    const next = Array.from({ length: x + 1 }, () => 0);
    law.forEach((mass, i) => {
      for (let k = 0; k <= size && i + k <= x; k++) next[i + k] += mass * sector[k];
    });
    law = next;
  }
  return 1 - sumOf(law);
}

function exactTail(model: Sectors, x: number): number {
  const { df, pd } = model;
  if (df === undefined) return conditionalTail(model, -normalQuantile(pd), x);
  const barrier = studentT({ df }).upperQuantile(pd);
  let tail = 0;
  for (let u = -7; u < 4; u += 0.25) {
    const mixing = Math.sqrt(chiSquare({ df }).quantile(normalCdf(u)) / df);
    tail += 0.25 * normalDensity(u) * conditionalTail(model, barrier * mixing, x);
  }
  return tail;
}

const SAMPLES = 6000;

function run(book: Book, aims: Partial<ScenarioAims>, samples = SAMPLES) {
  const rng = createRng("credit engine");
  const all = { thresholds: [], levels: [], method: "two-step" as const, ...aims };
  const plan = planScenarios(book, all, { rng: rng.fork("plan"), samples: 30_000 });
  const source = scenarioSource(book, plan.proposal);
  const strata = source.strata.map((share, stratum) => {
    const losses = new Float64Array(Math.round(share * samples));
    const logWeights = new Float64Array(losses.length);
    source.draw(rng, stratum, logWeights, losses);
    return { share, losses, logWeights };
  });
  function expectMean(output: (loss: number) => number, truth: number, maxError: number): void {
    let [value, variance] = [0, 0];
    for (const { share, losses, logWeights } of strata) {
      const terms = Array.from(losses, (loss, i) => Math.exp(logWeights[i]) * output(loss));
      const mean = sumOf(terms) / terms.length;
      value += share * mean;
      variance += sumOf(terms.map((term) => (term - mean) ** 2)) * (share / terms.length) ** 2;
    }
    expect(Math.abs(value - truth)).toBeLessThan(4 * Math.sqrt(variance));
    expect(Math.sqrt(variance) / truth).toBeLessThan(maxError);
  }
  return { plan, expectMean };
}

const oneFactor = { sectors: 1, size: 100, pd: 0.01, loading: 0.5 };

describe("credit scenarios", () => {
  it.each<[string, Sectors, number[], number]>([
    ["one factor", oneFactor, [10, 40, 70], 0.06],
    ["all obligors failing", { ...oneFactor, size: 10 }, [9], 0.06],
    ["two separate sectors", { sectors: 2, size: 60, pd: 0.002, loading: 0.8 }, [40, 80], 0.1],
    ["any one of 200 sectors", { sectors: 200, size: 10, pd: 1e-5, loading: 0.9 }, [7], 0.15],
    ["any two of 30 sectors", { sectors: 30, size: 20, pd: 2e-4, loading: 0.9 }, [30], 0.15],
    ["a t copula", { ...oneFactor, size: 50, pd: 0.002, df: 4 }, [10, 40], 0.06],
  ])("match quadrature for %s", (_, model, thresholds, maxError) => {
    const { expectMean } = run(bookOf(model), { thresholds });
    for (const x of thresholds)
      expectMean((loss) => Number(loss > x), exactTail(model, x), maxError);
    // The weights vary where the strata overlap, which few draws reach.
    run(bookOf(model), { thresholds }, 4 * SAMPLES).expectMean(() => 1, 1, 0.015);
  });

  it.each([null, 3])("find defaults that the factors decide outright, with df %s", (df) => {
    const book = { ...bookOf({ sectors: 1, size: 2, pd: 1e-9, loading: 1 }), df };
    run(book, { thresholds: [1] }).expectMean((loss) => Number(loss > 1), 1e-9, 0.08);
  });

  it("reach a binomial tail by the twist alone", () => {
    const { expectMean } = run(bookOf({ ...oneFactor, loading: 0 }), { thresholds: [15] });
    expectMean((loss) => Number(loss > 15), binomial({ n: 100, p: 0.01 }).survival(15), 0.04);
  });

  it.each(["two-step", "cross-entropy", "plain"] as const)("keep the mean loss: %s", (method) => {
    const book = bookOf(oneFactor);
    book.loss = book.loss.map((_, row) => 1.05 ** ((row * 37) % 100));
    run(book, { method, levels: [0.999] }).expectMean(
      (loss) => loss,
      0.01 * sumOf(book.loss),
      0.06,
    );
  });

  it("fit a cross-entropy proposal with no defensive share", () => {
    const aims = { method: "cross-entropy", thresholds: [40], defensive: 0 } as const;
    const { plan, expectMean } = run(bookOf(oneFactor), aims, 2 * SAMPLES);
    expect(plan.proposal.strata).toHaveLength(1);
    expectMean((loss) => Number(loss > 40), exactTail(oneFactor, 40), 0.06);
  });

  it("place the value at risk in the pilot", () => {
    const [rough] = run(bookOf(oneFactor), { levels: [0.9999] }).plan.valuesAtRisk;
    expect(exactTail(oneFactor, rough - 3)).toBeGreaterThan(1e-4);
    expect(exactTail(oneFactor, rough + 3)).toBeLessThan(1e-4);
  });

  it("tabulate Φ to seven digits", () => {
    const scores = Float64Array.from({ length: 2000 }, (_, i) => -9 + i * 0.00937);
    const values = new Float64Array(scores.length);
    normalCdfInto(scores, values);
    const errors = values.map((value, i) => Math.abs(value / normalCdf(scores[i]) - 1));
    expect(Math.max(...errors)).toBeLessThan(1e-7);
  });
});
