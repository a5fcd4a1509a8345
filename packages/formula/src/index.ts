export type { LinearForm } from "./analysis.js";
export { readCircuit } from "./circuit/read.js";
export { compileCauses, type CompiledCauses, type Exceedance } from "./causes.js";
export {
  compileEvent,
  compileFormulas,
  linearForm,
  namesIn,
  type CompiledMargins,
  type CompiledEvent,
  type CompiledFormulas,
  type FormulaFacts,
} from "./compile.js";
export { compileBranches, type Branch, type Branches } from "./rows/branches.js";
export { compileRows, type CompiledRows, type Rows } from "./rows/compile-rows.js";
export type { Scope } from "./scope.js";
export type { Source } from "./source.js";
export { isName } from "./tokens.js";
