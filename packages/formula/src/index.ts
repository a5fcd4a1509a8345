export {
  compileEvent,
  compileFormulas,
  type CompiledEvent,
  type CompiledFormulas,
  type FormulaFacts,
} from "./compile.js";
export type { Scope } from "./scope.js";
export type { Source } from "./source.js";
export { isName } from "./tokens.js";
