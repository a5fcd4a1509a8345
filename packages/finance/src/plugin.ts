import type { Plugin } from "@is/core";
import { ruinProblem } from "./ruin/problem.js";

export const finance: Plugin = {
  name: "finance",
  problems: [ruinProblem],
};
