import type { Pilot, Proposal, Rng } from "@is/core";
import { clamp, type Vector } from "@is/math";
import type { Target } from "../learning/target.js";
import { searchBranches } from "./branches.js";
import { hessianCost, stepCost, type Place } from "./climb.js";
import { unseenModes } from "./completeness.js";
import { searchLines } from "./lines.js";
import type { Mode } from "./mode.js";
import { Modes } from "./modes.js";
import { addPlateaus } from "./plateaus.js";
import { searchRows } from "./rows.js";
import { SEARCH, type Gap } from "./settings.js";
import { firstSurvey, isExplained, survey, trace } from "./survey.js";
import { Symmetries } from "./symmetries.js";

export interface Search {
  readonly modes: Modes;
  /** The highest of the first starts. */
  readonly best: Vector;
  readonly gaps: readonly Gap[];
}

/** Lines are scanned through the best mode, and anew for so many better ones. */
const MOST_CROSSINGS = 6;
/** The evaluations that tracing the first survey may always take. */
const FIRST_TRACE = 100;

function* arrive(modes: Modes, start: Place): Pilot<void> {
  const mode = yield* modes.climbFrom(start);
  if (mode) mode.arrivals.count++;
}

/** Looks for every mode that matters, and says what it had no budget to look at. */
export function* findModes(
  rng: Rng,
  target: Target,
  base: Proposal,
  given: readonly Vector[],
  { samples, mostSamples }: { readonly samples: number; readonly mostSamples: number },
): Pilot<Search> {
  const { dimension, posterior } = target;
  const limit = Math.floor(Math.min(SEARCH.mostShare * mostSamples, SEARCH.mostEvaluations));
  const usual = clamp(SEARCH.usualShare * samples, ...SEARCH.usualEvaluations);
  const forScans = usual * (posterior.isFormula ? 1 : SEARCH.codeFactor);
  const modes = new Modes(target, limit, samples);
  const { chosen, drawn } = yield* firstSurvey(rng, target, base, given, limit);
  const highest = [...chosen, ...drawn].reduce((a, b) => (b.height > a.height ? b : a));
  for (const start of chosen.length > 0 ? chosen : [highest])
    if (modes.all.length === 0 || modes.canClimb) yield* arrive(modes, start);
  if (modes.all.length === 0) return { modes, best: highest.point, gaps: [] };

  const structure = posterior.structure?.();
  const hasLeads = structure && (structure.branches > 1 || structure.peakedRows > 0);
  const branches = hasLeads ? yield* searchBranches(modes, structure) : undefined;
  const gaps = [branches?.gap];
  // In one dimension a scan covers the whole space, and takes the survey's place.
  let traced =
    dimension > 1
      ? yield* trace(modes, drawn, target.evaluations + Math.max(usual, FIRST_TRACE))
      : 0;
  const symmetries = new Symmetries(modes);
  const crossed = new Set<Mode["arrivals"]>();
  let isSymmetric = true;
  /** Looks where the known modes point: at their images, and along the lines through the best. */
  function* spread(): Pilot<void> {
    for (;;) {
      isSymmetric = yield* symmetries.complete();
      const [best] = modes.all;
      if (crossed.has(best.arrivals) || crossed.size >= (dimension === 1 ? 1 : MOST_CROSSINGS))
        return;
      crossed.add(best.arrivals);
      gaps.push(yield* searchLines(rng, modes, best, dimension === 1 ? 1.5 * forScans : forScans));
    }
  }
  yield* spread();
  if (branches && structure?.peakedRows) {
    const { followed } = branches;
    gaps.push(yield* searchRows(rng, modes, symmetries, structure.peakedRows, followed, usual));
    yield* spread();
  }
  if (dimension > 1) {
    const count = (): number => modes.influential().length;
    const forBlind = target.evaluations + usual;
    for (const start of drawn.slice(0, SEARCH.blindClimbs))
      if (target.evaluations < forBlind && modes.canClimb && !isExplained(modes, start))
        yield* arrive(modes, start);
    for (let size = forScans / 2; !modes.isCrowded; size *= 2) {
      const before = new Set(modes.all.map(({ arrivals }) => arrivals));
      const afforded = Math.floor(Math.min(size, modes.left / 2));
      if (afforded < SEARCH.leastProbes) break;
      const places = yield* survey(rng, target, base, given[0], afforded);
      traced += yield* trace(modes, places, target.evaluations + afforded * (count() > 1 ? 3 : 1));
      yield* spread();
      const isNew = modes.influential().some(({ arrivals }) => !before.has(arrivals));
      if (!isNew && traced >= SEARCH.leastProbes && !unseenModes(modes, SEARCH.arrivals.wanted))
        break;
      if (places.length === 0) break;
    }
    const unseen = unseenModes(modes, SEARCH.arrivals.least);
    if (unseen) gaps.push(unseen);
    else if (traced < Math.min(SEARCH.leastProbes, drawn.length) || !isSymmetric)
      gaps.push({
        what: "could try too few starts",
        evaluations: limit + SEARCH.leastProbes * stepCost(dimension) + hessianCost(dimension),
      });
  }
  if (posterior.hasPrior && !modes.isCrowded) yield* addPlateaus(modes);
  return { modes, best: highest.point, gaps: gaps.filter((gap) => gap !== undefined) };
}
