import type { Plugin } from "@is/core";
import { cases } from "./cases.js";
import { creditProblem } from "./credit/problem.js";
import { optionProblem } from "./option/problem.js";
import { ruinProblem } from "./ruin/problem.js";

export const finance: Plugin = {
  name: "finance",
  problems: [optionProblem, creditProblem, ruinProblem],
  cases,
};
