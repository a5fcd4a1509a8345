import { catalogue } from "@is/core";

export const warning = /* @__PURE__ */ catalogue({
  "conditional-weight": "run",
  "not-normalized": "run",
  "poor-fit": "run",
  "missed-support": "output",
  "unchecked-modes": "output",
  "unfitted-mode": "output",
  "untilted-branch": "output",
  "impossible-event": "estimate",
  "missed-region": "estimate",
});
