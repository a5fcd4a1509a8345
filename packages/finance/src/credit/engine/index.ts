export type { Book } from "./book.js";
export { planScenarios, type ScenarioAims, type ScenarioPlan } from "./plan.js";
export type { ScenarioProposal } from "./proposal.js";
export { scenarioSource, type ScenarioSource } from "./source.js";
