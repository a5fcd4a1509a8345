import { exactBounds, type ProvenBounds } from "@is/adaptive";
import { ask, estimateFrom, type Distribution, type Estimate, type Pilot } from "@is/core";
import { differenceStep } from "@is/core/targets";
import { changed, specOf } from "@is/variables";
import type { Run } from "../../extensions/extension.js";
import type { ExtensionInput } from "../../extensions/table.js";
import { targetsOf } from "../../targets/list.js";
import { parameterAt } from "../../targets/references.js";
import { logicEventOf } from "./event.js";
import { computedProbability, provenBy } from "./proven.js";

/** The work, in edges, that all further diagrams may take: a few seconds. */
const MOST_WORK = 5e7;
/** Reading one gate of the formula costs about as much as so many edges. */
const GATE_WORK = 100;

type Solve = (marginals: readonly Distribution[]) => Pilot<ProvenBounds | undefined>;

/** Central differences at two steps, extrapolated. Their gap bounds the error of either. */
function* derivativeOf(run: Run, reference: string, solve: Solve): Pilot<Estimate | undefined> {
  const { variables } = run.model;
  const { variable, parameter, value = NaN } = parameterAt(run, reference, []);
  const columns = new Set(variables.columnsOf(variable, []));
  const family = (moved: number): Distribution =>
    changed(specOf(run, variable, []), { [parameter]: moved });
  const step = differenceStep({ family, value });
  const places = [-1, 1, -0.5, 0.5].map((share) => value + share * step);
  const found: ProvenBounds[] = [];
  for (const marginal of places.map(family)) {
    const bounds = yield* solve(
      variables.marginals.map((own, j) => (columns.has(j) ? marginal : own)),
    );
    if (!bounds || bounds.logUpper === -Infinity) return undefined;
    found.push(bounds);
  }
  const { logUpper: logScale, rounding } = found[2];
  const heights = found.map(({ logUpper }) => Math.expm1(logUpper - logScale));
  const [wide, narrow] = [0, 2].map(
    (k) => (heights[k + 1] - heights[k]) / (places[k + 1] - places[k]),
  );
  const stdError = Math.abs(narrow - wide) + rounding / step;
  return estimateFrom({ value: (4 * narrow - wide) / 3, stdError, logScale });
}

/**
 * Where the run's probability is exact, so are those of its scenarios and its derivatives, by a
 * diagram for each. They are found in turn while the work allows, and the rest are reweighted.
 */
export function* exactTargets(run: Run<ExtensionInput>): Pilot<Record<string, Estimate>> {
  const { input, model, findings } = run;
  const { exactOrder } = findings;
  if (!exactOrder) return {};
  let workLeft = MOST_WORK;
  const solve: Solve = (marginals) =>
    ask(0, () => {
      const event = workLeft > 0 ? logicEventOf(model, marginals) : undefined;
      const bounds = event && exactBounds(event, exactOrder);
      // An attempt that fails may have run to the limit of one diagram.
      workLeft -= (bounds?.work ?? MOST_WORK / 5) + GATE_WORK * (event?.circuit.gates.length ?? 0);
      return bounds;
    });

  const [{ name }] = model.evaluator.outputs;
  const estimates: Record<string, Estimate> = {};
  for (const target of (input.scenarios ?? input.sweep) ? targetsOf(run) : []) {
    const bounds = yield* solve(target.marginals);
    if (bounds) estimates[`${name}@${target.name}`] = computedProbability(provenBy(bounds).upper);
  }
  for (const reference of new Set(input.derivatives)) {
    const slope = yield* derivativeOf(run, reference, solve);
    if (slope) estimates[`d(${name})/d(${reference})`] = slope;
  }
  return estimates;
}
