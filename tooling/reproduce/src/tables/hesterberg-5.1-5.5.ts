import {
  beta,
  defineDistribution,
  estimateOutput,
  importanceSampler,
  createEstimator,
  product,
  simulate,
  uniform,
  type Distribution,
} from "@is/core";
import { replicate } from "../replicate.js";
import type { Table } from "../table.js";

const flat = uniform({ min: 0, max: 1 });
const onUnit = (pdf: (x: number) => number, cdf: (x: number) => number): Distribution =>
  defineDistribution({ family: "example", support: [0, 1], logPdf: (x) => Math.log(pdf(x)), cdf });

/** Puts `mass` evenly below `cut`, and the rest evenly above. */
const stepped = (cut: number, mass: number): Distribution =>
  onUnit(
    (x) => (x < cut ? mass / cut : (1 - mass) / (1 - cut)),
    (x) => (x < cut ? (mass * x) / cut : mass + ((1 - mass) * (x - cut)) / (1 - cut)),
  );

const hump = (x: number): number => x * (1 - x);
const lowered = (x: number): number => hump(x) - 1 / 4;
const spike = (x: number): number => Number(x < 0.001) - 0.5;
const sign = (x: number): number => Math.sign(x - 0.5);
const known = (x: number): number => Number(x > 0.9);
const actual = (x: number, y: number): number => known(x) + Number(y > 0.99);

/** The density ∝ |x(1 − x) − 1/6|, whose three lobes hold ¼, ½ and ¼. */
const lobes = onUnit(
  (x) => Math.sqrt(243) * Math.abs(hump(x) - 1 / 6),
  (x) => {
    const signed = Math.sqrt(243) * (x ** 2 / 2 - x ** 3 / 3 - x / 6);
    if (hump(x) > 1 / 6) return 0.5 + signed;
    return x < 0.5 ? -signed : 1 - signed;
  },
);
const ends = onUnit(
  (x) => 12 * (x - 0.5) ** 2,
  (x) => 4 * (x - 0.5) ** 3 + 0.5,
);
const bounded = onUnit(
  (x) => 2 * x ** 2 + 1 / 3,
  (x) => (2 * x ** 3 + x) / 3,
);
/** ∫ 1 / (2x² + 1/3) from a to b. */
const inverseMass = (a: number, b: number): number =>
  Math.sqrt(1.5) * (Math.atan(Math.sqrt(6) * b) - Math.atan(Math.sqrt(6) * a));

interface Example {
  readonly label: string;
  readonly printed: string;
  readonly truth: number;
  readonly theta: (x: number, y: number) => number;
  readonly g: Distribution;
  /** c of (5.3): the mean gives the ratio estimate's asymptotic variance. */
  readonly about?: number;
  readonly note?: string;
}

const examples: Example[] = [
  { label: "5.1 plain", printed: "0.00556", truth: 1 / 180, theta: hump, g: flat },
  {
    label: "5.1 transformation",
    printed: "0",
    truth: 0,
    theta: hump,
    g: beta({ alpha: 2, beta: 2 }),
  },
  {
    label: "5.1 sampling",
    printed: "26% less",
    truth: 1 / 243,
    theta: hump,
    g: lobes,
    about: 1 / 6,
  },
  { label: "5.2 transformation", printed: "0", truth: 0, theta: lowered, g: ends },
  {
    label: "5.2 sampling",
    printed: "26% less",
    truth: 1 / 243,
    theta: lowered,
    g: lobes,
    about: -1 / 12,
  },
  {
    label: "5.3 sampling",
    printed: "99.6% less",
    truth: (2 * 0.001 * 0.999) ** 2,
    theta: spike,
    g: stepped(0.001, 0.5),
    about: -0.499,
  },
  { label: "5.4 g1", printed: "20/11", truth: 20 / 11, theta: sign, g: stepped(0.1, 0.01) },
  { label: "5.4 g2", printed: "20/19", truth: 20 / 19, theta: sign, g: stepped(0.1, 0.19) },
  { label: "5.5 plain", printed: "0.0999", truth: 0.0999, theta: actual, g: flat },
  {
    label: "5.5 g1, X1 alone",
    printed: "0.027",
    truth: 1 / 27 - 0.01,
    theta: known,
    g: beta({ alpha: 3, beta: 1 }),
  },
  {
    label: "5.5 g2, X1 alone",
    printed: "0.037",
    truth: inverseMass(0.9, 1) - 0.01,
    theta: known,
    g: bounded,
  },
  {
    label: "5.5 g2",
    printed: "0.061",
    truth: 0.01 * inverseMass(0, 0.9) + 1.03 * inverseMass(0.9, 1) - 0.0121,
    theta: actual,
    g: bounded,
    note: "The print is wrong: the reduction is 49.8%, not 39%.",
  },
];

export const table: Table = {
  title: "Hesterberg (1988), examples 5.1 to 5.5",
  setup: "The variance per draw of means of functions of uniforms, under good and bad proposals.",
  compute({ seed, work }) {
    const samples = work(1600);
    const cells = examples.map(({ label, printed, truth, theta, g, about = 0, note }) => {
      const sampler = importanceSampler({
        target: product([flat, flat]),
        proposal: product([g, flat]),
        outputs: [{ name: "theta" }],
        evaluate: ([xs, ys], [out]) => xs.forEach((x, i) => (out[i] = theta(x, ys[i]))),
      });
      const [ours] = replicate(60, (index) => {
        const tally = simulate(
          { ...sampler, keepDraws: true },
          { samples, seed: `${seed} ${label} ${index}` },
        );
        const { stdError } = estimateOutput(tally, "theta", {
          estimator: createEstimator("integration", { about }),
        });
        return [samples * (stdError ?? NaN) ** 2];
      });
      return {
        label,
        printed,
        note,
        ours,
        truth: { value: truth, how: "closed form" },
        mostError: 0.025 * truth + 1e-12,
        rounding: 1e-12,
      };
    });
    return [
      ...cells,
      { label: "5.5 g1", printed: "infinite", untested: "No sample shows an infinite variance." },
    ];
  },
};
