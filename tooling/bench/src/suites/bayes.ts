import { appendFileSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { loo } from "@is/bayes";
import { createRng, normalQuantile } from "@is/core";
import { scaled } from "../effort.js";
import type { Figure, NotRun, Suite } from "../figure.js";
import { checkAnswer, median, medianPeer, runCommand, type PeerRun } from "../measure.js";

const DRAWS = 4000;
const OBSERVATIONS = scaled(1000);
const AGREEMENT = 1e-6;

const EFFECTIVE_DRAWS = 4000;
/** Pilot included. A quick run has as many, since fewer would fit no proposal. */
const REGRESSION_SAMPLES = 12_000;

/** By packages/bayes/src/posterior/fixtures/models.py, which makes the same data. */
const LOG_EVIDENCE = { value: -639.361851, stdError: 0.00095 };

/** A normal mean's posterior, given observations at the normal quantiles. */
function pointwiseLogLikelihood(): Float64Array[] {
  const rng = createRng(1);
  const sd = 1 / Math.sqrt(OBSERVATIONS);
  const means = Float64Array.from({ length: DRAWS }, () => sd * rng.normal());
  return Array.from({ length: OBSERVATIONS }, (_, i) => {
    const y = normalQuantile((i + 0.5) / OBSERVATIONS);
    return means.map((mean) => -((y - mean) ** 2 + Math.log(2 * Math.PI)) / 2);
  });
}

function runR(columns: readonly Float64Array[]): PeerRun | NotRun {
  const folder = mkdtempSync(join(tmpdir(), "is-bench-"));
  try {
    const file = join(folder, "log-likelihood.bin");
    for (const column of columns) appendFileSync(file, new Uint8Array(column.buffer));
    return medianPeer("loo.R", [file, String(DRAWS), String(OBSERVATIONS)]);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function* leaveOneOut(): Iterable<Figure> {
  const logLikelihood = pointwiseLogLikelihood();
  const trial = () => {
    const began = performance.now();
    const { estimates } = loo({ draws: { logLikelihood }, relativeEfficiency: 1 });
    return { elpd: estimates.elpd.value ?? NaN, seconds: (performance.now() - began) / 1000 };
  };
  const ours = median(trial, ({ seconds }) => seconds);
  const name = `leave-one-out, ${DRAWS} draws × ${OBSERVATIONS} observations`;
  yield { name, value: ours.seconds, unit: "s" };

  const peer = runR(logLikelihood);
  if ("notRun" in peer) return yield { name: "  R loo", value: peer, unit: "s" };
  if (!(Math.abs(ours.elpd - peer.value) <= AGREEMENT))
    throw new Error(`is gave an elpd of ${ours.elpd}, but ${peer.label} gave ${peer.value}.`);
  yield { name: `  ${peer.label}`, value: peer.seconds, unit: "s" };
  const value = peer.seconds / ours.seconds;
  yield { name: "  speed", value, unit: "times", goal: { atLeast: 3 } };
}

/** An intercept and 19 covariates with correlations of a half, from Lehmer's generator. */
function regressionData(): Record<string, number[]> {
  let state = 1;
  const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const x = Array.from({ length: 20 }, (): number[] => []);
  const y = Array.from({ length: 1000 }, () => {
    const shared = uniform();
    let logit = 0;
    for (const [j, column] of x.entries()) {
      const value = j === 0 ? 1 : 2 * (shared + uniform() - 1);
      column.push(value);
      logit += (value * ((j % 5) - 2)) / 4;
    }
    return Number(uniform() < 1 / (1 + Math.exp(-logit)));
  });
  return { y, ...Object.fromEntries(x.map((column, j) => [`x${j + 1}`, column])) };
}

function* regression(): Iterable<Figure> {
  const job = {
    problem: "bayes/posterior",
    parameters: { beta: { dist: "normal", mean: 0, sd: 2.5, size: 20 } },
    data: regressionData(),
    logLikelihood: "bernoulli_logit_lpmf(y, dot(beta, x))",
  };
  const run = median(
    () => runCommand(job, `--samples=${REGRESSION_SAMPLES}`, "--threads=1"),
    ({ seconds }) => seconds,
  );
  const { value, stdError } = run.estimates.logEvidence;
  const answer = { value, stdError: Math.hypot(stdError, LOG_EVIDENCE.stdError) };
  checkAnswer("is", answer, LOG_EVIDENCE.value);
  const name = "logistic regression, 20 × 1000, fitted and drawn";
  yield { name, value: run.seconds, unit: "s", goal: { atMost: 2 } };
  yield {
    name: `  effective draws from ${REGRESSION_SAMPLES} evaluations`,
    value: run.diagnostics.ess ?? 0,
    unit: "draws",
    goal: { atLeast: EFFECTIVE_DRAWS },
  };
}

export default {
  title: "Leave-one-out, and the posterior of a logistic regression",
  *measure() {
    yield* leaveOneOut();
    yield* regression();
  },
} satisfies Suite;
