// Our side of bootstrap-mean.py: the whole library call, planning included, in a fresh process.
import { bootstrapInterval } from "@is/bootstrap";

const [rows, samples, runs] = process.argv.slice(2).map(Number);
const data = Float64Array.from({ length: rows }, (_, i) => -Math.log((i + 0.5) / rows));
const options = { statistic: "mean", method: "percentile", level: 0.95, samples };

const mean = (values) => values.reduce((a, b) => a + b) / values.length;
function variance(values) {
  const centre = mean(values);
  return values.reduce((sum, value) => sum + (value - centre) ** 2, 0) / (values.length - 1);
}

bootstrapInterval(data, { ...options, seed: "warm-up" });
const lower = [];
const upper = [];
const began = process.cpuUsage();
for (let seed = 0; seed < runs; seed++) {
  const { estimates } = bootstrapInterval(data, { ...options, seed });
  lower.push(estimates.lower.value);
  upper.push(estimates.upper.value);
}
const { user, system } = process.cpuUsage(began);

const seconds = (user + system) / 1e6 / runs;
const stdError = Math.sqrt((variance(lower) + variance(upper)) / 2);
console.log(JSON.stringify({ label: "is", seconds, value: mean(upper), stdError }));
