import type { Plugin } from "@is/core";
import { cases } from "../cases.js";
import { filterProblem } from "./filter.js";
import { partitionProblem } from "./partition.js";
import { splittingProblem } from "./splitting.js";

export const sequential: Plugin = {
  name: "sequential",
  problems: [filterProblem, splittingProblem, partitionProblem],
  cases,
};
