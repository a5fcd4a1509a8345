import { catalogue } from "@is/core";

export const warning = /* @__PURE__ */ catalogue({
  collapse: "run",
  "not-normalized": "run",
  "population-limit": "run",
});
