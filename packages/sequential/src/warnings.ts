import { catalogue } from "@is/core";

export const warning = /* @__PURE__ */ catalogue({ collapse: "run", "population-limit": "run" });
