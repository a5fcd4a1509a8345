import { checkPlugin } from "@is/plugin-kit";
import plugin from "./plugin.js";

const { passed, failures } = await checkPlugin(plugin);
for (const { check, subject, message } of failures)
  console.error(`${subject} (${check}): ${message}`);
console.log(passed ? "The plugin passes." : "The plugin fails.");
process.exitCode = passed ? 0 : 1;
