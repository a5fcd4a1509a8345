import { catalogue } from "@is/core";

export const warning = /* @__PURE__ */ catalogue({
  "empty-partition": "run",
  "partition-missing-mass": "run",
  "partition-not-finite": "run",
  "partition-nothing-found": "run",
  "partition-too-thin": "run",
  "partition-unreachable-mass": "run",
  "partition-unresolved": "run",
  "thin-pilot": "run",
  unsearched: "run",
  "unsettled-fit": "run",
  "unfitted-mode": "output",
});
