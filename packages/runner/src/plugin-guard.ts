import { InputError, piloted, planOf } from "@is/core";
import type { Analysis, Pilot, PlanContext, Plugin, Problem, Sampler, Summary } from "@is/core";

/** A fault in a plugin's own code. The message names the plugin and holds the original trace. */
export class PluginError extends Error {
  override readonly name = "PluginError";
}

/** What was thrown, down to the point at which we called the plugin. */
export function traceOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const lines = (error.stack ?? String(error)).split("\n");
  const ours = lines.findIndex((line) => line.includes(import.meta.url));
  const kept = ours < 0 ? lines : lines.slice(0, ours);
  return kept.filter((line) => !/^\s+at .*\bnode:/.test(line)).join("\n");
}

/** A copy with some members replaced. It keeps its prototype, as a plugin may use classes. */
const amended = <T extends object>(original: T, changes: Partial<T>): T =>
  Object.assign(Object.create(Object.getPrototypeOf(original)), original, changes);

/** Runs a plugin's code, and words any fault but an input error as that of `culprit`. */
function blaming<T>(culprit: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new PluginError(`${culprit}: ${traceOf(error)}`, { cause: error });
  }
}

function guardProblem(problem: Problem | Analysis, owner: string): Problem | Analysis {
  const attempt = <T>(step: string, action: () => T): T =>
    blaming(`${owner} failed in \`${step}\` of ${problem.name}`, action);
  /** A forgotten `return` or a stray `async` would otherwise fail later, in our code. */
  const returning = <T extends object>(step: string, member: keyof T & string, action: () => T) =>
    attempt(step, () => {
      const made = action();
      if (made?.[member] !== undefined) return made;
      if (made instanceof Promise) made.catch(() => {});
      throw new TypeError(`It must return an object with \`${member}\`, and not a promise.`);
    });
  function* attemptPilot<T>(pilot: Pilot<T>): Pilot<T> {
    try {
      return yield* pilot;
    } catch (error) {
      return attempt("plan", () => {
        throw error;
      });
    }
  }
  function guardSummary(step: string, action: () => Summary): Summary {
    const summary = returning(step, "estimates", action);
    const { charts, tables } = summary;
    const lazyTables = Object.entries(tables ?? {}).map(([name, make]) => [
      name,
      () => attempt(`tables.${name}`, make),
    ]);
    return amended(summary, {
      ...(charts && { charts: () => attempt("charts", charts) }),
      ...(tables && { tables: Object.fromEntries(lazyTables) }),
    });
  }
  if ("analyse" in problem)
    return amended(problem, {
      analyse: (input, context) => guardSummary("analyse", () => problem.analyse(input, context)),
    });
  return amended(problem, {
    defaultSamples: (input) => attempt("defaultSamples", () => problem.defaultSamples(input)),
    plan: piloted(function* (input: unknown, context: PlanContext) {
      const planned = yield* attemptPilot(planOf(problem, input, context));
      return returning("plan", "evaluations", () => planned);
    }),
    sampler(plan) {
      const sampler = returning<Sampler>("sampler", "outputs", () => problem.sampler(plan));
      return amended(sampler, {
        sample: (rng, batch) => attempt("sample", () => sampler.sample(rng, batch)),
      });
    },
    summarise: (plan, tally) => guardSummary("summarise", () => problem.summarise(plan, tally)),
  });
}

/** The first member that a problem lacks, if any. */
function missingMember(problem: Record<string, unknown>): string | undefined {
  const steps =
    "analyse" in problem ? ["analyse"] : ["defaultSamples", "plan", "sampler", "summarise"];
  const { safeParse } = Object(problem.schema) as { safeParse?: unknown };
  const text = ["name", "description", "template"].find((key) => typeof problem[key] !== "string");
  if (text) return `the text \`${text}\``;
  if (typeof safeParse !== "function") return "a Zod `schema`";
  const step = steps.find((key) => typeof problem[key] !== "function");
  return step && `the function \`${step}\``;
}

/** Checks the shape of another author's plugin, and makes whatever it throws name it. */
export function guardPlugin(plugin: Plugin, source: string): Plugin {
  const owner = `The plugin "${plugin.name}" (${source})`;
  const problems = plugin.problems.map((problem, index) => {
    const missing = missingMember(Object(problem));
    if (missing) throw new InputError(`${owner} lacks ${missing} in problems[${index}]. Add it.`);
    return guardProblem(problem, owner);
  });
  const cases = () => blaming(`${owner} failed in \`cases\``, () => [...(plugin.cases?.() ?? [])]);
  return amended(plugin, { problems, cases });
}
