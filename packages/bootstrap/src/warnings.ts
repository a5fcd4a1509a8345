import { catalogue, NO_ESTIMATE, warned, type Estimate } from "@is/core";

export const warning = /* @__PURE__ */ catalogue({
  "no-hits": "output",
  "no-influence": "output",
  rounding: "output",
  "undefined-resamples": "output",
  "adjustment-out-of-range": "estimate",
  "bias-constant-disagrees": "estimate",
  "bias-constant-unsure": "estimate",
  degenerate: "estimate",
  "expansion-error": "estimate",
  "few-hits": "estimate",
  "few-rows": "estimate",
  "flat-tail": "estimate",
  "null-out-of-reach": "estimate",
  "tail-out-of-reach": "estimate",
  "turned-back": "estimate",
});

/** An estimate with no value, and the reason. */
export const missing = (code: keyof typeof warning.scopes, message: string): Estimate =>
  warned(NO_ESTIMATE, warning(code, "unreliable", message));
