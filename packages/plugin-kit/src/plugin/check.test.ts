import { estimateAll, estimateFrom, normal, weightDiagnostics, withWarning } from "@is/core";
import type { Analysis, Case, Estimate, Plugin, Problem, Sampler } from "@is/core";
import { describe, expect, it } from "vitest";
import * as z from "zod";
import { checkPlugin, type PluginCheckOptions } from "./check.js";

type Plan = { readonly edge: number };

/** P(U < edge) for a uniform U, drawn from the density 1.5 − x by inversion. */
const sampler = ({ edge }: Plan, factor = 1): Sampler => ({
  outputs: [{ name: "below", range: [0, 1] }],
  normalization: "normalized",
  maxWeight: 2 * factor,
  sample(rng, { size, logWeights, outputs }) {
    for (let i = 0; i < size; i++) {
      const density = Math.sqrt(2.25 - 2 * rng.uniform());
      logWeights[0][i] = Math.log(factor / density);
      outputs[0][i] = 1.5 - density < edge ? 1 : 0;
    }
  },
});

const sound: Problem<Plan, Plan> = {
  name: "toy/below",
  description: "A uniform tail",
  template: "problem: toy/below\nedge: 0.2\n",
  schema: z.strictObject({ edge: z.number() }),
  defaultSamples: () => 2000,
  plan: (plan) => ({ plan, evaluations: 0 }),
  sampler,
  summarise: (_, tally) => ({
    method: "toy",
    estimates: estimateAll(tally),
    diagnostics: weightDiagnostics(tally),
    details: {},
  }),
};

const known: Case = { name: "a", problem: sound.name, input: { edge: 0.3 }, truth: { below: 0.3 } };

const pluginWith = (change: Partial<typeof sound>, stated: Partial<Case> = {}): Plugin => ({
  name: "toy",
  problems: [{ ...sound, ...change }],
  cases: () => [{ ...known, ...stated }],
});

const reporting = (change: (estimate: Estimate) => Estimate): Plugin =>
  pluginWith({
    summarise(plan, tally) {
      const summary = sound.summarise(plan, tally);
      return { ...summary, estimates: { below: change(summary.estimates.below) } };
    },
  });

const scalingError = (factor: number): Plugin =>
  reporting(({ value, stdError }) =>
    estimateFrom({ value: value ?? NaN, stdError: factor * (stdError ?? NaN) }),
  );

const planning = (extra: () => unknown): Plugin =>
  pluginWith({ plan: (input) => ({ plan: { ...input, extra: extra() }, evaluations: 0 }) });

function forgetful(plan: Plan): Sampler {
  let batches = 0;
  return {
    ...sampler(plan),
    sample(rng, batch) {
      if (batches++ === 0) rng.uniform();
      sampler(plan).sample(rng, batch);
    },
  };
}

async function failed(plugin: Plugin, options?: PluginCheckOptions): Promise<string[]> {
  const { passed, failures } = await checkPlugin(plugin, options);
  expect(passed).toBe(failures.length === 0);
  return [...new Set(failures.map(({ check }) => check))];
}

describe("checkPlugin", () => {
  it.each([1, 2, 3])("passes a sound plugin with seed %i", async (seed) => {
    expect((await checkPlugin(pluginWith({}), { seed })).failures).toEqual([]);
  });

  let calls = 0;
  const doubt = { code: "doubt", message: "Always in doubt." };
  it.each<[string, string, Plugin]>([
    ["a problem outside its plugin's name", "definition", pluginWith({ name: "other/below" })],
    ["a misspelt template", "example", pluginWith({ template: "problem: toy/below\negde: 1" })],
    ["a template of another problem", "example", pluginWith({ template: "edge: 1" })],
    ["a truth for no estimate", "example", pluginWith({}, { truth: { above: 0.7 } })],
    ["state kept between runs", "replay", planning(() => calls++)],
    ["Infinity in the plan", "json", planning(() => Infinity)],
    ["a typed array in the plan", "json", planning(() => new Float64Array(2))],
    ["a function in the plan", "json", planning(() => Math.exp)],
    ["state kept between batches", "chunking", pluginWith({ sampler: forgetful })],
    ["a bias of a tenth", "coverage", pluginWith({}, { truth: { below: 0.33 } })],
    ["an understated error", "coverage", scalingError(0.25)],
    ["no cases", "coverage", { name: "toy", problems: [sound] }],
    ["an inflated error", "inflation", scalingError(5)],
    ["a verdict that is never ok", "verdict", reporting((e) => withWarning(e, "caution", doubt))],
  ])("fails %s under %s alone", async (_, check, plugin) => {
    expect(await failed(plugin)).toEqual([check]);
  });

  it("fails weights that are 5% too large", async () => {
    const plugin = pluginWith({ sampler: (plan) => sampler(plan, 1.05) });
    expect(await failed(plugin)).toContain("density");
  });

  it("fails a proposal whose draws do not follow its density", async () => {
    const [drawn, claimed] = [normal({ mean: 0, sd: 1 }), normal({ mean: 0.5, sd: 1 })];
    const wrong = { ...claimed, draw: drawn.draw.bind(drawn) };
    const { failures } = await checkPlugin(pluginWith({}), { proposals: { drawn, wrong } });
    expect(failures).toMatchObject([{ check: "density", subject: "proposal wrong" }]);
  });

  it("allows a true value its slack", async () => {
    const stated = { truth: { below: 0.33 }, slack: { below: 0.03 } };
    expect(await failed(pluginWith({}, stated))).toEqual([]);
  });

  it("tells a floor for rounding from an inflated error", async () => {
    const stating = (stdError: number) => reporting(() => estimateFrom({ value: 0.3, stdError }));
    expect(await failed(stating(4e-13))).toEqual([]);
    expect(await failed(stating(1e-8))).toEqual(["inflation"]);
  });

  it("judges an analysis by its one answer", async () => {
    const answering = (value: number): Plugin => {
      const { name, description, template, schema } = sound;
      const analyse: Analysis["analyse"] = () => ({
        method: "toy",
        estimates: { below: estimateFrom({ value, stdError: 0.01 }) },
        diagnostics: { ess: null, paretoK: null, meanWeight: null },
        details: {},
      });
      return { ...pluginWith({}), problems: [{ name, description, template, schema, analyse }] };
    };
    expect(await failed(answering(0.31))).toEqual([]);
    expect(await failed(answering(0.4))).toEqual(["coverage"]);
  });

  it("refuses too few runs to tell", async () => {
    await expect(checkPlugin(pluginWith({}), { runs: 2 })).rejects.toThrow("from 10 to 10000");
  });
});
