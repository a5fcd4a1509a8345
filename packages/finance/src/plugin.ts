import type { Plugin } from "@is/core";
import { creditCases } from "./cases/credit.js";
import { optionCases } from "./cases/option.js";
import { ruinCases } from "./cases/ruin.js";
import { creditProblem } from "./credit/problem.js";
import { optionProblem } from "./option/problem.js";
import { ruinProblem } from "./ruin/problem.js";

export const finance: Plugin = {
  name: "finance",
  problems: [optionProblem, creditProblem, ruinProblem],
  cases: () => [...optionCases(), ...creditCases(), ...ruinCases()],
};
