import { InputError, scratchColumns, type Points } from "@is/core";
import type { Scope } from "@is/formula";
import { buildVariables, linkCode, type Variables } from "@is/variables";
import type { Posterior } from "../posterior.js";
import { NO_DATA, rowsOf } from "./data.js";
import { compileLogTerm, setLogPrior } from "./log-term.js";
import { definitionsWithoutData } from "./names.js";
import type { ModelSpec } from "./spec.js";
import { readStructure } from "./structure.js";

/** A posterior whose free coordinates are the normal scores of its priors. */
export interface ModelPosterior extends Posterior {
  readonly variables: Variables;
  /** The parameters, and the definitions that use no column. */
  readonly scope: Scope;
  /** Rough nanoseconds a point in the user's own code, if the model has any. */
  readonly codeCost?: number;
  /** 1 for a model without data. */
  readonly rows: number;
  /** Maps free points to the parameters' values. `out` must be other columns. */
  natural(free: Points, out: Points): void;
  /** Fills one column of log likelihoods for each row. */
  pointwise(free: Points, out: Points): void;
  /**
   * Sets the model's `logPrior` term, if it has one. `evaluate` counts it with the likelihood,
   * so that the prior in free space stays standard normal.
   */
  readonly extraLogPrior?: (free: Points, out: Float64Array) => void;
}

/** Rough nanoseconds to map one coordinate. */
const MAP_COST = { normal: 2, other: 100 };

export function buildPosterior(spec: ModelSpec): ModelPosterior {
  const { parameters, correlation, data } = spec;
  const rows = data ? rowsOf(data) : NO_DATA;
  const { logLikelihood: written } = spec;
  const define =
    data && typeof written === "string"
      ? definitionsWithoutData(
          { ...spec, logLikelihood: written },
          data.inputs.map(({ name }) => name),
        )
      : spec.define;
  const variables = buildVariables({ variables: parameters, correlation, define }, "parameters");
  refuseDiscrete(spec, variables);

  const { labels, scope, joint, marginals } = variables;
  const dimension = labels.length;
  const linked = linkCode(scope.inputs, spec.define, [{ value: written, path: ["logLikelihood"] }]);
  const likelihood = compileLogTerm("logLikelihood", linked.texts[0], linked.scope, rows, labels);
  const extra =
    spec.logPrior === undefined
      ? undefined
      : compileLogTerm("logPrior", spec.logPrior, scope, NO_DATA, labels);
  const [pointScratch, termScratch] = [scratchColumns(dimension), scratchColumns(1)];
  const mapped = (free: Points): Points => {
    const points = pointScratch(free[0].length);
    joint.fromNormals(free, points);
    return points;
  };
  const mapCost = marginals.reduce(
    (sum, { family }) => sum + MAP_COST[family === "normal" ? family : "other"],
    0,
  );
  const codeCost = linked.scope.calls?.()?.cost;
  // Each row takes an equal part of the prior's term, so that its branches are searched too.
  const whole = extra
    ? `(${linked.texts[0]}) + (${spec.logPrior}) / ${rows.count}`
    : linked.texts[0];
  // A branch would run code at points that the prior's term rules out.
  const canBranch = !(extra && codeCost !== undefined);

  return {
    dimension,
    hasPrior: true,
    cost: mapCost + likelihood.cost + (extra?.cost ?? 0),
    codeCost,
    isFormula: codeCost === undefined,
    ...(canBranch && { structure: () => readStructure(whole, linked.scope, rows, mapped) }),
    variables,
    scope,
    rows: rows.count,
    natural: (free, out) => joint.fromNormals(free, out),
    pointwise: (free, out) => likelihood.each(mapped(free), out),
    ...(extra && { extraLogPrior: (free, out) => extra.total(mapped(free), out) }),
    evaluate(free, logPrior, logLikelihood) {
      setLogPrior(free, logPrior);
      const points = mapped(free);
      if (!extra) return likelihood.total(points, logLikelihood);

      // The likelihood need not be defined where the prior rules a point out.
      const [terms] = termScratch(logPrior.length);
      extra.total(points, terms);
      const possible = terms.findIndex((term) => term > -Infinity);
      if (possible < 0) return void logLikelihood.fill(-Infinity);
      for (let i = 0; i < terms.length; i++)
        if (terms[i] === -Infinity) for (const column of points) column[i] = column[possible];
      likelihood.total(points, logLikelihood);
      for (let i = 0; i < terms.length; i++) logLikelihood[i] += terms[i];
    },
  };
}

function refuseDiscrete({ parameters }: ModelSpec, variables: Variables): void {
  for (const [name, { dist }] of Object.entries(parameters)) {
    const path = ["parameters", name];
    if (!variables.marginals[variables.columnsOf(name, path)[0]].discrete) continue;
    throw new InputError(
      `"${name}" has a discrete prior (${dist}), and parameters must be continuous. ` +
        "Sum it out of the likelihood with log_sum_exp(…), or fit each of its values and compare the evidences.",
      path,
    );
  }
}
