export { learnPosterior } from "./learn.js";
export { posteriorProposal, type PosteriorProposal } from "./proposal.js";
export type { TailEvent } from "./tails.js";
