import type { Plugin } from "@is/core";
import { looProblem } from "./loo/problem.js";

export const bayes: Plugin = {
  name: "bayes",
  problems: [looProblem],
};
