import { scaled } from "../effort.js";
import type { Figure, Suite } from "../figure.js";
import { checkAnswer, median, runCommand } from "../measure.js";

const ACCURACY = 0.01;
const SECONDS_A_YEAR = 365.25 * 24 * 3600;

const CASES = [
  {
    name: "shield of depth 300",
    job: { problem: "reliability/shielding", absorption: 0.5, depth: 300 },
    estimate: "probability",
    // Hesterberg (1988), section 3.2, prints half of this.
    exact: 3.983903e-126,
    plainSamples: 2_000_000,
  },
  {
    name: "BPSK with three taps at 18 dB",
    job: {
      problem: "reliability/bit-error",
      modulation: "bpsk",
      channel: [1, 0.3, -0.2],
      ebN0Db: [18],
    },
    estimate: "ber@18",
    // The normal tail, averaged over the four patterns of the interfering bits.
    exact: 1.5817043476068796e-8,
    plainSamples: 2_000_000,
  },
];

function timed(job: object, limit: string) {
  return median(
    () => runCommand(job, limit, "--threads=1"),
    ({ seconds }) => seconds,
  );
}

function duration(seconds: number): Pick<Figure, "value" | "unit"> {
  if (seconds < SECONDS_A_YEAR) return { value: seconds / 3600, unit: "hours" };
  return { value: seconds / SECONDS_A_YEAR, unit: "years" };
}

export default {
  title: "a deep shield and a link with interference, against plain simulation",
  *measure() {
    for (const { name, job, estimate, exact, plainSamples } of CASES) {
      const { seconds, estimates } = timed(job, `--rel-error=${ACCURACY}`);
      const answer = estimates[estimate];
      checkAnswer("is", answer, exact);
      if (!(answer.stdError <= ACCURACY * answer.value))
        throw new Error(`The ${name} stopped short, at ${answer.value} ± ${answer.stdError}.`);
      yield { name: `${name} to 1%, one thread`, value: seconds, unit: "s", goal: { atMost: 1 } };

      const plain = timed({ ...job, method: "plain" }, `--samples=${scaled(plainSamples)}`);
      const speed = plain.evaluations / plain.seconds;
      yield { name: "  plain simulation's speed", value: speed / 1e6, unit: "million/s" };
      // A share of n independent trials has a relative variance of (1 − p)/(np).
      const trials = (1 - exact) / (exact * ACCURACY ** 2);
      yield { name: "  plain simulation to 1%, at that speed", ...duration(trials / speed) };
    }
  },
} satisfies Suite;
