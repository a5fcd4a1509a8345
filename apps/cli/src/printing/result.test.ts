import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { roundEstimate } from "@is/report/wording";
import { ProgressBar } from "./progress.js";
import { formatJson, formatResult } from "./result.js";
import { PLAIN } from "./text.js";

const estimate = (value, stdError, rest = {}) => ({
  value,
  log10: value ? Math.log10(Math.abs(value)) : null,
  stdError,
  relativeError: value && stdError !== null ? stdError / Math.abs(value) : null,
  interval: stdError === null ? null : [value - 1.96 * stdError, value + 1.96 * stdError],
  verdict: "ok",
  warnings: [],
  ...rest,
});

const result = (estimates) => ({
  method: "mixture",
  evaluations: 20_000,
  seconds: 0.0412,
  seed: "7",
  estimates,
  details: {},
});

describe("rounding", () => {
  const unreliable = { verdict: "unreliable" };
  const tiny = { log10: Math.log10(6.8512) - 1249, relativeError: 0.01 };
  it.each([
    [estimate(0.029213, 0.00021), "0.02921", "0.02880 to 0.02962"],
    [estimate(0.029213, 0.0006), "0.0292", "0.0280 to 0.0304"],
    [estimate(9.9712e-6, 2e-7), "9.97e-6", "9.58e-6 to 10.36e-6"],
    [estimate(-123456, 700), "-123500", "-124800 to -122100"],
    [estimate(-0.0001, 0.5), "0.0", "-1.0 to 1.0"],
    [estimate(0, 0, tiny), "6.85e-1249", "6.72e-1249 to 6.99e-1249"],
    [estimate(-0, 0, tiny), "-6.85e-1249", "-6.99e-1249 to -6.72e-1249"],
    [estimate(null, null, { ...tiny, log10: 400 }), "1.000e400", "0.980e400 to 1.020e400"],
    [estimate(0, null, { ...unreliable, interval: [0, 3.01e-4] }), "< 3.1e-4", "0 to 3.1e-4"],
    [estimate(0, 0, { ...unreliable, diagnostics: { hits: 0 } }), "no hits", "unknown"],
    [estimate(null, null, unreliable), "unknown", "unknown"],
    [estimate(1.23456, null, unreliable), "1.235", "unknown"],
    [estimate(2.5, 0), "2.5", "exact"],
  ])("case %#", (given, value, interval) => {
    expect(roundEstimate(given)).toEqual({ value, interval });
  });

  it("never moves a value by more than a seventh of its error", () => {
    const power = (min, max) => fc.integer({ min: min * 99, max: max * 99 }).map((k) => k / 99);
    const property = fc.property(power(-280, 280), power(-12, 3), (size, relative) => {
      const [value, error] = [10 ** size, 10 ** (size + relative)];
      const shown = Number(roundEstimate(estimate(value, error)).value);
      expect(Math.abs(shown - value)).toBeLessThanOrEqual(error / 7);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});

it("describes one estimate in words", () => {
  const text = formatResult(result({ probability: estimate(0.0292, 2e-4, { gain: 35.4 }) }), PLAIN);
  expect(text.split("\n")).toEqual([
    "probability   0.02920",
    "95% interval  0.02881 to 0.02959 (standard error 0.68%)",
    "verdict       ok: the interval can be trusted",
    "gain          plain Monte Carlo would need 35 times as many evaluations",
    "",
    "method        mixture",
    "evaluations   20,000",
    "time          0.041 s",
    "seed          7",
  ]);
});

it("tabulates thirty estimates, and says each warning once", () => {
  const entries = Array.from({ length: 30 }, (_, i) => {
    const warnings = [{ code: "shared", message: "Draw more." }];
    if (i >= 26) warnings.push({ code: "own", message: `Only ${i} hits.` });
    return [`y${i}`, estimate(i + 1, 0.05, { verdict: "caution", warnings })];
  });
  const text = formatResult(result(Object.fromEntries(entries)), PLAIN);
  expect(text).toMatch(/^y29 +30\.00 +29\.90 to 30\.10 +0\.17% +caution$/m);
  expect(text.match(/Draw more/g)).toHaveLength(1);
  expect(text).toContain("y26: Only 26 hits.");
  expect(text).toContain("Likewise y27, y28, y29");
});

it("prints the gravest case of a cause, and none of its symptoms", () => {
  const cause = (message, severity) => ({ code: "cause", message, severity });
  const symptom = { code: "sign", message: "A sign.", severity: "caution", symptomOf: "cause" };
  const mild = estimate(1, 0.1, { verdict: "caution", warnings: [cause("Mild.", "caution")] });
  const warnings = [cause("Grave.", "unreliable"), symptom];
  const grave = estimate(1, 0.1, { verdict: "unreliable", warnings });
  for (const estimates of [{ grave }, { mild, grave }])
    expect(formatResult(result(estimates), PLAIN).match(/^warning.*/gm)).toEqual([
      expect.stringContaining("Grave."),
    ]);
});

it("lets no control character through, and JSON still reads back", () => {
  const given = { ...result({ "a\u001b[2J\u009b": estimate(1, 0.1) }), seed: "\u0007\n" };
  for (const text of [formatResult(given, PLAIN).replaceAll("\n", ""), formatJson(given)])
    expect(text).not.toMatch(/\p{Cc}/u);
  expect(JSON.parse(formatJson(given))).toEqual(given);
});

it("draws a bar only on a terminal, and only for long work", ({ onTestFinished }) => {
  vi.useFakeTimers({ toFake: ["performance"] });
  vi.stubEnv("TERM", "xterm");
  onTestFinished(() => void vi.useRealTimers().unstubAllEnvs());
  const drawn = (isTTY, afterMs) => {
    let text = "";
    const bar = new ProgressBar({ isTTY, write: (part) => (text += part) }, { runs: 1 });
    vi.advanceTimersByTime(afterMs);
    bar.update(0, { evaluations: 2500, budget: 10_000, relativeError: 0.02 });
    return text;
  };
  expect([drawn(false, 2000), drawn(true, 100)]).toEqual(["", ""]);
  expect(drawn(true, 2000)).toContain("25%  2,500 done  error 2.0%  6 s left");
});

it("shows a reference, an error against a scale, and notes", () => {
  const price = estimate(6.0412, 0.002, { reference: { label: "closed form", value: 6.0400881 } });
  const log = estimate(-120.5, 0.031, { scale: 1 });
  const text = formatResult({ ...result({ price, log }), notes: ["Signs follow time."] }, PLAIN);
  expect(text).toMatch(/closed form[^]*6\.04009[^]*±0\.031[^]*note +Signs follow time\./);
});
