import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { InputError, type Simulator } from "@is/core";
import { afterAll, describe, expect, it } from "vitest";
import { createRunner } from "../runner.js";
import { simulatorHost } from "./host.js";

const folder = mkdtempSync(join(tmpdir(), "is-host-"));
const host = simulatorHost({ folder, threads: 2 });
afterAll(async () => {
  await host.close();
  rmSync(folder, { recursive: true });
});

const X = Float64Array.from({ length: 12 }, (_, index) => index);
let files = 0;

function evaluate(simulator: Partial<Simulator>, points = [X]): number[][] {
  const full = { inputs: [{ name: "x" }], outputs: ["y"], ...simulator };
  const out = full.outputs.map(() => new Float64Array(points[0].length));
  host(full)(points, out);
  return out.map((column) => [...column]);
}

function moduleOf(source: string): { module: string } {
  const module = `model-${files++}.mjs`;
  writeFileSync(join(folder, module), `export default ${source}`);
  return { module };
}

const awk = (program: string) => ({ command: ["awk", "-F,", program] });

describe("a module", () => {
  it("takes named inputs and vectors, and may be async", () => {
    const model = moduleOf("async ({ a, v }) => ({ big: a > 1, sum: v[0] + 10 * v[1] })");
    const inputs = [{ name: "a" }, { name: "v", size: 2 }];
    const points = [Float64Array.of(1, 2), Float64Array.of(3, 4), Float64Array.of(5, 6)];
    expect(evaluate({ ...model, inputs, outputs: ["sum", "big"] }, points)).toEqual([
      [53, 64],
      [0, 1],
    ]);
  });

  it("runs on as many threads as it was given", () => {
    const model = moduleOf('() => process.getBuiltinModule("node:worker_threads").threadId');
    expect(new Set(evaluate(model)[0]).size).toBe(2);
  });

  it.each([
    ['throw new Error("no mesh")', /failed at the point x = 7\. It said:\s+Error: no mesh/],
    ["return NaN", /returned NaN, where y must be a number, at the point x = 7/],
    ["process.exit(3)", /exited with code 3 at the point x = 7/],
    ["for (;;);", /timed out after 0.5 s .* at the point x = 7/],
  ])("names the first point that does: %s", (fault, message) => {
    const model = moduleOf(`({ x }) => { if (x >= 7) { ${fault} } return x; }`);
    expect(() => evaluate({ ...model, timeout: 0.5 })).toThrow(message);
  });

  it("is refused when it is missing", () => {
    expect(() => evaluate({ module: "absent.mjs" })).toThrow(InputError);
  });
});

describe("a command", () => {
  it("gets every bit, and may echo a header in any order", () => {
    const points = [X.map((x) => Math.exp(-9 * x) / 3), X];
    const inputs = [{ name: "a" }, { name: "b" }];
    const echoed = evaluate({ command: ["cat"], inputs, outputs: ["b", "a"] }, points);
    expect(echoed).toEqual([[...X], [...points[0]]]);
  });

  it.each([
    ['print "no mesh" > "/dev/stderr"; exit 3', /code 3 at the point x = 7\. It said:\s+no mesh/],
    ["next", /wrote 0 rows for 1 point .* at the point x = 7/],
    ['print "nan"; next', /wrote "nan", where y must be a number, at the point x = 7/],
  ])("narrows a batch to the point that does: %s", (fault, message) => {
    expect(() => evaluate(awk(`NR > 1 { if ($1 == 7) { ${fault} } print $1 }`))).toThrow(message);
  });

  it("is refused if it answers only one point of a batch", () => {
    expect(() => evaluate(awk("NR == 2 { print $1 }"))).toThrow(/wrote 1 row for \d+ points/);
  });

  it("never goes through a shell", () => {
    expect(() => evaluate({ command: ["echo 1"] })).toThrow(/the program was not found/);
  });

  it.runIf(process.platform === "linux")("is ended on a time-out with what it began", async () => {
    const command = ["sh", "-c", "sleep 60 & echo $! > child; wait"];
    expect(() => evaluate({ command, timeout: 0.5 }, [X.slice(0, 1)])).toThrow(/timed out/);
    const stat = `/proc/${readFileSync(join(folder, "child"), "utf8").trim()}/stat`;
    const isLive = (): boolean => {
      try {
        return !readFileSync(stat, "utf8").includes(") Z");
      } catch {
        return false;
      }
    };
    await expect.poll(isLive).toBe(false);
  });
});

describe("awaited batches", () => {
  const named = { inputs: [{ name: "x" }], outputs: ["y"] };
  async function awaited(code: Partial<Simulator>, on = host.awaited!, signal?: AbortSignal) {
    const y = new Float64Array(4);
    await on({ ...named, ...code }, [X.slice(0, 4)], [y], signal);
    return [...y];
  }

  it("of several runs share the host's threads", async () => {
    const counting = moduleOf(`async ({ x }) => {
      const fs = process.getBuiltinModule("node:fs");
      const busy = new URL("busy/", import.meta.url);
      const mine = new URL(String(Math.random()), busy);
      fs.mkdirSync(mine, { recursive: true });
      await new Promise((resume) => setTimeout(resume, 100));
      const count = fs.readdirSync(busy).length;
      fs.rmdirSync(mine);
      return count;
    }`);
    const counts = await Promise.all([1, 2, 3].map(() => awaited(counting)));
    expect(Math.max(...counts.flat())).toBeLessThanOrEqual(2);
  });

  it("are abandoned on a signal, whether begun or waiting, and leave the host usable", async () => {
    const endless = moduleOf("() => { for (;;); }");
    const stopped = [300, 1].map((ms) =>
      expect(awaited(endless, host.awaited, AbortSignal.timeout(ms))).rejects.toThrow(/stopped/),
    );
    await Promise.all(stopped);
    expect(await awaited(moduleOf("({ x }) => 2 * x"))).toEqual([0, 2, 4, 6]);
  });

  it("leave no timer behind if they cannot be sent", async () => {
    const timers = () => process.getActiveResourcesInfo().filter((kind) => kind === "Timeout");
    const before = timers().length;
    await expect(awaited({ module: "a.mjs", function: () => 0 })).rejects.toThrow(/cloned/);
    expect(timers().length).toBeLessThanOrEqual(before);
  });

  it("are refused to a pilot whose runner has been closed", async () => {
    const runner = createRunner({ plugins: [], threads: 1, code: { folder } });
    const held = runner.host!.awaited;
    const model = moduleOf("({ x }) => x");
    expect(await awaited(model, held)).toEqual([0, 1, 2, 3]);
    await runner.close();
    await expect(awaited(model, held)).rejects.toThrow(/runner was closed/);
  });
});
