import { learnForEvent, learntSampler, mixLearnt } from "@is/adaptive";
import type { LearntEvent, LearntProposal } from "@is/adaptive";
import { logNormalCdf, scratchColumns } from "@is/core";
import type { Pilot, PlanContext, Planned, Points, Sampler } from "@is/core";
import { withDerivatives } from "@is/core/targets";
import { sumOf } from "@is/math";
import { countingUndefined, UndefinedLookout, type Model, type Sighting } from "@is/variables";
import { findDesignPoints } from "./design-search.js";
import { buildStructure, type StructureInput } from "./input.js";
import { sensitivitiesOf } from "./sensitivity.js";

/** The search for design points takes at most this share of the budget. */
const SEARCH_SHARE = 0.05;
/** The share of the draws that is divided equally among the modes. The rest goes by probability. */
const EQUAL_SHARE = 0.6;

type ModeFindings = Omit<LearntEvent, "proposal"> & { readonly sighting: Sighting | null };

export interface StructurePlan {
  readonly input: StructureInput;
  readonly proposal: LearntProposal;
  readonly findings: readonly ModeFindings[];
}

type LearntMode = { readonly proposal: LearntProposal; readonly found: ModeFindings };

function* learnMode(mode: Model, { rng, samples }: PlanContext): Pilot<LearntMode> {
  const { model, sightings } = new UndefinedLookout(mode);
  const { event } = model.onNormals;
  if (!event) throw new TypeError("A failure mode must be an event.");
  const { dimension } = model.variables.joint;
  const { proposal, ...learnt } = yield* learnForEvent.pilot(
    rng,
    { dimension, ...event },
    { samples },
  );
  const search = yield* findDesignPoints(rng, model, learnt.designPoints, SEARCH_SHARE * samples);
  const { designPoints } = search;
  const evaluations = learnt.evaluations + search.evaluations;
  return { proposal, found: { ...learnt, designPoints, evaluations, sighting: sightings[0] } };
}

function roughLogProbability({ secondOpinion, designPoints: [nearest] }: ModeFindings): number {
  if (secondOpinion) return secondOpinion.log10 * Math.LN10;
  return nearest ? logNormalCdf(-Math.hypot(...nearest)) : -Infinity;
}

/** Shares in proportion to exp(log), or equal ones if all are 0. */
export function proportions(logs: readonly number[]): number[] {
  const peak = Math.max(...logs);
  const sizes = logs.map((log) => (log === peak ? 1 : Math.exp(log - peak)));
  const total = sumOf(sizes);
  return sizes.map((size) => size / total);
}

/** Learns a proposal for each mode and mixes them (Hesterberg 1988, example 6.1). */
export function* planStructure(
  input: StructureInput,
  { rng, samples }: PlanContext,
): Pilot<Planned<StructurePlan>> {
  const { modes } = buildStructure(input);
  const each = Math.max(1, Math.floor(samples / modes.length));
  const learnt: LearntMode[] = [];
  for (const [k, { model }] of modes.entries())
    learnt.push(yield* learnMode(model, { rng: rng.fork(`mode ${k}`), samples: each }));
  const findings = learnt.map(({ found }) => found);
  const evaluations = findings.reduce((sum, found) => sum + found.evaluations, 0);
  const parts = proportions(findings.map(roughLogProbability)).map((share, k) => ({
    share: EQUAL_SHARE / modes.length + (1 - EQUAL_SHARE) * share,
    proposal: learnt[k].proposal,
  }));
  return {
    plan: { input, proposal: mixLearnt(parts, samples - evaluations), findings },
    evaluations,
  };
}

export function structureSampler({ input, proposal }: StructurePlan): Sampler {
  const { variables, system } = buildStructure(input);
  const scratch = scratchColumns(proposal.dimension);
  let points: Points = [];
  const counted = countingUndefined(
    learntSampler(proposal, {
      outputs: system.outputs,
      cost: system.cost + 40 * proposal.dimension,
      evaluate(normals, out) {
        points = scratch(out[0].length);
        variables.joint.fromNormals(normals, points);
        system.evaluate(points, out);
      },
    }),
  );
  return withDerivatives(
    {
      ...counted,
      sample(rng, batch) {
        counted.sample(rng, batch);
        return points;
      },
    },
    { scores: sensitivitiesOf(input, variables).scores, outputs: 1 },
  );
}
