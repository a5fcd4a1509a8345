import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";

// The means' errors are σ²/20. The medians' are by quadrature, with SciPy, of ((x + y)/2)² against
// the joint density of the 10th and 11th of 20 order statistics.
const exact = {
  "mean@normal": 0.05,
  "mean@contaminated": 0.09,
  "median@normal": 0.07345,
  "median@cauchy": 0.06976,
  "median@slash": 0.08073,
  "median@contaminated": 0.08514,
};

it("examples/robust-estimators.mjs finds the known errors, and doubts the infinite ones", () => {
  const script = fileURLToPath(new URL("../../../examples/robust-estimators.mjs", import.meta.url));
  const lines = execFileSync(process.execPath, [script, "12000"], { encoding: "utf8" }).split("\n");
  const rowOf = (name: string) => lines.find((line) => line.startsWith(`${name} `))!.split(/ +/);
  for (const [name, truth] of Object.entries(exact)) {
    const [, value, , stdError, verdict] = rowOf(name);
    expect(Math.abs(Number(value) - truth)).toBeLessThan(4 * Number(stdError));
    expect(Number(stdError)).toBeLessThan(0.03 * truth);
    expect(verdict).toBe("ok");
  }
  for (const name of ["mean@cauchy", "mean@slash"]) expect(rowOf(name)[4]).toBe("unreliable");
});
