import type { Plugin } from "@is/core";
import { cases } from "./cases.js";
import { looProblem } from "./loo/problem.js";
import { posteriorProblem } from "./posterior/problem.js";

export const bayes: Plugin = {
  name: "bayes",
  problems: [posteriorProblem, looProblem],
  cases,
};
