export { learnForEvent } from "./automatic/event.js";
export { learnForExpectations, type Integrands } from "./automatic/expectations.js";
export type { RareEvent } from "./automatic/probe.js";
export {
  learntDensity,
  learntSampler,
  type Learnt,
  type LearntProposal,
  type NormalModel,
} from "./automatic/proposal.js";
