import { linearFamily, minimaxTilt } from "@is/adaptive";
import { InputError, within, type Pilot, type PlanContext, type Warning } from "@is/core";
import { dot, scaled } from "@is/math";
import type { Margins, Model } from "@is/variables";
import { warning } from "../../warnings.js";
import { BoundarySearch, unlessRefused, type Tilts } from "./boundary.js";
import { idealCentres, inside, tiltsTowards } from "./pilot.js";
import type { Space } from "./space.js";
import { statisticOf } from "./statistic.js";

/** The share of a run's evaluations that the search for an event's boundary may use. */
const SEARCH_SHARE = 0.2;

export interface Request {
  readonly statistic?: string;
  readonly level?: number | number[];
  readonly theta?: number | number[];
}

export interface Choice {
  readonly tilts: readonly Tilts[];
  readonly evaluations: number;
  /** Set if the tilts come from a search of each branch, in any direction. */
  readonly hasSearched?: boolean;
  readonly doubts?: readonly Warning[];
}

type Statistic = ReturnType<typeof statisticOf>;

/** The tilts on a statistic at the given levels, or else at the given values of θ. */
function tiltsAt(space: Space, { constant, slopes }: Statistic, request: Request): Tilts[] {
  const own = linearFamily(space.factors, slopes);
  const family = {
    ...own,
    range: [own.range[0] + constant, own.range[1] + constant] as const,
    mean: (theta: number) => own.mean(theta) + constant,
  };
  const thetas = within(["proposal"], () => {
    const found = [request.level ?? []].flat().map((level) => minimaxTilt(family, level));
    const all = [...found, ...[request.theta ?? []].flat()];
    for (const theta of all) own.tilted(theta);
    return all;
  });
  return thetas.map((theta) => scaled(slopes, theta));
}

function* forEvent(space: Space, event: Margins, samples: number, slopes?: Tilts): Pilot<Choice> {
  const search = new BoundarySearch(space, event, Math.floor(SEARCH_SHARE * samples));
  function* tiltsOf(branch: number): Pilot<Tilts[]> {
    if ((yield* search.restMargin(branch)) <= 0) return [space.factors.map(() => 0)];
    if (!slopes) return yield* search.tiltsOf(branch);
    const up = yield* unlessRefused(search.along(branch, slopes));
    const down = yield* unlessRefused(search.along(branch, scaled(slopes, -1)));
    return [up, down].filter((tilts) => tilts !== undefined);
  }
  const byBranch: Tilts[][] = [];
  while (byBranch.length < event.branches) byBranch.push(yield* tiltsOf(byBranch.length));
  const missed = byBranch.filter((own) => own.length === 0).length;
  const message =
    `No tilt was found for ${missed} of the event's ${event.branches} branches, so their probability may be ` +
    "missing. Use more samples or method: auto, or remove a branch that cannot happen.";
  const tilts = byBranch.flat();
  const doubts =
    missed > 0 && tilts.length > 0 ? [warning("untilted-branch", "caution", message)] : [];
  return { tilts, evaluations: search.evaluations, hasSearched: !slopes, doubts };
}

function* fromPilot(model: Model, space: Space, context: PlanContext, given?: Statistic) {
  const { centres, evaluations } = yield* idealCentres(model, space, context);
  if (!given) return { tilts: centres.map((centre) => tiltsTowards(space, centre)), evaluations };
  const { range } = linearFamily(space.factors, given.slopes);
  const rest = dot(given.slopes, space.centre([]));
  const level = centres.map(({ mean }) => inside(range, rest, dot(given.slopes, mean)));
  return { tilts: tiltsAt(space, { ...given, constant: 0 }, { level }), evaluations };
}

/** The tilts that the file asks for, with whatever it leaves out found from the model. */
export function* chooseTilts(
  model: Model,
  space: Space,
  request: Request,
  context: PlanContext,
): Pilot<Choice> {
  const { variables, evaluator } = model;
  const { level, theta } = request;
  if (level !== undefined && theta !== undefined)
    throw new InputError("There are both level and theta. Give one.", ["proposal", "theta"]);
  const fixed = level !== undefined || theta !== undefined;
  const lone = fixed && variables.labels.length === 1 ? variables.labels[0] : undefined;
  const text = request.statistic ?? lone;
  const statistic = text === undefined ? undefined : statisticOf(variables, space, text);
  if (fixed) {
    if (statistic) return { tilts: tiltsAt(space, statistic, request), evaluations: 0 };
    throw new InputError(
      "A level or theta needs the statistic that it belongs to. Give one, such as statistic: a + 2 * b.",
      ["proposal", "statistic"],
    );
  }
  const searched =
    evaluator.event &&
    (yield* forEvent(space, evaluator.event, context.samples, statistic?.slopes));
  if (searched?.tilts.length) return searched;
  const { tilts, evaluations } = yield* fromPilot(model, space, context, statistic);
  return { tilts, evaluations: evaluations + (searched?.evaluations ?? 0) };
}
