import type { Plugin } from "@is/core";
import { intervalProblem } from "./problem.js";

export const bootstrap: Plugin = {
  name: "bootstrap",
  problems: [intervalProblem],
};
