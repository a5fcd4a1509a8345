export { openCheckpoint, type Checkpoint } from "./checkpoint/checkpoint.js";
export type { Subject as CheckpointSubject } from "./checkpoint/identity.js";
export { codeFiles } from "./code/files.js";
export { findPlugins, loadPlugins, loadProblem, type PluginModule } from "./plugins.js";
export { createRunner, type Runner, type RunnerOptions } from "./runner.js";
export { prepare as prepareJob } from "./task.js";
export { simulatorHost, type ClosableHost, type SimulatorHostOptions } from "./code/host.js";
