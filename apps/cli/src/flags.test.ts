import { expect, it } from "vitest";
import { parseCount, parseRelativeError, parseSeed } from "./flags.js";

it.each(["20000", "2e4", "20,000", "20_000", "0.2E5"])("reads the count %s", (text) => {
  expect(parseCount(text)).toBe(20_000);
});

it.each(["", "0", "-5", "1.5", "1,5", "0,500", "0x10", "1e30", "Infinity", "ten"])(
  "refuses the count %j",
  (text) => expect(() => parseCount(text)).toThrow("Give"),
);

it.each(["0.01", "1%", "1 %", "1e-2", ".01"])("reads the relative error %s", (text) => {
  expect(parseRelativeError(text)).toBe(0.01);
});

it.each(["", "%", "0", "1", "5", "100%", "-1%"])("refuses the relative error %j", (text) => {
  expect(() => parseRelativeError(text)).toThrow("0.01 or 1%");
});

it("takes any seed but an empty one", () => {
  expect(parseSeed("0")).toBe("0");
  expect(() => parseSeed("")).toThrow("Give");
});
