import { catalogue } from "@is/core";

export const warning = /* @__PURE__ */ catalogue({
  "slow-component": "run",
  "no-hits": "output",
  "short-run": "output",
  "uncertain-outage-cost": "estimate",
});
