import {
  libraryCall,
  type Analysis,
  type Diagnostics,
  type OutputTable,
  type RunOptions,
  type Summary,
  type TypedResult,
} from "@is/core";
import { InputError, largest, within, type Path } from "@is/math";
import { looCharts } from "./charts.js";
import { compare, type Standing } from "./compare.js";
import { schema, type Draws, type LooInput } from "./input.js";
import { leaveOneOut, listed, type LeaveOneOut, type LooDetails } from "./psis.js";
import { readDraws, type ReadDraws } from "./read-draws.js";
import { template } from "./template.js";

type Input = LooInput<Draws>;
type Fields = LooInput & Pick<RunOptions, "seed">;
type Name = "elpd" | "pLoo" | `${"elpd" | "pLoo" | "difference"}@${string}`;
/** Those of one model's `draws`, or those of `models`. */
type Details = Partial<LooDetails & { comparison: Standing[]; models: Record<string, LooDetails> }>;

const METHOD = "Pareto-smoothed leave-one-out";
const MOST_FILES = 4;

function fit(read: ReadDraws, { relativeEfficiency }: Input, path: Path): LeaveOneOut {
  try {
    return leaveOneOut({ ...read, relativeEfficiency });
  } catch (error) {
    if (!(error instanceof InputError) || error.path[0] === "relativeEfficiency") throw error;
    throw new InputError(error.message, [...path, ...error.path]);
  }
}

function assumptions(reads: readonly ReadDraws[], { relativeEfficiency }: Input): string[] {
  const warmUp = reads.reduce((sum, read) => sum + read.warmUp, 0);
  const notes = warmUp > 0 ? [`${warmUp} rows of warm-up were dropped.`] : [];
  const [unmarked, cutOff] = [reads.flatMap((r) => r.unmarked), reads.flatMap((r) => r.cutOff)];
  if (unmarked.length > 0)
    notes.push(
      `Every row of ${listed(unmarked, MOST_FILES)} was used: Stan's generate_quantities does not mark ` +
        "warm-up. If the fit saved its warm-up, list the fit's files too, or give its rows as warmUp.",
    );
  if (cutOff.length > 0)
    notes.push(
      `Fewer draws than the header promises are in ${listed(cutOff, MOST_FILES)}. The sampler may have been cut off.`,
    );
  if (relativeEfficiency === undefined && reads.some(({ chains }) => !chains))
    notes.push(
      "Draws without chains are taken as independent. If they come from Markov chains, " +
        "mark the chains or give relativeEfficiency.",
    );
  return notes;
}

/** Those of the worst observation. */
function diagnosticsOf(all: readonly LooDetails[]): Diagnostics {
  const shapes = all.flatMap(({ paretoK }) => paretoK.filter((k) => k !== null));
  return {
    ess: all.flatMap(({ pointwise }) => pointwise.ess).reduce((a, b) => Math.min(a, b)),
    paretoK: shapes.length > 0 ? largest(shapes) : null,
    meanWeight: null,
  };
}

function pointwiseColumns({ pointwise, paretoK }: LooDetails, suffix = ""): OutputTable {
  const columns = { ...pointwise, paretoK: paretoK.map((k) => k ?? NaN) };
  return Object.fromEntries(Object.entries(columns).map(([key, list]) => [key + suffix, list]));
}

function analyseOne(draws: Draws, input: Input): Summary {
  const read = within(["draws"], () => readDraws(draws, input));
  const { estimates, notes, details } = fit(read, input, ["draws"]);
  const chains = read.chains && read.chains.length > 1 ? ` in ${read.chains.length} chains` : "";
  return {
    method: `${METHOD} from ${details.draws} draws${chains}`,
    estimates,
    diagnostics: diagnosticsOf([details]),
    details,
    notes: [...notes, ...assumptions([read], input)],
    charts: () => looCharts(details),
    tables: { pointwise: () => ({ observation: [...read.labels], ...pointwiseColumns(details) }) },
  };
}

function analyseSeveral(models: [string, Draws][], input: Input): Summary {
  if (models.length < 2)
    throw new InputError("Give two or more models to compare, or one as draws.", ["models"]);
  const reads = models.map(([name, draws]) =>
    within(["models", name], () => readDraws(draws, input)),
  );
  const { labels } = reads[0];
  const odd = reads.findIndex((read) => read.labels.join() !== labels.join());
  if (odd >= 0)
    throw new InputError(
      `This model has other observations (${reads[odd].observations}) than ${models[0][0]} ` +
        `(${labels.length}). Compare models on the same observations, numbered alike.`,
      ["models", models[odd][0]],
    );
  const fits = models.map(([name], m) => ({ name, ...fit(reads[m], input, ["models", name]) }));
  const { estimates, notes, comparison } = compare(fits);
  const pointwise = (): OutputTable =>
    Object.assign(
      { observation: [...labels] },
      ...fits.map(({ name, details }) => pointwiseColumns(details, `@${name}`)),
    );
  return {
    method: `${METHOD} of ${fits.length} models`,
    estimates,
    diagnostics: diagnosticsOf(fits.map(({ details }) => details)),
    details: { comparison, models: Object.fromEntries(fits.map((f) => [f.name, f.details])) },
    notes: [...notes, ...assumptions(reads, input)],
    charts: () => fits.flatMap(({ name, details }) => looCharts(details, name)),
    tables: { pointwise },
  };
}

export const looProblem: Analysis<Input> = {
  name: "bayes/loo",
  description: "Leave-one-out cross-validation and model comparison from posterior draws",
  template,
  schema,
  tables: ["draws", "models.*"],
  analyse(input) {
    const { draws, models } = input;
    if (draws && models) throw new InputError("Give draws or models, not both.", ["models"]);
    if (models) return analyseSeveral(Object.entries(models), input);
    if (draws) return analyseOne(draws, input);
    throw new InputError(
      "This is missing. Give a table of pointwise log likelihoods, or a list of CmdStan's files.",
      ["draws"],
    );
  },
};

/** Estimates how well a model predicts new data, as `estimates.elpd`, or compares `models`. */
export const loo = /* @__PURE__ */ libraryCall<Fields, TypedResult<Name, Details>>(looProblem);
