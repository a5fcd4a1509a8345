import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { option } from "@is/finance";
import { scaled } from "../effort.js";
import type { Figure, Suite } from "../figure.js";
import { checkAnswer, median, medianPeer, runCommand, type PeerRun } from "../measure.js";
import { portfolioCsv } from "../portfolio.js";

const CALL = { spot: 100, strike: 110, rate: 0.05, volatility: 0.2, maturity: 1 };

/** By the Black-Scholes formula. */
const CALL_PRICE = 6.04008812972423;

/** A loss of three an obligor, out of eleven, has a probability near 1e-4 at every size. */
const LOSS_PER_OBLIGOR = 3;

/** Fewer scenarios than this give no error bar to check against, even in a quick run. */
const FEWEST_SCENARIOS = 1000;
const scenarios = (count: number): number => Math.max(scaled(count), FEWEST_SCENARIOS);

type Answer = Pick<PeerRun, "value" | "stdError">;
type Timed = Omit<PeerRun, "label">;
type OurRun = Timed & { readonly peakMegabytes: number };

/** Seconds × relative error²: the same at any length of a run of independent draws. */
const cost = (run: Timed): number => run.seconds * (run.stdError / run.value) ** 2;

function runOurs(job: object, estimate: string, samples: number): OurRun {
  const run = median(
    () => runCommand(job, `--samples=${samples}`, "--threads=1"),
    ({ seconds }) => seconds,
  );
  return { ...run, ...run.estimates[estimate] };
}

/** For two estimates of a value that has no closed form. */
function checkAgreement(who: string, answer: Answer, other: Answer): void {
  const stdError = Math.hypot(answer.stdError, other.stdError);
  checkAnswer(who, { value: answer.value, stdError }, other.value);
}

/** Stratified draws converge faster than 1/√n, so the comparison needs a stated accuracy. */
const CALL_ACCURACY = 0.001;

function* callPrice(): Iterable<Figure> {
  const runs = Array.from({ length: 21 }, (_, seed) =>
    option({ payoff: "call", ...CALL, relativeError: CALL_ACCURACY, seed }),
  );
  const ours = runs.sort((a, b) => a.seconds - b.seconds)[10];
  checkAnswer("is", ours.estimates.price as Answer, CALL_PRICE);
  const name = "a call's price to 0.1%";
  yield { name: `${name}, as a library call`, value: 1000 * ours.seconds, unit: "ms" };
  const peer = medianPeer("call-price.py", [String(scaled(500_000)), JSON.stringify(CALL)], cost);
  if ("notRun" in peer) return yield { name: `${name}, the peer`, value: peer, unit: "ms" };
  checkAnswer(peer.label, peer, CALL_PRICE);
  const theirs = cost(peer) / CALL_ACCURACY ** 2;
  yield { name: `${name}, ${peer.label}`, value: 1000 * theirs, unit: "ms" };
  yield { name: "  speed", value: theirs / ours.seconds, unit: "times", goal: { atLeast: 100 } };
}

function runBook(portfolio: string, obligors: number, samples: number): OurRun {
  writeFileSync(portfolio, portfolioCsv(obligors));
  const threshold = LOSS_PER_OBLIGOR * obligors;
  const job = { problem: "finance/credit", portfolio, thresholds: [threshold], levels: [] };
  return runOurs(job, `tail@${threshold}`, samples);
}

function* creditTail(file: string): Iterable<Figure> {
  const samples = scenarios(30_000);
  const ours = runBook(file, 1000, samples);
  const threshold = String(LOSS_PER_OBLIGOR * 1000);
  const [name, unit] = ["tail of 1,000 obligors", "s × error²"];
  yield { name: `${name}, one thread`, value: cost(ours), unit };
  const peer = medianPeer("credit-two-step.py", [String(samples), file, threshold], cost);
  if ("notRun" in peer) return yield { name: `${name}, the peer`, value: peer, unit };
  checkAgreement(`is, against ${peer.label},`, ours, peer);
  yield { name: `${name}, ${peer.label}`, value: cost(peer), unit };
  const value = cost(peer) / cost(ours);
  yield { name: "  speed to the same accuracy", value, unit: "times", goal: { atLeast: 2 } };
}

function* creditScaling(file: string): Iterable<Figure> {
  const small = runBook(file, scaled(10_000), FEWEST_SCENARIOS);
  const large = runBook(file, scaled(100_000), FEWEST_SCENARIOS);
  const [few, many] = [10_000, 100_000].map((count) => scaled(count).toLocaleString("en"));
  const name = `${many} obligors, ${FEWEST_SCENARIOS.toLocaleString("en")} scenarios`;
  yield { name, value: large.seconds, unit: "s" };
  const value = large.seconds / small.seconds;
  yield { name: `  against ${few} obligors`, value, unit: "times", goal: { atMost: 12 } };
  yield { name: "  peak memory", value: large.peakMegabytes, unit: "MB", goal: { atMost: 500 } };
}

export default {
  title: "a European call, and the loss of a ten-factor credit portfolio",
  *measure() {
    yield* callPrice();
    const folder = mkdtempSync(join(tmpdir(), "is-bench-"));
    try {
      const file = join(folder, "portfolio.csv");
      yield* creditTail(file);
      yield* creditScaling(file);
    } finally {
      rmSync(folder, { recursive: true });
    }
  },
} satisfies Suite;
