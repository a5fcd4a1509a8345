export { learnForEvent, type LearntEvent } from "./automatic/event.js";
export { learnForExpectations, type LearntMeans } from "./automatic/means/expectations.js";
export type { Integrands, Tail } from "./automatic/means/integrands.js";
export type { RareEvent } from "./automatic/probe.js";
export { stages as pilotStages } from "./automatic/settings.js";
export {
  learntDensity,
  learntSampler,
  mixLearnt,
  type Learnt,
  type LearntProposal,
  type NormalModel,
} from "./automatic/proposal.js";
export {
  internalDistribution,
  type InternalDistribution,
  type InternalSpec,
} from "./internal/distribution.js";
export { internalFamilies, type InternalBase } from "./internal/families.js";
export { fitInternal, fitInternalByVariance, type InternalClass } from "./internal/fits.js";
export { internalParameters, type InternalInfluence } from "./internal/parameters.js";
export {
  internalLogWeights,
  internalSampler,
  simulatorSampler,
  type InternalSampling,
  type UniformSimulator,
  type UniformSource,
} from "./internal/samplers.js";
export { exponentialFamily } from "./tilting/family.js";
export { minimaxShare, minimaxTilt, mixtureOfTilts } from "./tilting/minimax.js";
export { linearFamily } from "./tilting/sum.js";
export type { ExponentialFamily } from "./tilting/tilt.js";
export type { LearningAim } from "./cross-entropy/aim.js";
export { crossEntropy } from "./cross-entropy/cross-entropy.js";
export type { FittedProposal, LearningOptions } from "./cross-entropy/rounds.js";
export {
  efficientDensities,
  efficientSampling,
  type EfficientProposal,
} from "./efficient/efficient.js";
export type { EfficientKernel } from "./efficient/kernel.js";
export { chooseShare, type ChosenShare, type ShareProblem } from "./share/choose.js";
export { buildPartition } from "./partition/build.js";
export { partitionProposal } from "./partition/proposal.js";
export type {
  BuiltPartition,
  Partition,
  PartitionProblem,
  PartitionSettings,
} from "./partition/types.js";
export { buildGrid } from "./partition/grid/build.js";
export type { GridProblem } from "./partition/grid/problem.js";
export { gridProposal, type Grid } from "./partition/grid/proposal.js";
export { gridSteps } from "./partition/grid/steps.js";
export { listedValues } from "./logic/cells.js";
export type { InputOrder } from "./logic/circuit.js";
export {
  exactBounds,
  logicProposal,
  planLogic,
  type LogicEvent,
  type LogicPlan,
  type LogicProposal,
  type ProvenBounds,
} from "./logic/plan.js";
export { logicSampler } from "./logic/sampler.js";
