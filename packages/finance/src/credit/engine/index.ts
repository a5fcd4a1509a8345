export type { Book } from "./book.js";
export { planScenarios, type ScenarioAims } from "./plan.js";
export type { ScenarioProposal } from "./proposal.js";
export { scenarioSource, type OnScenario } from "./source.js";
