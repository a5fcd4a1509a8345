import type { Plugin } from "@is/core";
import { cases } from "./cases.js";
import { intervalProblem } from "./problem.js";

export const bootstrap: Plugin = {
  name: "bootstrap",
  problems: [intervalProblem],
  cases,
};
