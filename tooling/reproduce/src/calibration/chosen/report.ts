// Measures the verdicts on the cases that the plugins declare, and on bad proposals.
import type { Case } from "@is/core";
import { registry } from "../registry.js";
import { percent } from "../tabulate.js";
import { BAD_PROPOSALS } from "./bad-proposals.js";
import { BUDGETS, noCounts, trial, type Budget, type Counts } from "./trial.js";

const GOALS = { coverage: [0.93, 0.97], needless: 0.05, silent: 0.001 } as const;
const BAD = "bad-proposals";

const GROUPS = new Map<string, (() => readonly Case[]) | undefined>([
  ...registry.plugins.map(({ name, cases }) => [name, cases] as const),
  [BAD, () => BAD_PROPOSALS],
]);
export const CHOSEN_GROUPS: readonly string[] = [...GROUPS.keys()];

function line(
  label: string,
  { estimates, ok, covered, needless, silent, refused }: Counts,
): string {
  const figures =
    `${ok} of ${estimates} ok, coverage ${percent(covered, ok)}, ` +
    `needless flags ${percent(needless, estimates)}, silent misses ${silent}`;
  return label.padEnd(36) + figures + (refused > 0 ? `, ${refused} runs refused` : "");
}

/** Bad proposals deserve their flags, so only their silent misses are judged. */
function meetsGoals(group: string, budget: Budget, counts: Counts): boolean {
  if (counts.silent >= GOALS.silent * counts.estimates) return false;
  if (group === BAD) return true;
  const coverage = counts.covered / counts.ok;
  const isCalm = budget !== "usual" || counts.needless < GOALS.needless * counts.estimates;
  return isCalm && coverage >= GOALS.coverage[0] && coverage <= GOALS.coverage[1];
}

/** Prints the figures of the named groups, or else of all, and says whether they meet the goals. */
export function reportChosen(
  names: readonly string[],
  seeds: number,
  listsCases: boolean,
): boolean {
  let areAllMet = true;
  console.log(
    `${seeds} seeds a case. --cases lists every case, not only those with a silent miss.`,
  );
  for (const group of names.length > 0 ? names : CHOSEN_GROUPS)
    for (const budget of BUDGETS) {
      const total = noCounts();
      for (const known of GROUPS.get(group)?.() ?? []) {
        const problem = registry.problem(known.problem);
        if ("analyse" in problem) continue;
        const counts = trial(problem, known, budget, seeds);
        for (const key of Object.keys(total) as (keyof Counts)[]) total[key] += counts[key];
        if (listsCases || counts.silent > 0) console.log(line(`  ${known.name}`, counts));
      }
      const isMet = meetsGoals(group, budget, total);
      console.log(line(`${group}, ${budget}`, total) + (isMet ? "" : "  MISSED"));
      areAllMet &&= isMet;
    }
  return areAllMet;
}
