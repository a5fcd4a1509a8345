export { loadPlugins, loadProblem, type PluginModule } from "./plugins.js";
export { createRunner, type Runner, type RunnerOptions } from "./runner.js";
