import { createRegistry, InputError, parseInput, solveWith } from "@is/core";
import type { Analysis, AwaitedOptions, Plugin, Problem, Result, RunOptions } from "@is/core";
import { parseProblemFile, type ProblemFile } from "./problem-file.js";
import { withTables, type ReadFile } from "./tables.js";

type FindProblem = (name: string) => Problem | Analysis | Promise<Problem | Analysis>;

/** Where to get what a problem file names. */
export interface StudySources {
  /** The plugins, or a function that finds a problem by its name. */
  readonly plugins: readonly Plugin[] | FindProblem;
  /** Without it, tables must be written inline. */
  readonly readFile?: ReadFile;
}

export interface StudyOptions extends RunOptions, AwaitedOptions {
  /** The number of independent runs. Run k > 1 has the seed `SEED/k`. */
  readonly repeat?: number;
}

/** A problem file whose data has been read and whose fields have passed the problem's schema. */
export interface Study {
  readonly problem: Problem | Analysis;
  readonly input: unknown;
  /** The data files that were read, as the problem file names them. */
  readonly dataFiles: readonly string[];
  /** Yields each run's result as it ends. No run begins once `signal` is aborted. */
  results(options?: StudyOptions): AsyncIterable<Result>;
}

async function* repeats(problem: Problem | Analysis, input: unknown, options: StudyOptions) {
  const { executor, repeat = 1, ...execution } = options;
  if (!(Number.isInteger(repeat) && repeat >= 1))
    throw new InputError(`Give a whole number of runs, at least 1; got ${repeat}.`, ["repeat"]);
  if (repeat > 1 && options.resume)
    throw new InputError("A state resumes one run. Drop `repeat`.", ["resume"]);
  let firstSeed: string | undefined;
  for (let run = 1; run <= repeat && !options.signal?.aborted; run++) {
    const seed = run === 1 ? options.seed : `${firstSeed}/${run}`;
    const result = await solveWith(executor, problem, input, { ...execution, seed });
    firstSeed ??= result.seed;
    yield result;
  }
}

/** Traces an input error to the file, unless it is about one of the caller's `options`. */
function located(error: unknown, file: ProblemFile, options: StudyOptions = {}): unknown {
  if (!(error instanceof InputError)) return error;
  const [field] = error.path;
  const isOption = Object.hasOwn(options, field) && !Object.hasOwn(file.fields, field);
  return isOption ? error : file.locate(error);
}

/** Finds a file's problem, reads its data and checks its fields. Nothing is sampled yet. */
export async function openStudy(file: ProblemFile, sources: StudySources): Promise<Study> {
  const { plugins, readFile } = sources;
  try {
    const problem = await (typeof plugins === "function"
      ? plugins(file.problem)
      : createRegistry(plugins).problem(file.problem));
    const { fields, dataFiles } = await withTables(file.fields, problem.tables, readFile);
    const input = parseInput(problem.schema, fields);
    return {
      problem,
      input,
      dataFiles,
      async *results(options = {}) {
        try {
          yield* repeats(problem, input, options);
        } catch (error) {
          throw located(error, file, options);
        }
      },
    };
  } catch (error) {
    throw located(error, file);
  }
}

/** Solves the text of a problem file. A fault in it is a `Refusal`, which calls it `fileName`. */
export async function runStudy(
  text: string,
  options: StudySources & StudyOptions & { readonly fileName?: string },
): Promise<Result[]> {
  const { plugins, readFile, fileName, ...running } = options;
  const study = await openStudy(parseProblemFile(text, fileName), { plugins, readFile });
  const results: Result[] = [];
  for await (const result of study.results(running)) results.push(result);
  return results;
}
