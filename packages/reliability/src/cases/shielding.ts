import type { Case } from "@is/core";

const problem = "reliability/shielding";

function halfSpace(name: string, input: Case["input"], probability: number, samples = 5000): Case {
  return { name, problem, input, samples, truth: { probability } };
}

const layersOf = (...layers: (readonly [number, number])[]) =>
  layers.map(([thickness, absorption]) => ({ thickness, crossSection: 1, absorption }));

/** Discrete ordinates: truths.py for the half-space, and shielding/slab/ordinates.py for slabs. */
export function shieldingCases(): Case[] {
  const layers = layersOf([4, 0.3], [1, 0.9], [5, 0.2]);
  return [
    halfSpace("half-space", { absorption: 0.5, depth: 5 }, 0.002307991794),
    halfSpace("deep-omega1", { absorption: 0.5, depth: 300, weight: "omega1" }, 3.983902519e-126),
    halfSpace("scatterer-w", { absorption: 0.1, depth: 50, weight: "W" }, 2.591426998e-12, 2000),
    halfSpace("absorber", { absorption: 0.9, depth: 30 }, 2.239261688e-15, 10_000),
    {
      name: "three-layers",
      problem,
      input: { layers },
      samples: 5000,
      truth: {
        transmission: 0.0005026038075,
        uncollided: Math.exp(-10),
        reflection: 0.2083887588,
        absorption: 0.7911086373,
      },
    },
    {
      name: "splitting-alone",
      problem,
      input: { layers, source: "isotropic", exponentialTransform: false },
      samples: 8000,
      truth: { transmission: 0.0001734229734, reflection: 0.2920931716 },
    },
  ];
}
