import { workerData } from "node:worker_threads";
import { serveBatches, type DispatcherData } from "./code/dispatcher.js";
import { serveModule, type ModuleData } from "./code/module-thread.js";

// The entry of both kinds of thread behind a simulator host.
const data = workerData as DispatcherData | ModuleData;
if (data.role === "dispatcher") serveBatches(data);
else serveModule(data);
