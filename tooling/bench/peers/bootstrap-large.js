// One BCa interval on many rows. Prints its processor time, and as `value` the peak memory in MB.
import { bootstrapInterval } from "@is/bootstrap";

const [statistic, ...counts] = process.argv.slice(2);
const [rows, samples] = counts.map(Number);
const data = Float64Array.from({ length: rows }, (_, i) => -Math.log((i + 0.5) / rows));

const began = process.cpuUsage();
const { estimates } = bootstrapInterval(data, { statistic, method: "bca", samples, seed: 1 });
const { user, system } = process.cpuUsage(began);

const { lower, statistic: observed, upper } = estimates;
if (!(lower.value < observed.value && observed.value < upper.value))
  throw new Error(`The interval ${lower.value} to ${upper.value} misses ${observed.value}.`);
const value = (process.resourceUsage().maxRSS * 1024) / 1e6;
console.log(JSON.stringify({ label: "is", seconds: (user + system) / 1e6, value, stdError: 0 }));
