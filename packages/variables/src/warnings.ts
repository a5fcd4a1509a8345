import { catalogue } from "@is/core";

export const warning = /* @__PURE__ */ catalogue({ "undefined-points": "output" });
