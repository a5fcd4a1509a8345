import { estimateFrom, type Estimate, type Warning } from "@is/core";
import { expect, it } from "vitest";
import { inheritWarnings } from "../index.js";

const sound = estimateFrom({ value: 1, stdError: 0.1 });
const doubted = (warning: Omit<Warning, "message">): Estimate => ({
  ...sound,
  verdict: "unreliable",
  warnings: [{ ...warning, message: "" }],
});

it.each(["second-opinion", "missed-support", "undefined-points", "no-hits", "constant-output"])(
  "passes on %s, though it states no scope",
  (code) => {
    const inherited = inheritWarnings(sound, doubted({ code }));
    expect(inherited).toMatchObject({ verdict: "unreliable", warnings: [{ code }] });
  },
);

it("passes on any other warning only if its scope reaches so far", () => {
  expect(inheritWarnings(sound, doubted({ code: "skewed" }))).toEqual(sound);
  const ofRun = doubted({ code: "thin-pilot", scope: "run", severity: "caution" });
  expect(inheritWarnings(sound, ofRun).verdict).toBe("caution");
});
