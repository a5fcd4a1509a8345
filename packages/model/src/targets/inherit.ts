import { derive, type Estimate } from "@is/core";

/** Passes the faults of an output's draws from its estimate to another that is made from them. */
export const inheritWarnings = (derived: Estimate, base: Estimate): Estimate =>
  derive(derived, [base], "output");
