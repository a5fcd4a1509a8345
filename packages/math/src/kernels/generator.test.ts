import { expect, test } from "vitest";
import { kernels } from "./module.js";

test("each lane of the generator is NumPy's SFC64", () => {
  const { wasm, slots, state } = kernels();
  const words = new BigUint64Array(state.buffer, state.byteOffset, 16);
  for (const k of words.keys()) words[k] = 0x9e3779b97f4a7c15n * BigInt(k + 1);
  wasm.uniforms(state.byteOffset, slots[0].address, 400);
  // The top 52 bits of the 100th output of numpy.random.SFC64, from each lane's four words.
  const expected = [1905159336487369, 4280525283328246, 460762587920884, 2207561072331987];
  expect([...slots[0].numbers.subarray(396, 400)].map((u) => u * 2 ** 52 - 0.5)).toEqual(expected);
});
