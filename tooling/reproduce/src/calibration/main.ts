// Measures how honest the verdicts are, on every sampling case that has a true value.
import { parseArgs } from "node:util";
import { bayes } from "@is/bayes";
import { bootstrap } from "@is/bootstrap";
import { createRegistry, suggest, type Case } from "@is/core";
import { finance } from "@is/finance";
import { model } from "@is/model";
import { reliability } from "@is/reliability";
import { sequential } from "@is/sequential";
import { BAD_PROPOSALS } from "./bad-proposals.js";
import { BUDGETS, noCounts, trial, type Budget, type Counts } from "./trial.js";

const GOALS = { coverage: [0.93, 0.97], needless: 0.05, silent: 0.001 } as const;
const BAD = "bad-proposals";

const registry = createRegistry([model, sequential, finance, reliability, bootstrap, bayes]);
const groups = new Map<string, readonly Case[]>([
  ...registry.plugins.map(({ name, cases }) => [name, cases?.() ?? []] as const),
  [BAD, BAD_PROPOSALS],
]);

const { values, positionals } = parseArgs({
  options: { seeds: { type: "string", default: "200" }, cases: { type: "boolean" } },
  allowPositionals: true,
});
const seeds = Number(values.seeds);
const unknown = positionals.find((name) => !groups.has(name));
if (unknown !== undefined || !(Number.isInteger(seeds) && seeds > 0)) {
  console.error(
    unknown === undefined
      ? `--seeds is ${values.seeds}. Give a whole number above 0.`
      : `There is no group "${unknown}". ${suggest(unknown, groups.keys())}`,
  );
  process.exit(2);
}

const percent = (part: number, whole: number): string =>
  whole > 0 ? `${((100 * part) / whole).toFixed(1)}%` : "-";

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

console.log(`${seeds} seeds a case. --cases lists every case, not only those with a silent miss.`);
for (const group of positionals.length > 0 ? positionals : groups.keys())
  for (const budget of BUDGETS) {
    const total = noCounts();
    for (const known of groups.get(group) ?? []) {
      const problem = registry.problem(known.problem);
      if ("analyse" in problem) continue;
      const counts = trial(problem, known, budget, seeds);
      for (const key of Object.keys(total) as (keyof Counts)[]) total[key] += counts[key];
      if (values.cases || counts.silent > 0) console.log(line(`  ${known.name}`, counts));
    }
    const isMet = meetsGoals(group, budget, total);
    console.log(line(`${group}, ${budget}`, total) + (isMet ? "" : "  MISSED"));
    if (!isMet) process.exitCode = 1;
  }
