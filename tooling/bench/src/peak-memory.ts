// Preloaded into the measured command. Reports its peak resident memory in kB, threads included.
import { writeSync } from "node:fs";
import { isMainThread } from "node:worker_threads";

if (isMainThread) process.on("exit", () => writeSync(2, `\n${process.resourceUsage().maxRSS}`));
