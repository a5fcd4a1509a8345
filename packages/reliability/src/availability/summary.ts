import { estimateOutput, warned, weightDiagnostics } from "@is/core";
import type { Estimate, Summary, Tally } from "@is/core";
import { warning } from "../warnings.js";
import { derived, over, plus, quantityOf, shareOf, times } from "./delta.js";
import { exactChain } from "./reference.js";
import type { AvailabilityPlan } from "./sampler.js";

const MIN_FAILURES = 30;

type Means = (output: string) => Estimate;

function unavailabilityOf(mean: Means): Estimate {
  const [down, up] = [mean("downTime"), mean("upTime")];
  const parts = { "time down in a cycle": down, "time up in a cycle": up };
  const neverUp = up.log10 === null && down.log10 !== null;
  const share = neverUp ? { log: 0, error: NaN } : shareOf(quantityOf(down), quantityOf(up));
  return derived(share, parts, 1);
}

/** From new: the lead-in to the regeneration state, then cycles until one of them fails. */
function mttfOf(mean: Means, homeLevel: number, fatal: number): Estimate {
  const lead = mean("leadTime");
  const leadPart = { "time to the first cycle": lead };
  if (homeLevel >= fatal) return derived(quantityOf(lead), leadPart);
  const [time, fails] = [mean("timeToStop"), mean("fails")];
  const parts = { "length of a cycle": time, "chance that a cycle fails": fails };
  const fromHome = over(quantityOf(time), quantityOf(fails));
  if (homeLevel === 0) return derived(fromHome, parts);
  const survives = mean("survivesLead");
  return derived(plus(quantityOf(lead), times(quantityOf(survives), fromHome)), {
    ...parts,
    ...leadPart,
    "chance of reaching the first cycle": survives,
  });
}

/** A component that seldom fails but then stays down can matter though no plain cycle met it. */
function checkSlowGroups(estimate: Estimate, plan: AvailabilityPlan, time: number): Estimate {
  const missed = plan.system.groups.find(
    ({ count, failureRate, repairRate }) =>
      count * failureRate * time < MIN_FAILURES &&
      (count * failureRate) / repairRate > (estimate.relativeError ?? Infinity) / 3,
  );
  if (!missed) return estimate;
  const message =
    `Components with failure rate ${missed.failureRate} are down often enough to matter, but ` +
    `should fail fewer than ${MIN_FAILURES} times in the plain cycles. Use more samples.`;
  return warned(estimate, warning("slow-component", "unreliable", message));
}

export type AvailabilityDetails = {
  regenerationState: readonly number[];
  upTime: number | null;
  downTime: number | null;
};

export function summarise(
  plan: AvailabilityPlan,
  tally: Tally,
): Summary & { details: AvailabilityDetails } {
  const mean: Means = (output) => estimateOutput(tally, output, { estimator: "integration" });
  const homeLevel = plan.home.reduce((a, b) => a + b);
  const [upTime, downTime] = [mean("upTime").value, mean("downTime").value];
  const simulatedTime = tally.count * ((upTime ?? 0) + (downTime ?? 0));
  const finish = (estimate: Estimate, value = 0): Estimate => ({
    ...checkSlowGroups(estimate, plan, simulatedTime),
    ...(value > 0 && value < Infinity && { reference: { label: "exact chain", value } }),
  });
  const exact = exactChain(plan.system);
  return {
    method: "failure-biasing",
    estimates: {
      unavailability: finish(unavailabilityOf(mean), exact.unavailability),
      mttf: finish(mttfOf(mean, homeLevel, plan.system.fatal), exact.mttf),
    },
    diagnostics: weightDiagnostics(tally),
    details: { regenerationState: plan.home, upTime, downTime },
  };
}
