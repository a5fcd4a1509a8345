import { scaled } from "../effort.js";
import type { Suite } from "../figure.js";
import { compareSum, nanoseconds, runSum, type ShiftedSum } from "../shifted-sum.js";

const SAMPLES = scaled(4e7);
const NUMPY = { script: "shifted-sum.py", samples: scaled(1.2e7), atLeast: 1.5 };

function tenOf(law: object, shift: object, threshold: number, exact: number): ShiftedSum {
  return { inputs: 10, law, proposal: { ...law, ...shift }, threshold, exact };
}

/** The exact values are from peers/sum-truths.py: a closed form for the gamma, else convolution. */
const SUMS = {
  lognormal: tenOf(
    { dist: "lognormal", meanLog: 0, sdLog: 0.25 },
    { meanLog: 0.34 },
    14.5,
    9.84051e-6,
  ),
  Weibull: tenOf({ dist: "weibull", shape: 1.5, scale: 1 }, { scale: 1.8 }, 19, 1.128915e-5),
  gamma: tenOf({ dist: "gamma", shape: 2.5, scale: 1 }, { scale: 2.1 }, 52, 1.161973e-5),
};

export default {
  title: "The far tail of a sum of 10 skewed inputs, with a given proposal",
  *measure() {
    for (const [family, sum] of Object.entries(SUMS)) {
      const ours = runSum(sum, SAMPLES, 1);
      yield { name: `${family}, a sample on one thread`, value: nanoseconds(ours), unit: "ns" };
      yield* compareSum(sum, ours, NUMPY);
    }
  },
} satisfies Suite;
