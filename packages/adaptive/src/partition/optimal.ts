import { logSumExp, sumOf } from "@is/math";
import { logIntegral, logSpans, type Site } from "./sites.js";
import type { PartitionProblem } from "./types.js";

/** The log of the normalised density that the partition imitates. */
export type Ideal = (site: Site) => number;

const defensiveShare = ({ defensive, normalized }: PartitionProblem): number =>
  defensive ?? (normalized === false ? 0.1 : 0.03);

/**
 * Tanadkithirun's theorem 4.6, q ∝ p·√(Σ αⱼ fⱼ²), mixed with a defensive share of the target p.
 * The self-normalised form first takes a rough mean from each output (example 3.7).
 */
export function idealDensity(problem: PartitionProblem, sites: readonly Site[]): Ideal {
  const logMass = logIntegral(sites, (site) => site.logs[0]);
  const chances = logSpans(sites).map((span, i) => Math.exp(span + sites[i].logs[0] - logMass));
  const terms = sites[0].values.flatMap((_, j) => {
    const centre =
      problem.normalized === false ? sumOf(sites.map((s, i) => chances[i] * s.values[j])) : 0;
    const logOf = (site: Site): number =>
      site.logs[0] - logMass + Math.log(Math.abs(site.values[j] - centre));
    const logSize = logIntegral(sites, logOf);
    const logFactor = problem.importance ? Math.log(problem.importance[j]) : -2 * logSize;
    return logSize === -Infinity ? [] : [(site: Site) => logFactor + 2 * logOf(site)];
  });
  if (terms.length === 0) return (site) => site.logs[0] - logMass;

  const logOptimal = (site: Site): number => logSumExp(terms.map((term) => term(site))) / 2;
  const share = defensiveShare(problem);
  const ofOptimal = Math.log1p(-share) - logIntegral(sites, logOptimal);
  const ofTarget = Math.log(share) - logMass;
  return (site) => logSumExp([ofOptimal + logOptimal(site), ofTarget + site.logs[0]]);
}
