import type { Plugin } from "@is/core";
import { noiseProblem } from "./noise/problem.js";

export const reliability: Plugin = {
  name: "reliability",
  problems: [noiseProblem],
};
