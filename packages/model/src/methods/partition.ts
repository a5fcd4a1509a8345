import { defensive as withDefence, importanceSampler, InputError, normal, product } from "@is/core";
import type { Model } from "@is/variables";
import type { Method } from "./method.js";
import { planCells, proposalOf, type Cells } from "./partition/cells.js";
import { partitionSchema, setsGeometry, type PartitionOptions } from "./partition/settings.js";
import { secondOpinions } from "./second-opinion.js";

const DEFAULT_DEFENSIVE = 0.05;
/** A grid looks everywhere, so a second opinion is welcome where it is cheap, but not required. */
const CHECKED_FROM = 10_000;

/** Standard normal space needs no search for its scale, and only light tails. */
const NORMAL_SPACE = { start: [-9, 9], tail: { shape: 0.1 } } as const;
/** Normal scores beyond these have no probability that a double can hold. A line's survey stops there. */
const NORMAL_REACH = [-37, 37] as const;

export interface PartitionPlan {
  readonly cells: Cells;
  /** Whether the cells divide the variables' normal scores, and not their own values. */
  readonly onNormals: boolean;
  readonly defensive: number;
}

function spaceOf(model: Model, onNormals: boolean) {
  const { joint, marginals } = model.variables;
  if (!onNormals) return { target: joint, marginals, evaluator: model.evaluator };
  const scores = marginals.map(() => normal({ mean: 0, sd: 1 }));
  return { target: product(scores), marginals: scores, evaluator: model.onNormals };
}

/** A proposal that is constant on cells, each with the height of |output| × density (Tanadkithirun). */
export const partition: Method<PartitionOptions, PartitionPlan> = {
  schema: partitionSchema,
  *plan(model, options, context) {
    const onNormals = !setsGeometry(options);
    const { target, marginals, evaluator } = spaceOf(model, onNormals);
    const discrete = marginals.findIndex((marginal) => marginal.discrete);
    if (discrete >= 0)
      throw new InputError(
        `${model.variables.labels[discrete]} is discrete, so cells cannot be set in its units. ` +
          "Give only method: partition, and they are chosen.",
        ["proposal"],
      );
    const isLineOfScores = onNormals && marginals.length === 1;
    const { cells, ...built } = yield* planCells(
      {
        ...(onNormals && NORMAL_SPACE),
        domain: isLineOfScores ? [NORMAL_REACH] : marginals.map(({ support }) => support),
        outputs: evaluator.outputs.length,
        evaluate(points, logDensity, out) {
          target.addLogDensity(points, logDensity.fill(0));
          evaluator.evaluate(points, out);
        },
      },
      options,
      context,
    );
    // A coarse grid can step over a small region, which a search would find.
    const secondOpinion = marginals.length > 1 && context.samples >= CHECKED_FROM;
    const check = yield* secondOpinions(model, { secondOpinion }, context);
    return {
      ...built,
      secondOpinions: check.secondOpinions,
      plan: { cells, onNormals, defensive: options.defensive ?? DEFAULT_DEFENSIVE },
      evaluations: built.evaluations + check.evaluations,
    };
  },
  sampler(model, { cells, onNormals, defensive }) {
    const { target, evaluator } = spaceOf(model, onNormals);
    const proposal = withDefence(proposalOf(cells), target, defensive);
    return importanceSampler({ ...evaluator, target, proposal });
  },
};
