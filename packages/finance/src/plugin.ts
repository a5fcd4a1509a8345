import type { Plugin } from "@is/core";

export const finance: Plugin = {
  name: "finance",
  problems: [],
};
