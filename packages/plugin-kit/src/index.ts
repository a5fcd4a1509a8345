export { checkProposal, type ProposalCheckOptions } from "./proposal/check.js";
export type { Failure, ProposalReport } from "./proposal/report.js";
