// What each stage of the automatic proposal is worth: the same runs, with one stage left out.
import { pilotStages } from "@is/adaptive";
import type { Generated } from "./generate.js";
import { runProblem, type Mode, type Row } from "./run.js";

/** The label of the runs that have every stage. */
const WHOLE = "nothing";

export const STAGES: readonly string[] = pilotStages;

/** A model problem's rows with every stage, and without each of `stages` in turn. */
export function ablate(generated: Generated, mode: Mode, stages: readonly string[]): Row[] {
  if (!generated.problem.startsWith("model/")) return [];
  return [WHOLE, ...stages].flatMap((stage) => {
    const proposal = { method: "auto", without: stage === WHOLE ? [] : [stage] };
    return runProblem(generated, mode, { proposal }).map((row) => ({ ...row, without: stage }));
  });
}
