import type { Plugin } from "@is/core";

export const bootstrap: Plugin = {
  name: "bootstrap",
  problems: [],
};
