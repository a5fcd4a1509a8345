import type { Plugin } from "@is/core";

export const bayes: Plugin = {
  name: "bayes",
  problems: [],
};
