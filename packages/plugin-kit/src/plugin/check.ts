import { createRegistry, InputError, parseInput, suggest } from "@is/core";
import type { Analysis, Case, Plugin, Problem, Proposal, Registry } from "@is/core";
import { checkProposal } from "../proposal/check.js";
import { checkCoverage } from "./coverage.js";
import { difference } from "./difference.js";
import { checkExactly } from "./exact.js";
import { checkMeanWeight } from "./mean-weight.js";
import type { Finding, PluginFailure, PluginReport } from "./report.js";
import { runTrial, type Trial } from "./trial.js";

export interface PluginCheckOptions {
  /** Runs of each case, from 10 to 10,000. The default is 20; more catch smaller faults. */
  readonly runs?: number;
  /** Proposals of the plugin's own making, in a list or by name, to put through `checkProposal`. */
  readonly proposals?: readonly Proposal[] | Readonly<Record<string, Proposal>>;
  /** The default is 1. */
  readonly seed?: string | number;
}

const FALSE_ALARM_RATE = 1e-3;
const [FEWEST_RUNS, MOST_RUNS] = [10, 10_000];

/** A template is planned for its whole budget, but sampled only this far. */
const TEMPLATE_CHUNKS = 3;

interface Settings {
  readonly runs: number;
  readonly seed: string;
  /** The false-alarm rate of each test. */
  readonly rate: number;
}

async function checkTemplate(
  problem: Problem | Analysis,
  { seed, rate }: Settings,
): Promise<Finding[]> {
  const { parse } = await import("yaml");
  const { problem: named, ...fields }: Record<string, unknown> = parse(problem.template) ?? {};
  if (named !== problem.name) throw new InputError(`Begin with "problem: ${problem.name}".`);
  const input = parseInput(problem.schema, fields);
  const subject = { problem, input, mostChunks: TEMPLATE_CHUNKS };
  const trial = await runTrial(subject, seed);
  if (Object.keys(trial.result.estimates).length === 0) throw new Error("It gave no estimates.");
  const again = await runTrial(subject, seed);
  return [...checkExactly(subject, trial, again), ...checkMeanWeight([trial], rate)];
}

async function checkCase(known: Case, registry: Registry, settings: Settings): Promise<Finding[]> {
  const { runs, rate } = settings;
  const problem = registry.problem(known.problem);
  const truths = Object.entries(known.truth);
  const slacks = new Map(Object.entries(known.slack ?? {}));
  if (truths.length === 0) throw new InputError("Give at least one true value.", ["truth"]);
  if (![...truths, ...slacks].every(([, value]) => Number.isFinite(value)))
    throw new InputError("Give finite numbers as true values and slack.");
  const input = parseInput(problem.schema, known.input);
  const subject = { problem, input, samples: known.samples };
  const run = (index: number) => runTrial(subject, `${settings.seed}/${known.name}/${index}`);
  const trials: Trial[] = [await run(0)];
  const { estimates } = trials[0].result;
  for (const [name] of truths)
    if (!Object.hasOwn(estimates, name))
      throw new InputError(
        `There is no estimate "${name}". ${suggest(name, Object.keys(estimates))}`,
      );
  const findings = checkExactly(subject, trials[0], await run(0));
  for (let index = 1; index < runs; index++) {
    const trial = await run(index);
    // An analysis that ignores its seed has only one answer to judge.
    if ("analyse" in problem && index === 1)
      if (!difference(estimates, trial.result.estimates, "estimates")) break;
    trials.push(trial);
  }
  findings.push(...checkMeanWeight(trials, rate));
  for (const [name, value] of truths) {
    const found = trials.map(({ result }) => result.estimates[name]);
    findings.push(...checkCoverage(found, { name, value, slack: slacks.get(name) ?? 0 }, rate));
  }
  return findings;
}

/** Checks a plugin on its templates and its `cases`. A fault of the plugin is reported, never thrown. */
export async function checkPlugin(
  plugin: Plugin,
  options: PluginCheckOptions = {},
): Promise<PluginReport> {
  const { runs = 20, seed = 1 } = options;
  if (!Number.isInteger(runs) || runs < FEWEST_RUNS || runs > MOST_RUNS)
    throw new InputError(
      `Give a whole number of runs from ${FEWEST_RUNS} to ${MOST_RUNS}; got ${runs}.`,
      ["runs"],
    );
  const failures: PluginFailure[] = [];
  async function attempt(
    subject: string,
    check: Finding["check"],
    work: () => Finding[] | Promise<Finding[]>,
  ): Promise<void> {
    try {
      for (const finding of await work()) failures.push({ subject, ...finding });
    } catch (error) {
      const place = error instanceof InputError ? error.path.join(".") : "";
      const text = error instanceof Error ? error.message : String(error);
      failures.push({ subject, check, message: place ? `${place}: ${text}` : text });
    }
  }

  await attempt(`plugin ${plugin.name}`, "definition", async () => {
    const registry = createRegistry([plugin]);
    if (registry.problems.length === 0) throw new InputError("List at least one problem.");
    const cases = plugin.cases?.() ?? [];
    const proposals = Object.entries(options.proposals ?? {});
    const tests = cases.reduce(
      (sum, { truth }) => sum + 1 + 2 * Object.keys(truth).length,
      registry.problems.length + proposals.length,
    );
    const settings = { runs, seed: String(seed), rate: FALSE_ALARM_RATE / tests };
    for (const problem of registry.problems)
      await attempt(`template of ${problem.name}`, "example", () =>
        checkTemplate(problem, settings),
      );
    for (const known of cases)
      await attempt(`case ${known.name}`, "example", () => checkCase(known, registry, settings));
    for (const [name, proposal] of proposals)
      await attempt(`proposal ${name}`, "density", () =>
        checkProposal(proposal, { seed, falseAlarmRate: settings.rate }).failures.map(
          ({ message }) => ({ check: "density", message }),
        ),
      );
    if (cases.length > 0) return [];
    const message = "No true value is stated, so no interval was checked. Give the plugin `cases`.";
    return [{ check: "coverage", message }];
  });
  return { passed: failures.length === 0, failures, falseAlarmRate: FALSE_ALARM_RATE };
}
