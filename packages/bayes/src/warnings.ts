import { catalogue } from "@is/core";

export const warning = /* @__PURE__ */ catalogue({
  funnel: "run",
  "many-modes": "run",
  "poor-fit": "run",
  "poor-proposal": "run",
  "thin-pilot": "run",
  unsearched: "run",
  "unequal-chains": "run",
  "event-not-reached": "output",
  "missed-support": "output",
  "doubtful-elpd": "estimate",
  "far-target": "estimate",
  "few-effective-draws": "estimate",
  "heavy-reweighting": "estimate",
  "heavy-tail": "estimate",
  "no-spread": "estimate",
  "undefined-prior": "estimate",
});
