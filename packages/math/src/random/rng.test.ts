import seedrandom from "seedrandom";
import { expect, test } from "vitest";
import { expectMean, expectShare } from "../../test/numbers.js";
import { InputError } from "../errors.js";
import { normalCdf } from "../special/normal.js";
import { createRng, type Rng } from "./rng.js";

function filled(rng: Rng, method: Extract<keyof Rng, `fill${string}`>, size: number) {
  const out = new Float64Array(size);
  rng[method](out);
  return out;
}
const start = (rng: Rng): string => filled(rng, "fillUniform", 4).join();

test("a seed replays, whether number, text or generator", () => {
  expect(start(createRng(1))).toBe(start(createRng("1")));
  expect(start(createRng(seedrandom("a")))).toBe(start(createRng(seedrandom("a"))));
  expect(() => createRng(NaN)).toThrow(InputError);
});

test("similar seeds and fork names give different streams", () => {
  const root = createRng("a");
  const seeds = ["", "ab", "abab", "a,b", "é", "ǩ", "\ud800", 0, 1].map(createRng);
  const streams = [...seeds, root, root.fork("b"), root.fork("b").fork("c"), root.fork("bc")];
  expect(new Set(streams.map(start)).size).toBe(streams.length);
});

test("a fork does not depend on how far its parent has run", () => {
  const used = createRng(3);
  used.normal();
  expect(start(used.fork(7))).toBe(start(createRng(3).fork(7)));
});

test("streams that take turns do not disturb each other", () => {
  const [alone, interrupted] = [createRng(4), createRng(4)];
  for (const size of [1, 7, 5001]) {
    createRng("other").normal();
    expect(filled(interrupted, "fillNormal", size)).toEqual(filled(alone, "fillNormal", size));
  }
});

test("uniforms are flat, and uncorrelated along a stream and across forks", () => {
  const [u, v] = [0, 1].map((name) => filled(createRng(5).fork(name), "fillUniform", 100_001));
  expect(u.every((x) => x > 0 && x < 1)).toBe(true);
  for (const p of [0.001, 0.25, 0.5, 0.999]) expectShare(u, (x) => x < p, p);
  for (const other of [v, u.subarray(1), u.subarray(2), u.subarray(4)]) {
    expectMean(
      other.map((x, i) => (x - 0.5) * (u[i] - 0.5)),
      0,
      3e-4,
    );
  }
});

test("normals have the first four moments", () => {
  const z = filled(createRng(6), "fillNormal", 200_000);
  [0, 1, 0, 3].forEach((moment, k) =>
    expectMean(
      z.map((x) => x ** (k + 1)),
      moment,
      0.025,
    ),
  );
});

test("the ziggurat is right in its layers and past its base at 4.04", () => {
  const rng = createRng(7);
  const edges = [0.1, 1, 2, 3, 3.8, 4.05, 4.3, 4.7, Infinity];
  const counts = [edges.map(() => 0), edges.map(() => 0)];
  const [batch, rounds] = [new Float64Array(100_000), 100];
  for (let round = 0; round < rounds; round++) {
    rng.fillNormal(batch);
    for (let i = 0; i < batch.length; i++) {
      let bin = 0;
      while (Math.abs(batch[i]) > edges[bin]) bin++;
      counts[batch[i] < 0 ? 0 : 1][bin]++;
    }
  }
  edges.forEach((edge, bin) => {
    const expected = rounds * batch.length * (normalCdf(-(edges[bin - 1] ?? 0)) - normalCdf(-edge));
    for (const side of counts)
      expect(Math.abs(side[bin] - expected)).toBeLessThan(5 * Math.sqrt(expected));
  });
});

test("a mean and standard deviation shift and scale the same normals", () => {
  const shifted = new Float64Array(3001);
  createRng(8).fillNormal(shifted, 3, 2);
  expect(shifted).toEqual(filled(createRng(8), "fillNormal", 3001).map((z) => 3 + 2 * z));
});

test("exponentials and single draws have their laws", () => {
  const rng = createRng(9);
  const waits = filled(rng, "fillExponential", 50_000);
  for (const t of [0.1, 1, 6]) expectShare(waits, (x) => x > t, Math.exp(-t));
  expectMean(
    waits.map(() => rng.uniform()),
    0.5,
    0.002,
  );
  expectMean(
    waits.map(() => rng.normal() ** 2),
    1,
    0.007,
  );
});

test("the exponential ziggurat is right in its layers and past its base at 9.26", () => {
  const rng = createRng(10);
  const edges = [0.001, 0.1, 1, 3, 6, 9, 9.3, 10, 12, Infinity];
  const counts = edges.map(() => 0);
  const [batch, rounds] = [new Float64Array(100_000), 100];
  for (let round = 0; round < rounds; round++) {
    rng.fillExponential(batch, 2);
    for (let i = 0; i < batch.length; i++) {
      let bin = 0;
      while (batch[i] / 2 > edges[bin]) bin++;
      counts[bin]++;
    }
  }
  edges.forEach((edge, bin) => {
    const expected = rounds * batch.length * (Math.exp(-(edges[bin - 1] ?? 0)) - Math.exp(-edge));
    expect(Math.abs(counts[bin] - expected)).toBeLessThan(5 * Math.sqrt(expected));
  });
});
