import type { Plugin } from "@is/core";

export const reliability: Plugin = {
  name: "reliability",
  problems: [],
};
