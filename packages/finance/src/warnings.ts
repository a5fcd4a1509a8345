import { catalogue } from "@is/core";

export const warning = /* @__PURE__ */ catalogue({ "target-not-reached": "estimate" });
