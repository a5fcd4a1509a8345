import { logAdd } from "@is/core";
import type { System } from "./input.js";

/** The birth-and-death chain of equal components, solved in logs. Only shown for comparison. */
export function exactChain({ groups, crews, fatal }: System): {
  unavailability?: number;
  mttf?: number;
} {
  if (groups.length > 1) return {};
  const { count, failureRate, repairRate } = groups[0];
  let [logMass, logTotal, logDown, logTime] = [0, 0, -Infinity, -Infinity];
  for (let failed = 0; failed < count; failed++) {
    const logRate = Math.log((count - failed) * failureRate);
    // The mean time to climb one level is the mass so far over the flow out of it.
    if (failed < fatal) logTime = logAdd(logTime, logTotal - logMass - logRate);
    logMass += logRate - Math.log(Math.min(failed + 1, crews) * repairRate);
    logTotal = logAdd(logTotal, logMass);
    if (failed + 1 >= fatal) logDown = logAdd(logDown, logMass);
  }
  return { unavailability: Math.exp(logDown - logTotal), mttf: Math.exp(logTime) };
}
