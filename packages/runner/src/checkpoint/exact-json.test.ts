import { expect, it } from "vitest";
import { decode, encode } from "./exact-json.js";

it("carries every double, typed array and name through JSON", () => {
  const doubles = [0, -0, NaN, Infinity, -Infinity, 5e-324, Number.MAX_VALUE, 0.1 + 0.2];
  const value = {
    doubles,
    view: Float64Array.from(doubles).subarray(1),
    counts: Uint32Array.of(1, 2 ** 32 - 1),
    lookalike: { $: "number", value: "NaN" },
    names: JSON.parse('{"__proto__": 1}'),
    absent: [undefined, null],
  };
  expect(decode(JSON.parse(JSON.stringify(encode(value))))).toStrictEqual(value);
});

it("refuses what it could not bring back", () => {
  expect(() => encode(new Map())).toThrow(/plain data; got a Map/);
});
