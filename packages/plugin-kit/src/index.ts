export { checkProposal, type ProposalCheckOptions } from "./proposal/check.js";
export type { ProposalFailure, ProposalReport } from "./proposal/report.js";
export { checkPlugin, type PluginCheckOptions } from "./plugin/check.js";
export type { PluginFailure, PluginReport } from "./plugin/report.js";
