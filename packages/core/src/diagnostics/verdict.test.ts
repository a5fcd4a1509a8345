import { expect, it } from "vitest";
import { catalogue, derive, estimateFrom, warned, withWarning } from "../index.js";

const warning = catalogue({ own: "estimate", draws: "output", pilot: "run" });
const sound = estimateFrom({ value: 1, stdError: 0.1 });
const source = warned(
  sound,
  warning("own", "unreliable", ""),
  null,
  warning("draws", "caution", ""),
  warning("pilot", "ok", ""),
);

it.each([
  ["estimate", "unreliable", ["own", "draws", "pilot"]],
  ["output", "caution", ["draws", "pilot"]],
  ["run", "ok", ["pilot"]],
] as const)("passes on the warnings that reach what shares its %s", (shared, verdict, codes) => {
  const derived = derive(sound, [source], shared);
  expect(derived.verdict).toBe(verdict);
  expect(derived.warnings.map(({ code }) => code)).toEqual(codes);
});

it("keeps the graver of two warnings with one code, in either order", () => {
  const [mild, grave] = (["caution", "unreliable"] as const).map((severity) =>
    warned(sound, warning("own", severity, severity)),
  );
  for (const derived of [
    derive(mild, [grave]),
    derive(grave, [mild]),
    derive(sound, [mild, grave]),
  ])
    expect(derived).toMatchObject({ verdict: "unreliable", warnings: [{ message: "unreliable" }] });
});

it("gives a bare warning its severity and the narrowest scope", () => {
  expect(withWarning(sound, "caution", { code: "mine", message: "Mine." }).warnings).toEqual([
    { code: "mine", message: "Mine.", severity: "caution", scope: "estimate" },
  ]);
});

it("passes on a verdict that no warning explains", () => {
  expect(derive(sound, [{ ...sound, verdict: "caution" }]).verdict).toBe("caution");
});
