import type { Warning } from "@is/core";
import { logSumExp } from "@is/math";
import { warning } from "../warnings.js";
import { LEAST_POWER, outermostLaw, siteLeaving, type Terrain } from "./ends.js";
import { resolutionAt, type Side } from "./pieces.js";
import { partitionProposal } from "./proposal.js";
import { boundOf } from "./settings.js";
import { gapShares, logIntegral, logSpans, type Site } from "./sites.js";
import type { Partition } from "./types.js";

/** A share of an integral that could show against the error of a long run. */
const NOTICEABLE = 1e-4;
/** The most that a term's mean square may be, in units of its squared mean magnitude. */
const MOST_MEAN_SQUARE = 1e3;

const shown = (value: number): string => String(Number(value.toPrecision(3)));

/** The share of a curve's integral that is misjudged because doubles do not reach it. */
function unreachable(terrain: Terrain, partition: Partition, side: Side, curve: number): number {
  const logOf = (site: Site): number => site.logs[curve];
  const { power, distance, logMass } = outermostLaw(terrain, side, logOf);
  const share = Math.exp(logMass - logSumExp([logMass, logIntegral(terrain.sites, logOf)]));
  const bound = boundOf(terrain.problem, side);
  if (power < LEAST_POWER || !Number.isFinite(bound) || share === 0) return share;
  const end = side < 0 ? partition.lower : partition.upper;
  const mismatch = Math.abs(power / (end?.kind === "head" ? end.power : 1) - 1);
  return share * (resolutionAt(bound) / distance) ** power * mismatch;
}

function auditCurve(terrain: Terrain, partition: Partition, logQ: Float64Array, curve: number) {
  const { sites, problem } = terrain;
  const name = curve === 0 ? "the target's density" : `the integrand of output ${curve}`;
  const logOf = (site: Site): number => site.logs[curve];
  const logSize = logIntegral(sites, logOf);
  const warnings: Warning[] = [];
  const warn = (code: keyof typeof warning.scopes, message: string) =>
    warnings.push(warning(code, "caution", message));
  if (logSize === -Infinity) {
    warn(
      "partition-nothing-found",
      `At all ${sites.length} points tried, ${name} was 0. If it is not 0 everywhere, narrow the domain to where it lives.`,
    );
    return warnings;
  }
  for (const side of [-1, 1] as const)
    if (unreachable(terrain, partition, side, curve) > NOTICEABLE)
      warn(
        "partition-unreachable-mass",
        `Towards ${boundOf(problem, side)}, ${name} has mass that doubles cannot reach, and its integral may be infinite. Check that it exists, or change the variable.`,
      );

  const shares = gapShares(sites, logOf);
  // A curve that is still substantial where it overflows may hold any mass further on.
  const median = siteLeaving(sites, logOf, 1, 0.5);
  const brink = sites.find(
    (site, i) =>
      [-1, 1].some((step) => sites[i + step]?.broken && sites[i + 2 * step]?.broken) &&
      Math.exp(logOf(site) - logSize) * Math.abs(site.x - median) > NOTICEABLE,
  );
  if (brink)
    warn(
      "partition-not-finite",
      `Near ${shown(brink.x)} the density or an output stops being finite, where ${name} still has mass. Check the formulas and the domain.`,
    );

  // A jump cannot be found more finely than doubles allow, but a pole or a spike piles mass there.
  const crowded = shares.findIndex(
    (share, i) => share > 0.02 && Math.abs(logOf(sites[i + 1]) - logOf(sites[i])) > 2,
  );
  if (crowded >= 0 && problem.width === undefined)
    warn(
      "partition-unresolved",
      `Near ${shown(sites[crowded].x)}, ${name} changes faster than the cells follow. Allow more evaluations, or split the domain there.`,
    );

  const squares = logSpans(sites).map((span, i) =>
    logOf(sites[i]) === -Infinity || logQ[i] === -Infinity
      ? -Infinity
      : span + 2 * (logOf(sites[i]) - logSize) - logQ[i],
  );
  const matters = curve > 0 ? problem.normalized !== false : problem.normalized === false;
  if (matters && logSumExp(squares) > Math.log(MOST_MEAN_SQUARE))
    warn(
      "partition-too-thin",
      `The proposal is far thinner in places than ${name}, so the variance is huge or infinite. Choose a heavier tail or head, or leave the settings out.`,
    );
  return warnings;
}

/** What the survey's sites say against a finished partition. Each is a reason to doubt a result. */
export function audit(terrain: Terrain, partition: Partition): Warning[] {
  const { sites, problem } = terrain;
  const logQ = new Float64Array(sites.length);
  partitionProposal(partition).addLogDensity([Float64Array.from(sites, ({ x }) => x)], logQ);
  const warnings = sites[0].logs.flatMap((_, curve) => auditCurve(terrain, partition, logQ, curve));

  const logTarget = (site: Site): number => site.logs[0];
  const outer = ([-1, 1] as const).map((side) => outermostLaw(terrain, side, logTarget).logMass);
  const mass = Math.exp(logSumExp([logIntegral(sites, logTarget), ...outer]));
  // The trapezoid rule's own error falls as the square of the number of sites.
  if (!(problem.normalized === true && mass < 0.998 - 100 / sites.length ** 2)) return warnings;
  const message =
    `Only ${shown(mass)} of the target's mass was found. Check that its density is ` +
    "normalised on the domain; if so, it has a narrow peak that the search missed.";
  return [...warnings, warning("partition-missing-mass", "caution", message)];
}
